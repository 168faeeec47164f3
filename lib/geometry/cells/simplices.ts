// What the triangulations give.
import type { RowTable } from '../../algebra/numbers/row-table.js';
import type { SetFamily } from '../../algebra/sets/set-family.js';

/** The points that the numbers refer to, where the input has none of its own. It comes first. */
export interface VerticesStep {
  readonly type: 'vertices';
  readonly rows: RowTable;
}

export interface SimplicesStep {
  readonly type: 'simplices';
  /** Points count from 0. */
  readonly simplices: SetFamily;
}

export const SIMPLICES_PER_STEP = 1024;
