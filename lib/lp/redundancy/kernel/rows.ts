// The rows of the cone and the target, scaled by powers of two so that scaling loses nothing.
import { get, set } from '../../../runtime/kernel/memory';
import { dot, largestSize, setMultiple, vectorBytes, width } from '../../../runtime/kernel/vectors';
import { ROW_HEADER, columnLists, columnScales, incoming, mostNonzeros, records, targetId } from './state';

const EXPONENT_BITS: u64 = 0x7ff0000000000000;

/** Its entries follow the record; each is below 2 in size. */
@unmanaged
class Row {
  /** What the scaling made of the integer 1, columns aside; 0 if the entries are rounded. */
  unit: f64;
  inverseLength: f64;
  isActive: bool;
  /** One more than its place in the working set, or 0. */
  workingPlace: i32;
  /** The columns of its nonzero entries, ended by -1, if they are few; or 0. */
  columns: usize;

  @inline get entries(): usize {
    return changetype<usize>(this) + ROW_HEADER;
  }
}

export function rowAt(id: i32): Row {
  return changetype<Row>(records + <usize>id * (ROW_HEADER + vectorBytes));
}

export function loadRow(id: i32, isExact: bool): void {
  const row = rowAt(id);
  for (let j = 0; j < width; j++) set<f64>(row.entries, j, get<f64>(incoming, j) * get<f64>(columnScales, j));
  const power = reinterpret<f64>(reinterpret<u64>(largestSize(row.entries)) & EXPONENT_BITS);
  const unit = power ? 1 / power : 1;
  setMultiple(row.entries, unit, row.entries);
  row.unit = isExact ? unit : 0;
  if (id == targetId || !power) return;
  row.inverseLength = 1 / sqrt(dot(row.entries, row.entries));
  listColumns(id);
}

function listColumns(id: i32): void {
  const columns = columnLists + 4 * <usize>id * (mostNonzeros + 1);
  let count = 0;
  for (let j = 0; j < width; j++) {
    if (get<f64>(rowAt(id).entries, j) == 0) continue;
    if (count == mostNonzeros) return;
    set<i32>(columns, count++, j);
  }
  set<i32>(columns, count, -1);
  rowAt(id).columns = columns;
}

// @inline
export function productOf(row: Row, vector: usize): f64 {
  if (!row.columns) return dot(row.entries, vector);
  let sum: f64 = 0;
  for (let at = row.columns, j: i32; (j = load<i32>(at)) >= 0; at += 4)
    sum += get<f64>(row.entries, j) * get<f64>(vector, j);
  return sum;
}
