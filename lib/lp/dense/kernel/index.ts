// Computes, in doubles, a basis that is probably optimal for a linear program. `../floating-simplex.ts` is its host.
//
// Memory: the rows are sparse and scaled, and a basis is one tight row in each position, with the columns of their
// inverse. Invariant: nothing here is trusted. The host solves the basis exactly and checks its certificates.
import { rowAt } from './matrix';

export { buildBasis } from './basis';
export { addRow, scaleMatrix } from './matrix';
export { beginSolve, step } from './pivoting';
export { chooseWorkingRows, costFromMultipliers, measureConstants } from './point';
export {
  basisIds,
  columnScales,
  cost,
  entered,
  incoming,
  init,
  lastPosition,
  left,
  multipliers,
  point,
} from './state';

export function scaleOf(id: i32): f64 {
  return rowAt(id).scale;
}

export function setConstant(id: i32, constant: f64): void {
  rowAt(id).constant = constant;
}

export function setActive(id: i32, isActive: bool): void {
  rowAt(id).isActive = isActive;
}
