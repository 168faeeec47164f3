// Whether the target is a nonnegative combination of the active rows: the first phase of the simplex method in
// doubles, then a proof. `lib/lp/farkas.ts` is the exact form of the same method, and describes it.
import { get, set } from '../memory';
import { addMultiple, largestSize, newVector, setMultiple, width } from '../vectors';
import {
  UNIT_ROW,
  basisIds,
  buildBasis,
  edge,
  express,
  idIn,
  isOpen,
  pivot,
  restoreBasis,
  saveBasis,
  startIds,
  weights,
} from './basis';
import { Blocks } from './blocks';
import { boundMultipliers, boundWitness, isNearCombination, proveRegular } from './error-bounds';
import { checkIntegerMultipliers, checkIntegerWitness } from './integer-proofs';
import { columnScales, incoming, rowAt, targetId } from './rows';
import { Start, hasStarts, nearestStart, prepare } from './starts';
import { findViolatedRow, findViolatedWorkingRow } from './working-set';

const UNDECIDED = 0;
export const IMPLIED = 1;
const SEPARATED = 2;
/** The doubles have found a witness, but could not prove it. */
const SEEMS_SEPARATED = 3;
/** It is proven that a row within rounding of the target is implied. */
const NEARLY_IMPLIED = 4;
const NOISE: f64 = 1e-11;

let multipliers: usize;
let keptMultipliers: usize;
let keptTarget: usize;
let keptIds: usize;

export function initMembership(): void {
  multipliers = newVector();
  keptMultipliers = newVector();
  keptTarget = newVector();
  keptIds = newVector();
}

function exchange(position: i32, id: i32): void {
  const step = get<f64>(multipliers, position) / get<f64>(weights, position);
  addMultiple(multipliers, -step, weights);
  set<f64>(multipliers, position, step);
  pivot(position, id);
}

/** The position whose multiplier reaches zero first. The artificial one wins ties, since that ends the search. */
function leavingPosition(artificial: i32): i32 {
  const smallestPivot = NOISE * 100 * largestSize(weights);
  let best = artificial;
  let least = (get<f64>(multipliers, artificial) / get<f64>(weights, artificial)) * (1 - NOISE);
  for (let position = 0; position < width; position++) {
    const weight = get<f64>(weights, position);
    // The small addition prefers the larger pivot among zero multipliers.
    const ratio = (get<f64>(multipliers, position) + 1e-14) / weight;
    const isBetter = i32(weight > smallestPivot) & i32(ratio < least) & i32(isOpen(position));
    best = select(position, best, isBetter);
    least = select(ratio, least, isBetter);
  }
  return best;
}

function proveImplied(): i32 {
  if (!proveRegular()) return UNDECIDED;
  if (boundMultipliers(multipliers)) return IMPLIED;
  setMultiple(keptMultipliers, 1, multipliers);
  if (!checkIntegerMultipliers(multipliers))
    return isNearCombination(keptMultipliers) ? NEARLY_IMPLIED : UNDECIDED;
  for (let position = 0; position < width; position++)
    if (get<f64>(multipliers, position) == 0) set<i32>(basisIds, position, UNIT_ROW);
  return IMPLIED;
}

/** Leaves the witness, rounded and in the host's units, in `incoming`. */
function proveSeparated(position: i32): i32 {
  express(targetId);
  pivot(position, targetId);
  const isProven = proveRegular() && (boundWitness(position) || checkIntegerWitness(position));
  set<i32>(basisIds, position, UNIT_ROW);
  for (let j = 0; j < width; j++)
    set<f64>(incoming, j, -get<f64>(edge(position), j) * get<f64>(columnScales, j));
  return isProven ? SEPARATED : SEEMS_SEPARATED;
}

/** Finds the start's basis by a test of its own target, from the basis that the host gave. */
function warmUp(start: Start): bool {
  const target = rowAt(targetId).entries;
  setMultiple(keptTarget, 1, target);
  prepare(start, target);
  if (buildBasis(startIds)) search(start.near, false);
  setMultiple(target, 1, keptTarget);
  memory.copy(keptIds, basisIds, 4 * width);
  if (!buildBasis(keptIds)) return false;
  start.basis = saveBasis();
  return true;
}

/** The target must lie in the span of the rows. Leaves the rows of the proof, or of the last basis, in `basisIds`. */
export function testTarget(): i32 {
  if (!hasStarts) return buildBasis(startIds) ? search(null, true) : UNDECIDED;
  const start = nearestStart(rowAt(targetId).entries);
  if (!start.basis && !warmUp(start)) return UNDECIDED;
  restoreBasis(start.basis);
  return search(start.near, true);
}

function search(near: Blocks | null, proves: bool): i32 {
  express(targetId);
  setMultiple(multipliers, 1, weights);
  let artificial = -1;
  let least = -NOISE * largestSize(multipliers);
  for (let position = 0; position < width; position++) {
    set<f64>(weights, position, f64(isOpen(position)));
    if (!isOpen(position) || get<f64>(multipliers, position) >= least) continue;
    least = get<f64>(multipliers, position);
    artificial = position;
  }
  if (artificial < 0) return proves ? proveImplied() : UNDECIDED;
  exchange(artificial, UNIT_ROW);
  for (let pivots = 0; pivots < 50 * width + 100; pivots++) {
    let id = findViolatedWorkingRow(edge(artificial), near);
    if (id < 0) id = findViolatedRow(edge(artificial));
    if (id < 0) return proves ? proveSeparated(artificial) : UNDECIDED;
    express(id);
    exchange(leavingPosition(artificial), id);
    if (idIn(artificial) != UNIT_ROW) return proves ? proveImplied() : UNDECIDED;
  }
  return UNDECIDED;
}
