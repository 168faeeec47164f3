// A tree of boxes around rows of doubles. In few dimensions, it finds the rows that are low along a direction without reading the others.
import { largestSize } from './doubles.js';

/** In more dimensions a plane meets nearly every box. */
export const WIDEST_FOR_TREE = 5;

/** The bounds of the rows at some places of an order. */
export interface Box {
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly start: number;
  readonly end: number;
  readonly halves: readonly Box[];
}

/** Row i starts at i times `stride`. */
interface Rows {
  readonly cells: Float64Array;
  readonly stride: number;
  readonly width: number;
}

/** It rearranges the order, so that the rows of each box stand together. */
export function boxTreeOf(
  rows: Rows,
  order: Int32Array,
  rowsInLeaf: number,
  start = 0,
  end = order.length,
): Box {
  const { cells, stride, width } = rows;
  const ids = order.slice(start, end);
  const [low, high] = [Infinity, -Infinity].map((bound) => new Float64Array(width).fill(bound));
  for (const id of ids) {
    for (let j = 0; j < width; j++) {
      low[j] = Math.min(low[j], cells[id * stride + j]);
      high[j] = Math.max(high[j], cells[id * stride + j]);
    }
  }
  const extents = high.map((entry, j) => entry - low[j]);
  const longest = extents.indexOf(largestSize(extents));
  let middle = start;
  let last = end;
  for (const id of ids)
    order[cells[id * stride + longest] < low[longest] + extents[longest] / 2 ? middle++ : --last] = id;
  const splits = ids.length > rowsInLeaf && middle > start && middle < end;
  const halves = splits
    ? [boxTreeOf(rows, order, rowsInLeaf, start, middle), boxTreeOf(rows, order, rowsInLeaf, middle, end)]
    : [];
  return { low, high, start, end, halves };
}
