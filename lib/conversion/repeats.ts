// Rays that an abandoned run has given, and that the next one finds again. Both give them in the same primitive form.
import type { RowTable } from '../algebra/numbers/row-table.js';
import { range } from '../runtime/steps.js';

/** `MultipleIndex` could do this too, but its keys add a tenth to the time of a large search. */
class RaySet {
  private readonly buckets = new Map<number, number[]>();

  constructor(private readonly rays: RowTable) {
    for (let ray = 0; ray < rays.count; ray++) {
      const hash = hashOf(rays, ray);
      if (!this.buckets.get(hash)?.push(ray)) this.buckets.set(hash, [ray]);
    }
  }

  /** The place of the same ray, or -1. */
  find(others: RowTable, index: number): number {
    const { rays } = this;
    const bucket = this.buckets.get(hashOf(others, index));
    if (!bucket) return -1;
    const entries = Array.from(entriesOf(others, index));
    return (
      bucket.find((ray) => Array.from(entriesOf(rays, ray)).every((entry, j) => entry === entries[j])) ?? -1
    );
  }
}

function entriesOf(rays: RowTable, index: number): ArrayLike<number | bigint> {
  return rays.bigRows.get(index) ?? rays.cells.subarray(index * rays.stride, (index + 1) * rays.stride);
}

function hashOf(rays: RowTable, index: number): number {
  const big = rays.isShort(index) ? undefined : rays.bigRows.get(index);
  let hash = 0;
  for (let j = 0; j < rays.width; j++) {
    hash = Math.imul(
      hash ^ (hash >>> 15) ^ (big ? Number(BigInt.asIntN(32, big[j])) : rays.cells[index * rays.stride + j]),
      0x9e3779b1,
    );
  }
  return hash >> 2;
}

/** Leaves out the rays that the table has. */
export function rowFilter(known: RowTable): (rows: RowTable) => RowTable {
  const set = new RaySet(known);
  return (rows) =>
    known.count === 0 ? rows : rows.select(range(rows.count).filter((row) => set.find(rows, row) < 0));
}

/** The places among those `found` of the `earlier` rays, and then of the others. */
export function inOrderGiven(earlier: RowTable, found: RowTable): number[] {
  const set = new RaySet(found);
  return [...new Set([...range(earlier.count).map((row) => set.find(earlier, row)), ...range(found.count)])];
}
