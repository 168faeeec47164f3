// Proofs for degenerate bases, where a value is exactly zero and no error bound can tell. By Cramer's rule the
// determinant clears all denominators, so rounding guesses an integer certificate. The guess is then checked in
// doubles that hold integers: exact as long as the sum of the terms' sizes stays below 2^53.
import { get, set } from '../../../runtime/kernel/memory';
import {
  addMultiple,
  addSizes,
  clear,
  dot,
  largestSize,
  setMultiple,
  width,
} from '../../../runtime/kernel/vectors';
import { UNIT_ROW, edge, idIn } from './basis';
import { rowAt } from './rows';
import { activeEnd, columnScales, determinant, residual, sizes, targetId } from './state';

/** 2^52, which leaves a factor 2 for the rounding of the size itself. */
const EXACT_LIMIT: f64 = 4503599627370496;

/** The determinant of the basis before scaling, or infinity if one of its rows is rounded. */
function integerDeterminant(): f64 {
  let value = abs(determinant);
  for (let position = 0; position < width; position++) {
    if (idIn(position) != UNIT_ROW) value /= rowAt(idIn(position)).unit * get<f64>(columnScales, position);
  }
  return nearest(value);
}

/** Checks D c = Y M with Y >= 0. On success the multipliers become those Y. */
export function checkIntegerMultipliers(multipliers: usize): bool {
  const target = rowAt(targetId);
  const denominator = integerDeterminant();
  if (!target.unit || !(denominator >= 1 && denominator < EXACT_LIMIT)) return false;
  setMultiple(residual, -denominator / target.unit, target.entries);
  clear(sizes);
  addSizes(sizes, 1, residual);
  for (let position = 0; position < width; position++) {
    if (idIn(position) == UNIT_ROW) continue;
    const row = rowAt(idIn(position));
    const numerator = nearest(((get<f64>(multipliers, position) * row.unit) / target.unit) * denominator);
    if (!(numerator >= 0)) return false;
    set<f64>(multipliers, position, numerator);
    addMultiple(residual, numerator / row.unit, row.entries);
    addSizes(sizes, numerator / row.unit, row.entries);
  }
  for (let j = 0; j < width; j++) {
    if (get<f64>(residual, j) != 0 || !(get<f64>(sizes, j) / get<f64>(columnScales, j) < EXACT_LIMIT))
      return false;
  }
  return true;
}

/** With the target in this position: checks an integer vector on which it is negative, its basis zero, and no row negative. */
export function checkIntegerWitness(position: i32): bool {
  const target = rowAt(targetId);
  const factor = -integerDeterminant() * target.unit;
  const witness = residual;
  for (let j = 0; j < width; j++) {
    const scale = get<f64>(columnScales, j);
    set<f64>(witness, j, nearest(get<f64>(edge(position), j) * scale * factor) / scale);
  }
  // A product's terms sum to less than this many of the row's units.
  const size = 2 * <f64>width * largestSize(witness);
  if (!(size < EXACT_LIMIT * target.unit && dot(target.entries, witness) < 0)) return false;
  for (let id = 0; id < activeEnd; id++) {
    const row = rowAt(id);
    if (row.isActive && !(size < EXACT_LIMIT * row.unit && dot(row.entries, witness) >= 0)) return false;
  }
  for (let other = 0; other < width; other++) {
    if (other != position && idIn(other) != UNIT_ROW && dot(rowAt(idIn(other)).entries, witness) != 0)
      return false;
  }
  return true;
}
