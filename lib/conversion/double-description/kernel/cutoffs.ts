// The orderings that pick each row by how many of the present rays it cuts off.
import { Ray, Row } from './records';
import { sideOf } from './side';
import { cutoffRule, order, position, rays } from './state';

const FEWEST_CUT_OFF = 1;
const MOST_CUT_OFF = 2;
const MOST_UNBALANCED = 3;
/** It takes the row with the fewest pairs of rays on opposite sides, and so alone leaves out the rays on the row. */
const FEWEST_PAIRS = 4;

/** Counts a new ray (`change` 1) or a removed one (-1) for every pending row. */
export function tally(ray: Ray, change: i32): void {
  for (let i = position; i < order.length; i++) {
    const row = order.at(i);
    const side = sideOf(ray, row);
    if (side < 0) row.negatives += change;
    else if (side > 0 || cutoffRule != FEWEST_PAIRS) row.positives += change;
  }
}

export function useCutoffRule(rule: i32): void {
  cutoffRule = rule;
  if (rule) for (let i = 0; i < rays.length; i++) tally(rays.at(i), 1);
}

function merit(row: Row): i64 {
  if (cutoffRule == FEWEST_CUT_OFF) return -row.negatives;
  if (cutoffRule == MOST_CUT_OFF) return row.negatives;
  return cutoffRule == MOST_UNBALANCED
    ? max(row.negatives, row.positives)
    : -(<i64>row.negatives) * row.positives;
}

/** Moves the first of the best rows to the front of the pending ones, which keep their order. */
export function promoteBestRow(): void {
  let best = position;
  for (let i = position + 1; i < order.length; i++) if (merit(order.at(i)) > merit(order.at(best))) best = i;
  const row = order.at(best);
  for (let i = best; i > position; i--) order.put(i, order.at(i - 1));
  order.put(position, row);
}
