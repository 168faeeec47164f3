// The rows of the cone and the target, scaled by powers of two so that scaling loses nothing.
import { allocateZeroed, get, set } from '../memory';
import { dot, largestSize, newVector, setMultiple, vectorBytes, width } from '../vectors';

const ROW_HEADER: usize = 32;
const EXPONENT_BITS: u64 = 0x7ff0000000000000;

/** Its entries follow the record; each is below 2 in size. */
@unmanaged
export class Row {
  /** What the scaling made of the integer 1, columns aside; 0 if the entries are rounded. */
  unit: f64;
  inverseLength: f64;
  isActive: bool;
  /** One more than its place in the working set, or 0. */
  workingPlace: i32;

  @inline get entries(): usize {
    return changetype<usize>(this) + ROW_HEADER;
  }
}

/** The host writes a row here before it loads it, and the factor of each column to `columnScales`. */
export let incoming: usize;
export let columnScales: usize;
/** The target has this number, and every row a smaller one. */
export let targetId: i32;
let records: usize;

export function initRows(capacity: i32): void {
  targetId = capacity;
  incoming = newVector();
  columnScales = newVector();
  records = allocateZeroed(<u64>(capacity + 1) * (ROW_HEADER + vectorBytes));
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
  if (id != targetId && power) row.inverseLength = 1 / sqrt(dot(row.entries, row.entries));
}
