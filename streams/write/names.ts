// Which of a model's names belong to a result.
import { range } from '../../lib/runtime/steps.js';
import type { HeaderEvent, VerdictsEvent } from '../model/events.js';

/** A preprojection's cone has a coordinate for each row, and not for each variable. */
export function variablesIn(header: HeaderEvent): readonly string[] | undefined {
  return header.result === 'matrix' && header.isPreprojection ? undefined : header.input.names?.variables;
}

/** Those of the polyhedron's own rows, which verdicts cite. */
export function rowNamesOf(header?: HeaderEvent): readonly string[] | undefined {
  return header?.input.names?.rows;
}

export function hasNamedVerdicts(header: HeaderEvent): boolean {
  return header.result === 'listing' && header.external
    ? header.external.namesRows === true
    : rowNamesOf(header) !== undefined;
}

/** One for each verdict. */
export function judgedNames(
  { block, names }: VerdictsEvent,
  header?: HeaderEvent,
): readonly string[] | undefined {
  const own = header?.result === 'listing' && !header.external ? rowNamesOf(header) : undefined;
  return own ? range(block.count).map((place) => own[block.firstRow - 1 + place * block.rowStep]) : names;
}
