// Whether the target is a nonnegative combination of the active rows: the first phase of the simplex method in
// doubles, then a proof. `lib/lp/tableau/farkas.ts` is the exact form of the same method, and describes it.
import { get, set } from '../../../runtime/kernel/memory';
import {
  addMultiple,
  largestSize,
  setMultiple,
  sumOfSizes,
  vectorBytes,
  width,
} from '../../../runtime/kernel/vectors';
import { UNIT_ROW, buildBasis, edge, express, pivot, restoreBasis, saveBasis } from './basis';
import {
  boundAfterPivots,
  boundMultipliers,
  boundWitness,
  isNearCombination,
  proveRegular,
} from './error-bounds';
import { checkIntegerMultipliers, checkIntegerWitness } from './integer-proofs';
import { rowAt } from './rows';
import { Start, nearestStart, prepare } from './starts';
import {
  basisIds,
  boxes,
  columnScales,
  eta,
  hasStarts,
  incoming,
  keptIds,
  keptMultipliers,
  keptTarget,
  multipliers,
  openPositions,
  positionNumbers,
  startIds,
  targetId,
  totalReach,
  weights,
} from './state';
import { findViolatedRow, findViolatedWorkingRow } from './working-set';

const UNDECIDED = 0;
export const IMPLIED = 1;
const SEPARATED = 2;
/** The doubles have found a witness, but could not prove it. */
const SEEMS_SEPARATED = 3;
/** It is proven that a row within rounding of the target is implied. */
const NEARLY_IMPLIED = 4;
const NOISE: f64 = 1e-11;

/** Returns the factor by which the pivot lets errors grow. */
// @inline
function updateMultipliers(position: i32): f64 {
  const inverse = 1 / get<f64>(weights, position);
  const step = get<f64>(multipliers, position) * inverse;
  addMultiple(multipliers, -step, weights);
  set<f64>(multipliers, position, step);
  return 1 + (1 + sumOfSizes(weights)) * abs(inverse);
}

/** The position of the least of some doubles travels in their lowest bits, which hold any of 10,000 columns. */
const POSITION_BITS: i64 = 0x3fff;

// @inline
function withPositions(pair: v128, at: usize): v128 {
  return v128.or(v128.andnot(pair, i64x2.splat(POSITION_BITS)), v128.load(positionNumbers + at));
}

// @inline
function leastOf(pair: v128): f64 {
  return f64x2.extract_lane(f64x2.pmin(pair, v128.shuffle<f64>(pair, pair, 1, 0)), 0);
}

// @inline
function positionIn(value: f64): i32 {
  return <i32>(reinterpret<i64>(value) & POSITION_BITS);
}

/** The position whose multiplier reaches zero first. The artificial one wins ties, since that ends the search. */
// @inline
function leavingPosition(artificial: i32): i32 {
  const smallestPivot = f64x2.splat(NOISE * 100 * largestSize(weights));
  const none = f64x2.splat(1e300);
  let least = none;
  for (let at: usize = 0, end = vectorBytes; at < end; at += 16) {
    const weight = v128.load(weights + at);
    // The small addition prefers the larger pivot among zero multipliers.
    const ratio = f64x2.div(f64x2.add(v128.load(multipliers + at), f64x2.splat(1e-14)), weight);
    const mayLeave = f64x2.gt(f64x2.mul(weight, v128.load(openPositions + at)), smallestPivot);
    least = f64x2.pmin(least, v128.bitselect(withPositions(ratio, at), none, mayLeave));
  }
  const own = (get<f64>(multipliers, artificial) / get<f64>(weights, artificial)) * (1 - NOISE);
  return leastOf(least) < min(own, 1e299) ? positionIn(leastOf(least)) : artificial;
}

/** The open position with the lowest multiplier, if that is negative; or -1. */
// @inline
function mostNegativePosition(): i32 {
  let least = f64x2.splat(0);
  for (let at: usize = 0, end = vectorBytes; at < end; at += 16)
    least = f64x2.pmin(
      least,
      withPositions(f64x2.mul(v128.load(multipliers + at), v128.load(openPositions + at)), at),
    );
  return leastOf(least) < -NOISE * largestSize(multipliers) - 1e-300 ? positionIn(leastOf(least)) : -1;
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
  // With boxes, the host checks a witness exactly in less time than it takes to read all rows.
  const isProven = proveRegular() && (boundWitness(position) || (!boxes && checkIntegerWitness(position)));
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
  if (buildBasis(startIds)) search(start, false);
  setMultiple(target, 1, keptTarget);
  memory.copy(keptIds, basisIds, 4 * width);
  if (!buildBasis(keptIds)) return false;
  start.basis = saveBasis();
  proveRegular();
  start.eta = eta;
  start.totalReach = totalReach;
  return true;
}

/** The target must lie in the span of the rows. Leaves the rows of the proof, or of the last basis, in `basisIds`. */
export function testTarget(): i32 {
  if (!hasStarts) return buildBasis(startIds) ? search(null, true) : UNDECIDED;
  const start = nearestStart(rowAt(targetId).entries);
  if (!start.basis && !warmUp(start)) return UNDECIDED;
  restoreBasis(start.basis);
  return search(start, true);
}

/** To prove anything, it must begin at the start's own basis, if there is a start. */
function search(start: Start | null, proves: bool): i32 {
  express(targetId);
  setMultiple(multipliers, 1, weights);
  const artificial = mostNegativePosition();
  if (artificial < 0) {
    if (!proves) return UNDECIDED;
    return start && boundAfterPivots(multipliers, start.eta, start.totalReach, 1, 0)
      ? IMPLIED
      : proveImplied();
  }
  setMultiple(weights, 1, openPositions);
  let growth = updateMultipliers(artificial);
  pivot(artificial, UNIT_ROW);
  for (let pivots = 2; pivots < 50 * width + 100; pivots++) {
    let id = findViolatedWorkingRow(edge(artificial), start ? start.near : null);
    if (id < 0) id = findViolatedRow(edge(artificial));
    if (id < 0) return proves ? proveSeparated(artificial) : UNDECIDED;
    express(id);
    const position = leavingPosition(artificial);
    growth *= updateMultipliers(position);
    if (
      position == artificial &&
      proves &&
      start &&
      boundAfterPivots(multipliers, start.eta, start.totalReach, growth, pivots)
    ) {
      set<i32>(basisIds, position, id);
      return IMPLIED;
    }
    pivot(position, id);
    if (position == artificial) return proves ? proveImplied() : UNDECIDED;
  }
  return UNDECIDED;
}
