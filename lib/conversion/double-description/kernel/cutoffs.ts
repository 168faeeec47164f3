// The orderings that pick each row by how many of the present rays it cuts off.
import { Ray, Row } from './records';
import { sideOf } from './side';
import { cutoffRule, order, position, rays } from './state';

const FEWEST_CUT_OFF = 1;
/** A higher rule takes the most unbalanced cut. */
const MOST_CUT_OFF = 2;

/** Counts a new ray (`change` 1) or a removed one (-1) for every pending row. */
export function tally(ray: Ray, change: i32): void {
  for (let i = position; i < order.length; i++) {
    const row = order.at(i);
    if (sideOf(ray, row) < 0) row.negatives += change;
    else row.positives += change;
  }
}

export function useCutoffRule(rule: i32): void {
  cutoffRule = rule;
  if (rule) for (let i = 0; i < rays.length; i++) tally(rays.at(i), 1);
}

function merit(row: Row): i32 {
  if (cutoffRule == FEWEST_CUT_OFF) return -row.negatives;
  return cutoffRule == MOST_CUT_OFF ? row.negatives : max(row.negatives, row.positives);
}

/** Moves the first of the best rows to the front of the pending ones, which keep their order. */
export function promoteBestRow(): void {
  let best = position;
  for (let i = position + 1; i < order.length; i++) if (merit(order.at(i)) > merit(order.at(best))) best = i;
  const row = order.at(best);
  for (let i = best; i > position; i--) order.put(i, order.at(i - 1));
  order.put(position, row);
}
