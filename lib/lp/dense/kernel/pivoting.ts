// The dual simplex method makes the point feasible, for an objective shifted to suit the basis; the primal method
// then makes it optimal, for loosened rows. Both shifts are random, against cycling, and shrink from round to round.
// Ratio tests take two passes (Harris), so that of nearly equal ratios the largest pivot wins.
import { get, set } from '../../../runtime/kernel/memory';
import { addMultiple, width } from '../../../runtime/kernel/vectors';
import { FREE, buildBasis, edge, express, idIn, isLocked, pivot, squaredLength } from './basis';
import { product, rowAt } from './matrix';
import { TOLERANCE, admitRows, refresh, violationOf } from './point';
import {
  entered,
  fillsFreePositions,
  lastPosition,
  left,
  multipliers,
  phase,
  point,
  round,
  shift,
  slackTolerance,
  typicalSlack,
  weights,
  working,
} from './state';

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

export function beginSolve(wantsVertex: bool): void {
  phase = BETWEEN_PHASES;
  round = 0;
  shift = 1e-6;
  fillsFreePositions = wantsVertex;
}

/** From 1 to 2. */
function scatter(id: i32): f64 {
  return 1 + <f64>((<u32>(id + 1) * 0x9e3779b1) >> 8) / 16777216;
}

function measureRates(position: i32): void {
  const direction = edge(position);
  for (let i = 0; i < working.length; i++) {
    const row = rowAt(working.at(i));
    row.rate = row.position < 0 ? product(row, direction) : 0;
  }
}

/** Moves along the position's edge, whose rates are measured, until the expressed row is tight. */
function exchange(position: i32, id: i32): i32 {
  const element = get<f64>(weights, position);
  const step = -rowAt(id).slack / element;
  const reference = rowAt(id).weight / (element * element);
  for (let i = 0; i < working.length; i++) {
    const row = rowAt(working.at(i));
    if (row.rate == 0) continue;
    row.slack += step * row.rate;
    row.weight = max(row.weight, row.rate * row.rate * reference);
  }
  addMultiple(point, step, edge(position));
  const multiplier = get<f64>(multipliers, position) / element;
  addMultiple(multipliers, -multiplier, weights);
  set<f64>(multipliers, position, multiplier);
  entered = id;
  left = idIn(position);
  if (left != FREE) {
    rowAt(left).slack = step;
    rowAt(left).weight = max(1, reference);
  }
  pivot(position, id);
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

/** The pivot that the position offers to a violated row, or 0. */
function dualPivot(position: i32, side: f64): f64 {
  const weight =
    idIn(position) == FREE ? abs(get<f64>(weights, position)) : side * get<f64>(weights, position);
  return weight > SMALLEST_PIVOT && !isLocked(position) ? weight : 0;
}

function dualStep(): i32 {
  const id = mostViolatedRow();
  if (id < 0) return PHASE_OVER;
  const side: f64 = rowAt(id).slack < 0 ? 1 : -1;
  express(rowAt(id));
  let bound = Infinity;
  for (let position = 0; position < width; position++) {
    const weight = dualPivot(position, side);
    if (weight > 0) bound = min(bound, (max(0, get<f64>(multipliers, position)) + TOLERANCE) / weight);
  }
  let best = -1;
  let largest: f64 = 0;
  for (let position = 0; position < width; position++) {
    const weight = dualPivot(position, side);
    if (weight <= largest || get<f64>(multipliers, position) > bound * weight) continue;
    best = position;
    largest = weight;
  }
  entered = id;
  if (best < 0) return INFEASIBLE;
  if (idIn(best) != FREE)
    set<f64>(multipliers, best, max(get<f64>(multipliers, best), 0.01 * shift * min(1, largest)));
  measureRates(best);
  return exchange(best, id);
}

/** The position along whose edge the objective falls most steeply, or -1. */
function steepestPosition(): i32 {
  let best = -1;
  let merit: f64 = 0;
  for (let position = 0; position < width; position++) {
    const gain =
      idIn(position) == FREE ? abs(get<f64>(multipliers, position)) : -get<f64>(multipliers, position);
    if (gain <= TOLERANCE || isLocked(position) || gain * gain <= merit * squaredLength(position)) continue;
    best = position;
    merit = (gain * gain) / squaredLength(position);
  }
  return best;
}

/** The row that stops a move along the position's edge, forwards or backwards; or -1. */
function blockingRow(position: i32, side: f64): i32 {
  measureRates(position);
  const smallest = SMALLEST_PIVOT * min(1, sqrt(squaredLength(position)));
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
  addMultiple(weights, side, edge(position));
  return admitRows(weights, false, smallest) ? blockingRow(position, side) : -1;
}

function primalStep(): i32 {
  const position = steepestPosition();
  if (position < 0) return PHASE_OVER;
  const id = blockingRow(position, get<f64>(multipliers, position) < 0 ? 1 : -1);
  lastPosition = position;
  if (id < 0) return UNBOUNDED;
  const row = rowAt(id);
  row.slack = max(row.slack, 0.01 * shift * typicalSlack * min(1, abs(row.rate)));
  express(row);
  return exchange(position, id);
}

/** At an optimum, trades a free variable for a row, so that the point becomes a vertex. */
function fillFreePosition(): bool {
  for (let position = 0; position < width; position++) {
    if (idIn(position) != FREE) continue;
    let id = blockingRow(position, 1);
    if (id < 0) id = blockingRow(position, -1);
    if (id < 0) continue;
    express(rowAt(id));
    exchange(position, id);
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
    for (let position = 0; position < width; position++)
      set<f64>(
        multipliers,
        position,
        idIn(position) == FREE ? 0 : abs(get<f64>(multipliers, position)) + shift * scatter(idIn(position)),
      );
    return PHASE_OVER;
  }
  if (steepestPosition() >= 0) {
    phase = PRIMAL;
    for (let i = 0; i < working.length; i++)
      rowAt(working.at(i)).slack += shift * typicalSlack * scatter(working.at(i));
    return PHASE_OVER;
  }
  if (!fillsFreePositions || !fillFreePosition()) return OPTIMAL;
  while (fillFreePosition());
  fillsFreePositions = false;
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
