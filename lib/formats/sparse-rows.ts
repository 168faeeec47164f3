// A model's rows wait by their nonzero entries, and are written out one batch at a time.
import { RowTable, type SparseFractions } from '../algebra/numbers/row-table.js';
import type { ReadEvent } from './reading.js';

export interface SparseCut {
  readonly row: SparseFractions;
  readonly name?: string;
  readonly isLinearity?: boolean;
}

/** Two megabytes. */
const MOST_CELLS_IN_BATCH = 2 ** 18;

export function* inDenseBatches(events: Iterable<ReadEvent>): Generator<ReadEvent, void, void> {
  for (const event of events) {
    if (event.type !== 'sparse') {
      yield event;
      continue;
    }
    const size = Math.ceil(MOST_CELLS_IN_BATCH / (event.width + 1));
    for (let start = 0; start < event.cuts.length; start += size) {
      const cuts = event.cuts.slice(start, start + size);
      const rows = new RowTable(event.width, cuts.length);
      for (const { row } of cuts) rows.appendSparse(row.columns, row.values, row.denominator);
      yield {
        type: 'rows',
        rows,
        firstRow: event.firstRow + start,
        names: cuts[0].name === undefined ? undefined : cuts.map(({ name = '' }) => name),
        linearity: new Set(cuts.flatMap(({ isLinearity }, place) => (isLinearity ? place : []))),
      };
    }
  }
}
