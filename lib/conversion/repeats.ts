// Rays that an abandoned run has given, and that the next one finds again. Both give them in the same primitive form.
import type { RaysStep } from '../dd/enumeration.js';
import type { ConeIncidence } from '../dd/extreme-rays.js';
import type { RowTable } from '../numbers/row-table.js';
import { range } from '../steps.js';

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
export function rowFilter(known: RowTable): (step: RaysStep) => RaysStep {
  const set = new RaySet(known);
  return (step) => {
    const { rows, incidenceCounts } = step;
    const places = known.count === 0 ? undefined : range(rows.count).filter((row) => set.find(rows, row) < 0);
    return !places || places.length === rows.count
      ? step
      : {
          type: 'rays',
          rows: rows.select(places),
          incidenceCounts: incidenceCounts && places.map((row) => incidenceCounts[row]),
        };
  };
}

/** The incidence of a run that found the `earlier` rays again, with those first among its results. */
export function inOrderGiven(
  { byRow, results }: ConeIncidence,
  earlier: RowTable,
  found: RowTable,
): ConeIncidence {
  const set = new RaySet(found);
  const first = new Set(range(earlier.count).map((row) => results[set.find(earlier, row)]));
  return { byRow, results: [...first, ...results.filter((ray) => !first.has(ray))] };
}
