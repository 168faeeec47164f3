import { RowTable } from '../../lib/algebra/numbers/row-table.js';
import type { DefaultBound, ReadEvent } from '../../lib/formats/reading.js';
import { type VerdictBlock, essentialRowsOf } from '../../lib/lp/redundancy/verdicts.js';
import { describeAt, quote } from '../../lib/runtime/errors.js';
import type { Warning } from '../../lib/runtime/steps.js';
import type { BatchEvent } from './judge-rows.js';

/** Few, since the first essential bound ends the search. */
const BOUNDS_PER_BATCH = 16;

/** The default bounds of a model of cuts are no cuts. They are tested only to warn somebody who compares two models. */
export class DefaultBounds {
  private bounds: readonly DefaultBound[] = [];
  private hasWarned = false;

  *batchesOf({ width, bounds }: Extract<ReadEvent, { type: 'defaults' }>): Generator<BatchEvent, void, void> {
    this.bounds = bounds;
    for (let start = 0; start < bounds.length && !this.hasWarned; start += BOUNDS_PER_BATCH) {
      const own = bounds.slice(start, start + BOUNDS_PER_BATCH);
      const rows = new RowTable(width, own.length);
      for (const { column } of own) rows.appendSparse([column], [1n]);
      yield { type: 'batch', rows, firstRow: start + 1, rowStep: 1, linearity: new Set(), isUnwritten: true };
    }
  }

  warningsFor(block: VerdictBlock): Warning[] {
    if (this.hasWarned || block.essentialCount === 0) return [];
    this.hasWarned = true;
    const { name, location } = this.bounds[essentialRowsOf(block)[0]];
    const reason = `only written rows are judged, but the default lower bound of 0 on ${quote(name)} would change the polyhedron; write the bound to have it judged, or declare the variable free`;
    return [{ type: 'warning', message: describeAt(location, reason) }];
  }
}
