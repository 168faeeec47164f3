// Which of a model's names belong to a result.
import type { HeaderEvent } from '../model/events.js';

/** A preprojection's cone has a coordinate for each row, and not for each variable. */
export function variablesIn(header: HeaderEvent): readonly string[] | undefined {
  return header.result === 'matrix' && header.isPreprojection ? undefined : header.input.names?.variables;
}

/** Those of the rows that get verdicts or signs. */
export function rowNamesOf(header?: HeaderEvent): readonly string[] | undefined {
  return ((header?.result === 'listing' && header.external) || header?.input)?.names?.rows;
}
