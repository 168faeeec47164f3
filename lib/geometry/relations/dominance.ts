import type { SetFamily } from '../../algebra/sets/set-family.js';
import { PAUSE, type Work } from '../../runtime/steps.js';

/** A row whose rays all lie on other rows too; `by` is empty if it has no ray. Rows count from 0. */
export interface Dominated {
  readonly row: number;
  readonly by: readonly number[];
}

function holds(set: Int32Array, member: number): boolean {
  let low = 0;
  for (let high = set.length; low < high;) {
    const middle = (low + high) >> 1;
    if (set[middle] < member) low = middle + 1;
    else high = middle;
  }
  return set[low] === member;
}

/**
 * The redundant rows, from the last to the first, so that of equal rows the first stays. A row that holds every
 * ray is an equation: it neither dominates nor is dominated.
 */
export function* findDominated(byRow: SetFamily): Work<Dominated[]> {
  const byRay = byRow.transpose();
  const isOut = Uint8Array.from({ length: byRow.count }, (_, row) =>
    Number(byRow.size(row) === byRow.universe),
  );
  const dominated: Dominated[] = [];
  for (let row = byRow.count - 1; row >= 0; row--) {
    if (isOut[row]) continue;
    const rays = byRow.at(row);
    let by =
      rays.length > 0
        ? byRay.at(rays[0]).filter((other) => other !== row && !isOut[other])
        : new Int32Array();
    for (let i = rays.length - 1; i > 0 && by.length > 0; i--)
      by = by.filter((other) => holds(byRow.at(other), rays[i]));
    if (rays.length === 0 || by.length > 0) {
      isOut[row] = 1;
      dominated.push({ row, by: [...by] });
    }
    yield PAUSE;
  }
  return dominated;
}
