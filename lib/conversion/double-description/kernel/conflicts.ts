// For each pending row, one live ray that it cuts off: where its flood starts. A row with none is redundant.
import { List } from '../../../runtime/kernel/list';
import { Ray, Row } from './records';
import { sideOf } from './side';
import { order, position, rays } from './state';

/** Returns the number of rays tried. */
function findWitness(row: Row, candidates: List<Ray>): i32 {
  row.witness = null;
  for (let i = candidates.length - 1; i >= 0; i--) {
    const ray = candidates.at(i);
    if (sideOf(ray, row) >= 0) continue;
    row.witness = ray;
    row.nextConflict = ray.firstConflict;
    ray.firstConflict = row;
    return candidates.length - i;
  }
  return candidates.length;
}

export function findAllWitnesses(): void {
  for (let i = 0; i < rays.length; i++) rays.at(i).firstConflict = null;
  for (let i = position; i < order.length; i++) findWitness(order.at(i), rays);
}

/**
 * Finds new witnesses for the rows of a removed ray, and returns the number of rays tried. The part of the old
 * cone that such a row cuts off is convex, so if any of it is left, some lies on the new facet.
 */
export function replaceWitness(removed: Ray, added: Row, facet: List<Ray>): i32 {
  let tried = 0;
  for (let next = removed.firstConflict; next;) {
    const row = changetype<Row>(next);
    next = row.nextConflict;
    if (row != added) tried += findWitness(row, facet);
  }
  return tried;
}
