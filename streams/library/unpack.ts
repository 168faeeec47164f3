// Operators from the events of a job to plain values.
import { type OperatorFunction, defer, mergeMap } from 'rxjs';
import type { Rational } from '../../lib/numbers/rational.js';
import { type Verdict, unpackVerdicts } from '../../lib/redundancy/verdicts.js';
import { range } from '../../lib/steps.js';
import { CddResult } from '../write/cdd-result.js';
import { rowKind } from '../write/ndjson.js';
import { type PlacedEvent, ResultEvent } from './events.js';

export interface ResultRow {
  readonly kind: 'vertex' | 'ray' | 'line' | 'inequality' | 'equation';
  /** A generator's coordinates, or `[b, a1, ..., ad]`. */
  readonly values: Rational[];
}

function unpacking<Value>(unpack: (placed: PlacedEvent) => Value[]): OperatorFunction<ResultEvent, Value> {
  return mergeMap((result) => unpack(ResultEvent.contentOf(result)));
}

export function toVerdicts(): OperatorFunction<ResultEvent, Verdict> {
  return unpacking(({ event }) => (event.type === 'verdicts' ? unpackVerdicts(event.block) : []));
}

export function toRows(): OperatorFunction<ResultEvent, ResultRow> {
  return unpacking(({ event, header, rowsBefore }) => {
    if (event.type !== 'rays' || header?.result !== 'matrix') return [];
    return range(event.rows.count).map((index) => ({
      kind: rowKind(header, rowsBefore + index + 1, event.rows.leadingSign(index)),
      values: event.rows.rationals(index).slice(Number(header.representation === 'V')),
    }));
  });
}

/** The text that the command prints, piece by piece. */
export function toCddText(): OperatorFunction<ResultEvent, string> {
  return (results) =>
    defer(() => {
      const pieces: string[] = [];
      const text = new CddResult({ append: (data) => pieces.push(Buffer.from(data).toString()) });
      return results.pipe(
        unpacking(({ event }) => {
          text.write(event);
          return pieces.splice(0);
        }),
      );
    });
}
