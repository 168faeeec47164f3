// The fraction-free elimination of `Basis` for short rows, in doubles. Every number is a minor. While all are at most
// 2^26, doubles hold their products and the differences of those, so the result is exact.
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { RowTable } from '../numbers/row-table.js';

/** The columns before `rank` in `order` have pivots, from the rows at `places`. */
interface Pivots {
  readonly order: number[];
  readonly rank: number;
  readonly minor: number;
  readonly places: number[];
}

export class ShortElimination {
  private readonly weights: Float64Array;
  private readonly values: Float64Array;
  private readonly entries: Float64Array;

  /** @param reach at least the largest sum of the sizes of a row's entries */
  constructor(
    private readonly table: RowTable,
    private readonly reach: number,
  ) {
    this.weights = new Float64Array(table.width ** 2);
    this.values = new Float64Array(table.width);
    this.entries = new Float64Array(table.width);
  }

  /** Undefined if a minor is too large. */
  run(
    rows: Uint16Array,
    columns: readonly number[],
    leastNullity: number,
    keepsEdges = false,
  ): Pivots | undefined {
    const limit = THRESHOLDS.largestMinorInDoubles;
    if (!(this.reach <= limit)) return undefined;
    const { weights, values, entries } = this;
    const { cells, stride } = this.table;
    const size = columns.length;
    // Each column without a pivot has a null vector: `minor` there, and its `weights` on the pivots. Each pivot has an
    // edge, which is `minor` on its own row and zero on the others.
    const order = [...columns];
    const places: number[] = [];
    let rank = 0;
    let minor = 1;
    for (let at = 0; at < rows.length && rank < size - leastNullity; at++) {
      for (let k = 0, start = rows[at] * stride; k < size; k++) entries[k] = cells[start + order[k]];
      let pivot = -1;
      for (let free = keepsEdges ? 0 : rank; free < size; free++) {
        let value = free < rank ? 0 : minor * entries[free];
        for (let k = 0; k < rank; k++) value += weights[free * size + k] * entries[k];
        if (Math.abs((values[free] = value)) > limit) return undefined;
        if (value !== 0 && free >= rank && (pivot < 0 || Math.abs(value) < Math.abs(values[pivot])))
          pivot = free;
      }
      if (pivot < 0) continue;
      const next = values[pivot];
      for (let k = 0; k < rank; k++) {
        entries[k] = weights[pivot * size + k];
        weights[pivot * size + k] = weights[rank * size + k];
      }
      const column = order[pivot];
      order[pivot] = order[rank];
      order[rank] = column;
      values[pivot] = values[rank];
      for (let free = keepsEdges ? 0 : rank; free < size; free++) {
        if (free === rank) continue;
        for (let k = 0, place = free * size; k < rank; k++, place++)
          if (
            Math.abs((weights[place] = (next * weights[place] - values[free] * entries[k]) / minor)) > limit
          )
            return undefined;
        weights[free * size + rank] = -values[free];
      }
      entries[rank] = minor;
      for (let k = 0; keepsEdges && k <= rank; k++) weights[rank * size + k] = entries[k];
      minor = next;
      rank = places.push(at);
    }
    return { order, rank, minor, places };
  }

  /** An edge or a null vector of the last run. */
  edgeOf({ order, rank, minor }: Pivots, edge: number, side: number): Float64Array {
    const vector = new Float64Array(this.table.width);
    for (let k = 0; k < order.length; k++)
      vector[order[k]] = side * (k < rank ? this.weights[edge * order.length + k] : minor);
    return vector;
  }
}
