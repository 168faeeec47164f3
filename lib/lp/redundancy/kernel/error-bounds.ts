// Proofs of a basis by rigorous error bounds. M holds the basis rows, X the computed edges, and E = I - M X.
// If the largest row sum eta of |E| is below 1, then M is regular and M^-1 = X (I - E)^-1, so for a row vector v
//
//   |v M^-1|_1 <= |v X|_1 / (1 - eta)     and     |v M^-1 - v X|_1 <= |v X|_1 eta / (1 - eta).
//
// A computed sum of n products is off by at most `rounding()` times the sum of their sizes; that covers entries
// that are off by 4 times 2^-53 of themselves too. TINY, added to each entry's size, covers underflow and the low bits that very
// long integers lose. Below eta = 0.4, the factor 2 that stands for 1 / (1 - eta) also covers the rounding of the
// bounds themselves. Every comparison fails on NaN.
import { get, set } from '../../../runtime/kernel/memory';
import {
  addMultiple,
  addSizes,
  clear,
  dot,
  largestSize,
  setMultiple,
  sumOfSizes,
  width,
} from '../../../runtime/kernel/vectors';
import { UNIT_ROW, edge, express, idIn } from './basis';
import { listRowsBelow } from './boxes';
import { rowAt } from './rows';
import {
  activeEnd,
  boxes,
  eta,
  nearIds,
  opposite,
  reach,
  residual,
  sizes,
  targetId,
  totalReach,
  weights,
} from './state';

/** 2^-250 */
const TINY: f64 = 5.527147875260445e-76;
const LARGEST_ETA: f64 = 0.4;
/** 2^-37 */
const NEAR: f64 = 7.275957614183426e-12;

function rounding(): f64 {
  return <f64>(width + 4) * f64.EPSILON;
}

/** Bounds eta, as the two proofs below need. Returns whether that proves the basis rows independent. */
export function proveRegular(): bool {
  clear(reach);
  for (let position = 0; position < width; position++) addSizes(reach, 1, edge(position));
  totalReach = sumOfSizes(reach);
  eta = 0;
  for (let position = 0; position < width; position++) {
    const id = idIn(position);
    if (id != UNIT_ROW) express(id);
    else
      for (let other = 0; other < width; other++) set<f64>(weights, other, get<f64>(edge(other), position));
    set<f64>(weights, position, get<f64>(weights, position) - 1);
    eta = max(eta, sumOfSizes(weights));
  }
  // No entry of M reaches 2.
  eta += (2 * rounding() + TINY) * totalReach;
  return eta < LARGEST_ETA;
}

/** Whether the target c is y M with y > 0 on the rows. With r = c - y~ M, y - y~ is r M^-1. */
export function boundMultipliers(multipliers: usize): bool {
  const target = rowAt(targetId).entries;
  setMultiple(residual, 1, target);
  clear(sizes);
  addSizes(sizes, 1, target);
  for (let position = 0; position < width; position++) {
    if (idIn(position) == UNIT_ROW) continue;
    addMultiple(residual, -get<f64>(multipliers, position), rowAt(idIn(position)).entries);
    addSizes(sizes, get<f64>(multipliers, position), rowAt(idIn(position)).entries);
  }
  const tiny = TINY * (1 + sumOfSizes(multipliers));
  for (let j = 0; j < width; j++)
    set<f64>(sizes, j, abs(get<f64>(residual, j)) + rounding() * get<f64>(sizes, j) + tiny);
  const error = 2 * dot(sizes, reach);
  for (let position = 0; position < width; position++) {
    if (idIn(position) != UNIT_ROW && !(get<f64>(multipliers, position) > error)) return false;
  }
  return true;
}

/**
 * The same proof for a basis that some pivots have made from a proven one, with no further product of matrices. A pivot
 * on the weights w at p multiplies X, the multipliers y, and the rows of E that stay, by a matrix whose largest row sum
 * is below t = 1 + (1 + |w|_1) / |w_p|. So the sum of |X| grows by at most t. With r = rounding() times that sum before
 * the pivot, its own errors add less than 4 r t to each row of E, the new one included, and to |y - c X|_1. Thus one
 * number d bounds eta and that error, and the exact multipliers are within 2 d (1 + |y|_1) of y if d < 0.1.
 *
 * @param growth the product of the factors t
 */
export function boundAfterPivots(
  multipliers: usize,
  firstEta: f64,
  firstReach: f64,
  growth: f64,
  pivots: i32,
): bool {
  const drift = growth * (firstEta + 4 * <f64>(pivots + 1) * (rounding() + TINY) * firstReach);
  const error = 2 * drift * (1 + sumOfSizes(multipliers));
  let clearCount = 0;
  for (let position = 0; position < width; position++)
    clearCount += i32(get<f64>(multipliers, position) > error);
  return drift < 0.1 && clearCount == width;
}

/** Whether the multipliers, with the negative ones set to zero, leave no more than NEAR of any entry of the target. */
export function isNearCombination(multipliers: usize): bool {
  for (let position = 0; position < width; position++)
    set<f64>(multipliers, position, max(0, get<f64>(multipliers, position)));
  boundMultipliers(multipliers);
  return largestSize(sizes) < NEAR;
}

function isBasic(id: i32): bool {
  for (let position = 0; position < width; position++) if (idIn(position) == id) return true;
  return false;
}

/** With the target in this position: whether every active row is at most 0 on its exact edge, where the target is 1. */
export function boundWitness(position: i32): bool {
  const error = (4 * eta + 2 * rounding() + TINY) * totalReach;
  if (boxes) {
    setMultiple(opposite, -1, edge(position));
    for (let place = listRowsBelow(opposite, error) - 1; place >= 0; place--)
      if (!isBasic(get<i32>(nearIds, place))) return false;
    return true;
  }
  for (let id = 0; id < activeEnd; id++) {
    if (rowAt(id).isActive && !(dot(rowAt(id).entries, edge(position)) < -error) && !isBasic(id))
      return false;
  }
  return true;
}
