// The dual simplex method makes the point feasible, for an objective shifted to suit the basis; the primal method
// then makes it optimal, for loosened rows. Both shifts are random, against cycling, and shrink from round to round.
// Ratio tests take two passes (Harris), so that of nearly equal ratios the largest pivot wins.
import { get, set } from '../memory';
import { addMultiple, width } from '../vectors';
import { FREE, buildBasis, edge, express, idIn, isLocked, pivot, squaredLength, weights } from './basis';
import { product, rowAt } from './matrix';
import {
  TOLERANCE,
  admitRows,
  multipliers,
  point,
  refresh,
  slackTolerance,
  typicalSlack,
  violationOf,
  working,
} from './point';

const PIVOTED = 0;
const OPTIMAL = 1;
const INFEASIBLE = 2;
const UNBOUNDED = 3;
const STUCK = 4;
const PHASE_OVER = -1;

const SMALLEST_PIVOT: f64 = 1e-9;
const MOST_ROUNDS = 24;

const BETWEEN_PHASES = 0;
const DUAL = 1;
const PRIMAL = 2;

/** The rows of the last pivot. After INFEASIBLE, `entered` cannot be met; after UNBOUNDED, `lastSlot` has the edge. */
export let entered: i32;
export let left: i32;
export let lastSlot: i32;
let phase: i32;
let round: i32;
let shift: f64;
let fillsFreeSlots: bool;

export function beginSolve(wantsVertex: bool): void {
  phase = BETWEEN_PHASES;
  round = 0;
  shift = 1e-6;
  fillsFreeSlots = wantsVertex;
}

/** From 1 to 2. */
function scatter(id: i32): f64 {
  return 1 + <f64>((<u32>(id + 1) * 0x9e3779b1) >> 8) / 16777216;
}

function measureRates(slot: i32): void {
  const direction = edge(slot);
  for (let i = 0; i < working.length; i++) {
    const row = rowAt(working.at(i));
    row.rate = row.slot < 0 ? product(row, direction) : 0;
  }
}

/** Moves along the slot's edge, whose rates are measured, until the expressed row is tight. */
function exchange(slot: i32, id: i32): i32 {
  const element = get<f64>(weights, slot);
  const step = -rowAt(id).slack / element;
  const reference = rowAt(id).weight / (element * element);
  for (let i = 0; i < working.length; i++) {
    const row = rowAt(working.at(i));
    if (row.rate == 0) continue;
    row.slack += step * row.rate;
    row.weight = max(row.weight, row.rate * row.rate * reference);
  }
  addMultiple(point, step, edge(slot));
  const multiplier = get<f64>(multipliers, slot) / element;
  addMultiple(multipliers, -multiplier, weights);
  set<f64>(multipliers, slot, multiplier);
  entered = id;
  left = idIn(slot);
  if (left != FREE) {
    rowAt(left).slack = step;
    rowAt(left).weight = max(1, reference);
  }
  pivot(slot, id);
  return PIVOTED;
}

function mostViolatedRow(): i32 {
  let worst = -1;
  let merit: f64 = 0;
  for (let i = 0; i < working.length; i++) {
    const row = rowAt(working.at(i));
    const violation = violationOf(row);
    if (violation <= slackTolerance || violation * violation <= merit * row.weight) continue;
    worst = working.at(i);
    merit = (violation * violation) / row.weight;
  }
  return worst < 0 && admitRows(point, true, slackTolerance) ? mostViolatedRow() : worst;
}

/** The pivot that the slot offers to a violated row, or 0. */
function dualPivot(slot: i32, side: f64): f64 {
  const weight = idIn(slot) == FREE ? abs(get<f64>(weights, slot)) : side * get<f64>(weights, slot);
  return weight > SMALLEST_PIVOT && !isLocked(slot) ? weight : 0;
}

function dualStep(): i32 {
  const id = mostViolatedRow();
  if (id < 0) return PHASE_OVER;
  const side: f64 = rowAt(id).slack < 0 ? 1 : -1;
  express(rowAt(id));
  let bound = Infinity;
  for (let slot = 0; slot < width; slot++) {
    const weight = dualPivot(slot, side);
    if (weight > 0) bound = min(bound, (max(0, get<f64>(multipliers, slot)) + TOLERANCE) / weight);
  }
  let best = -1;
  let largest: f64 = 0;
  for (let slot = 0; slot < width; slot++) {
    const weight = dualPivot(slot, side);
    if (weight <= largest || get<f64>(multipliers, slot) > bound * weight) continue;
    best = slot;
    largest = weight;
  }
  entered = id;
  if (best < 0) return INFEASIBLE;
  if (idIn(best) != FREE)
    set<f64>(multipliers, best, max(get<f64>(multipliers, best), 0.01 * shift * min(1, largest)));
  measureRates(best);
  return exchange(best, id);
}

/** The slot along whose edge the objective falls most steeply, or -1. */
function steepestSlot(): i32 {
  let best = -1;
  let merit: f64 = 0;
  for (let slot = 0; slot < width; slot++) {
    const gain = idIn(slot) == FREE ? abs(get<f64>(multipliers, slot)) : -get<f64>(multipliers, slot);
    if (gain <= TOLERANCE || isLocked(slot) || gain * gain <= merit * squaredLength(slot)) continue;
    best = slot;
    merit = (gain * gain) / squaredLength(slot);
  }
  return best;
}

/** The row that stops a move along the slot's edge, forwards or backwards; or -1. */
function blockingRow(slot: i32, side: f64): i32 {
  measureRates(slot);
  const smallest = SMALLEST_PIVOT * min(1, sqrt(squaredLength(slot)));
  let bound = Infinity;
  for (let i = 0; i < working.length; i++) {
    const row = rowAt(working.at(i));
    if (side * row.rate < -smallest && !row.isEquation)
      bound = min(bound, (max(0, row.slack) + slackTolerance) / abs(row.rate));
  }
  let best = -1;
  let largest = smallest;
  for (let i = 0; i < working.length; i++) {
    const row = rowAt(working.at(i));
    const fall = -side * row.rate;
    if (fall <= largest || row.isEquation || row.slack > bound * fall) continue;
    best = working.at(i);
    largest = fall;
  }
  if (best >= 0) return best;
  memory.fill(weights, 0, 8 * width);
  addMultiple(weights, side, edge(slot));
  return admitRows(weights, false, smallest) ? blockingRow(slot, side) : -1;
}

function primalStep(): i32 {
  const slot = steepestSlot();
  if (slot < 0) return PHASE_OVER;
  const id = blockingRow(slot, get<f64>(multipliers, slot) < 0 ? 1 : -1);
  lastSlot = slot;
  if (id < 0) return UNBOUNDED;
  const row = rowAt(id);
  row.slack = max(row.slack, 0.01 * shift * typicalSlack * min(1, abs(row.rate)));
  express(row);
  return exchange(slot, id);
}

/** At an optimum, trades a free variable for a row, so that the point becomes a vertex. */
function fillFreeSlot(): bool {
  for (let slot = 0; slot < width; slot++) {
    if (idIn(slot) != FREE) continue;
    let id = blockingRow(slot, 1);
    if (id < 0) id = blockingRow(slot, -1);
    if (id < 0) continue;
    express(rowAt(id));
    exchange(slot, id);
    return true;
  }
  return false;
}

function beginPhase(): i32 {
  if (round++ == MOST_ROUNDS) return STUCK;
  if (!refresh()) {
    buildBasis(false);
    refresh();
  }
  if (round > 2) shift *= 0.1;
  if (mostViolatedRow() >= 0) {
    phase = DUAL;
    for (let slot = 0; slot < width; slot++)
      set<f64>(
        multipliers,
        slot,
        idIn(slot) == FREE ? 0 : abs(get<f64>(multipliers, slot)) + shift * scatter(idIn(slot)),
      );
    return PHASE_OVER;
  }
  if (steepestSlot() >= 0) {
    phase = PRIMAL;
    for (let i = 0; i < working.length; i++)
      rowAt(working.at(i)).slack += shift * typicalSlack * scatter(working.at(i));
    return PHASE_OVER;
  }
  if (!fillsFreeSlots || !fillFreeSlot()) return OPTIMAL;
  while (fillFreeSlot());
  fillsFreeSlots = false;
  return PHASE_OVER;
}

/** Makes the next pivot, or says how the program ends. */
export function step(): i32 {
  let outcome = PHASE_OVER;
  while (outcome == PHASE_OVER) {
    if (phase == BETWEEN_PHASES) outcome = beginPhase();
    else if ((outcome = phase == DUAL ? dualStep() : primalStep()) == PHASE_OVER) phase = BETWEEN_PHASES;
  }
  return outcome;
}
