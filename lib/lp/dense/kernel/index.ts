// Computes, in doubles, a basis that is probably optimal for a linear program. `lib/lp/dense/floating-simplex.ts` is its host.
//
// Memory: the rows are sparse and scaled, and a basis is one tight row in each position, with the columns of their
// inverse. Invariant: nothing here is trusted. The host solves the basis exactly and checks its certificates.
import { resetMemory } from '../../../runtime/kernel/memory';
import { initVectors } from '../../../runtime/kernel/vectors';
import { initBasis } from './basis';
import { initMatrix, rowAt } from './matrix';
import { initPoint } from './point';

export { basisIds, buildBasis } from './basis';
export { addRow, columnScales, incoming, scaleMatrix } from './matrix';
export { beginSolve, entered, lastPosition, left, step } from './pivoting';
export { chooseWorkingRows, cost, costFromMultipliers, measureConstants, multipliers, point } from './point';

export function init(variables: i32, rowCount: i32): void {
  resetMemory();
  initVectors(variables);
  initMatrix(rowCount);
  initBasis();
  initPoint();
}

export function scaleOf(id: i32): f64 {
  return rowAt(id).scale;
}

export function setConstant(id: i32, constant: f64): void {
  rowAt(id).constant = constant;
}

export function setActive(id: i32, isActive: bool): void {
  rowAt(id).isActive = isActive;
}
