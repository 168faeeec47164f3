// The rows b + a x >= 0 of a linear program, sparse and scaled. Nothing in this kernel is proven: it only finds a basis.
import { get, set } from '../../../runtime/kernel/memory';
import { newVector, width } from '../../../runtime/kernel/vectors';
import { ROW_BYTES, columnScales, columns, incoming, records, rowCount, values } from './state';

const SCALING_ROUNDS = 3;

@unmanaged
export class Row {
  constant: f64;
  /** Its value at the basic point, and that value's rate along the edge last measured. */
  slack: f64;
  rate: f64;
  /** An estimate of the squared length of its coordinates in the basis (Devex). */
  weight: f64;
  /** The factor from the host's row to this one. */
  scale: f64;
  first: i32;
  end: i32;
  /** Its place in the basis, or -1. */
  position: i32;
  isEquation: bool;
  isActive: bool;
  isWorking: bool;
}

export function rowAt(id: i32): Row {
  return changetype<Row>(records + <usize>id * ROW_BYTES);
}

export function columnAt(entry: i32): i32 {
  return columns.at(entry);
}

export function valueAt(entry: i32): f64 {
  return get<f64>(values.data, entry);
}

export function addRow(constant: f64, isEquation: bool): void {
  const row = rowAt(rowCount++);
  row.constant = constant;
  row.scale = 1;
  row.isEquation = isEquation;
  row.isActive = true;
  row.first = columns.length;
  for (let j = 0; j < width; j++) {
    if (get<f64>(incoming, j) == 0) continue;
    columns.push(j);
    store<f64>(values.extend(2), get<f64>(incoming, j));
  }
  row.end = columns.length;
}

// @inline
export function product(row: Row, vector: usize): f64 {
  const first = row.first;
  const count = row.end - first;
  const own = values.data + ((<usize>first) << 3);
  let sum: f64 = 0;
  if (count < width) {
    const places = columns.data + ((<usize>first) << 2);
    for (let at = 0; at < count; at++) sum += get<f64>(own, at) * get<f64>(vector, get<i32>(places, at));
    return sum;
  }
  let sums = f64x2.splat(0);
  for (let at = 0; at < count >> 1; at++)
    sums = f64x2.add(sums, f64x2.mul(get<v128>(own, at), get<v128>(vector, at)));
  if (count & 1) sum = get<f64>(own, count - 1) * get<f64>(vector, count - 1);
  return sum + f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

/** Applies the column factors to a row, and gives it length 1. */
function scaleRow(row: Row, factors: usize): void {
  let squares: f64 = 0;
  for (let at = row.first; at < row.end; at++) {
    const value = valueAt(at) * get<f64>(factors, columnAt(at));
    set<f64>(values.data, at, value);
    squares += value * value;
  }
  const factor = squares > 0 ? 1 / sqrt(squares) : 1;
  for (let at = row.first; at < row.end; at++) set<f64>(values.data, at, valueAt(at) * factor);
  row.constant *= factor;
  row.scale *= factor;
}

/** Evens out the columns by their largest entries in rows that have several, as the others say nothing of units. */
export function scaleMatrix(): void {
  const factors = newVector();
  for (let j = 0; j < width; j++) set<f64>(factors, j, 1);
  for (let round = 0; ; round++) {
    for (let id = 0; id < rowCount; id++) scaleRow(rowAt(id), factors);
    if (round == SCALING_ROUNDS) return;
    memory.fill(factors, 0, 8 * width);
    for (let id = 0; id < rowCount; id++) {
      const row = rowAt(id);
      if (row.end - row.first < 2) continue;
      for (let at = row.first; at < row.end; at++)
        set<f64>(factors, columnAt(at), max(get<f64>(factors, columnAt(at)), abs(valueAt(at))));
    }
    let isEven = true;
    for (let j = 0; j < width; j++) {
      const largest = get<f64>(factors, j);
      const factor = largest > 0 && largest < 0.1 ? 1 / largest : 1;
      isEven = isEven && factor == 1;
      set<f64>(factors, j, factor);
      set<f64>(columnScales, j, get<f64>(columnScales, j) * factor);
    }
    if (isEven) return;
  }
}
