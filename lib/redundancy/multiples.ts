import { primitive } from '../linalg/vectors.js';
import { isSafe } from '../numbers/integers.js';
import type { RowTable } from '../numbers/row-table.js';

const MODULUS = 2n ** 31n - 1n;

/** Equal for positive multiples: a rounded quotient depends only on the exact one. 0 for the zero row. */
function hashOfDirection(entries: ArrayLike<number>, start: number, width: number): number {
  let first = 0;
  let hash = 0;
  for (let j = 0; j < width; j++) {
    first ||= Math.abs(entries[start + j]);
    if (first) hash = hash * 1.6180339887 + entries[start + j] / first + 0.7310585786;
  }
  return first && ((((hash % 4096) * 2 ** 17) | 0) ^ width) * 2 + 1;
}

function hashOfRow(rows: RowTable, index: number): number {
  if (!rows.isBig(index)) return hashOfDirection(rows.cells, index * rows.stride, rows.width);
  const row = primitive(rows.integers(index));
  const doubles = row.every(isSafe) ? row.map(Number) : row.map((entry) => Number(entry % MODULUS) + 0.5);
  return hashOfDirection(doubles, 0, rows.width);
}

/** Finds the rows of a table of which another row is a positive multiple. */
export class MultipleIndex {
  private readonly buckets = new Map<number, number[]>();

  constructor(private readonly rows: RowTable) {}

  add(id: number): void {
    const hash = hashOfRow(this.rows, id);
    const bucket = this.buckets.get(hash);
    if (bucket) bucket.push(id);
    else if (hash !== 0) this.buckets.set(hash, [id]);
  }

  /** The first row added of which this one is a positive multiple, or -1. */
  find(targets: RowTable, index: number): number {
    const bucket = this.buckets.get(hashOfRow(targets, index));
    if (!bucket) return -1;
    const target = primitive(targets.integers(index));
    return (
      bucket.find((id) => primitive(this.rows.integers(id)).every((entry, j) => entry === target[j])) ?? -1
    );
  }
}
