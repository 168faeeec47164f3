// Tests the rows of a table in turn, and writes the verdict on each that is proven implied. Any other is left to the host.
import { allocateZeroed, get, set } from '../../../runtime/kernel/memory';
import { dot, largestSize, newVector, width } from '../../../runtime/kernel/vectors';
import { idIn } from './basis';
import { IMPLIED, testTarget } from './membership';
import { loadRow, rowAt } from './rows';
import {
  citations,
  cited,
  codeCount,
  codes,
  incoming,
  keyBits,
  keyMask,
  keyWeights,
  lastOutcome,
  powers,
  stagedCells,
  stagedTails,
  targetId,
} from './state';

/** A key is in [-2, 2], and those of multiples differ by far less than a cell, even in 10,000 columns. */
const KEY_ERROR: f64 = 1e-10;
const CELLS_PER_UNIT: f64 = 1e8;
const NOT_CITED = i32.MAX_VALUE;

function keyOf(id: i32): f64 {
  return dot(rowAt(id).entries, keyWeights) / max(1, largestSize(rowAt(id).entries));
}

function cellOf(key: f64): u32 {
  return (<u32>(<i32>((key + 4) * CELLS_PER_UNIT))) & keyMask;
}

function mark(cell: u32): void {
  store<u8>(keyBits + (cell >> 3), (<i32>load<u8>(keyBits + (cell >> 3))) | (<i32>((<u32>1) << (cell & 7))));
}

export function initBatches(capacity: i32): void {
  stagedCells = allocateZeroed(8 * <u64>capacity * (width + 1));
  stagedTails = allocateZeroed(8 * <u64>capacity * (width + 1));
  codes = allocateZeroed(4 * <u64>(capacity + 1) * (width + 4));
  citations = allocateZeroed(4 * <u64>(targetId + 1)) + 4;
  powers = allocateZeroed(8 * 61);
  cited = allocateZeroed(4 * (width + 3));
  for (let position = width; position & 3; position++) set<i32>(cited, position, NOT_CITED);
  keyWeights = newVector();
  for (let j = 0; j < width; j++)
    set<f64>(keyWeights, j, sqrt(1 + <f64>(j + 1) / <f64>(width + 1) / Math.PI) / width);
  keyMask = (1 << min(26, 41 - clz(targetId))) - 1;
  keyBits = allocateZeroed((keyMask >> 3) + 1);
  for (let id = 0; id < targetId; id++) {
    mark(cellOf(keyOf(id) - KEY_ERROR));
    mark(cellOf(keyOf(id) + KEY_ERROR));
  }
}

/** As `approximateSplit` in `lib/algebra/numbers/split-number.ts`, to the last bit. */
// @inline
function approximateSplit(head: f64, tail: f64): f64 {
  if (tail <= 0) return tail == 0 ? head : head / -tail;
  const bits = <i64>tail;
  const exponent = <i32>(bits & 127) - 61;
  const digits = head + copysign(<f64>(bits >> 7), head) / 1e10;
  return exponent < 0 ? digits / get<f64>(powers, -exponent) : digits * get<f64>(powers, exponent);
}

/** Returns false for a row of BigInts. */
function loadTarget(index: i32): bool {
  const offset = <usize>index * 8 * (width + 1);
  const form = get<f64>(stagedCells + offset, width);
  if (form == 0) return false;
  if (form > 0) for (let j = 0; j < width; j++) set<f64>(incoming, j, get<f64>(stagedCells + offset, j));
  else
    for (let j = 0; j < width; j++)
      set<f64>(
        incoming,
        j,
        approximateSplit(get<f64>(stagedCells + offset, j), get<f64>(stagedTails + offset, j)),
      );
  loadRow(targetId, form > 0);
  return true;
}

/** The basis goes in ascending order: each row's place is the count of smaller ones. */
function recordImplied(): void {
  const record = codes + 4 * codeCount;
  let size = 0;
  for (let position = 0; position < width; position++) {
    const number = get<i32>(citations, idIn(position));
    set<i32>(cited, position, number | (NOT_CITED & -i32(number == 0)));
    size += i32(number != 0);
  }
  for (let position = 0; position < width; position++) {
    const number = get<i32>(cited, position);
    let smaller = i32x4.splat(0);
    for (let other = 0; other < width; other += 4)
      smaller = i32x4.sub(smaller, i32x4.lt_s(v128.load(cited + 4 * other), i32x4.splat(number)));
    smaller = i32x4.add(smaller, v128.shuffle<i32>(smaller, smaller, 2, 3, 0, 1));
    set<i32>(record, 3 + i32x4.extract_lane(smaller, 0) + i32x4.extract_lane(smaller, 1), number);
  }
  store<u64>(record, 0);
  set<i32>(record, 2, size);
  codeCount += 3 + size;
}

/** Returns the first of the staged rows from `first` to `end` that has no verdict. */
export function testRows(first: i32, end: i32): i32 {
  codeCount = 0;
  for (let index = first; index < end; index++) {
    lastOutcome = -1;
    if (!loadTarget(index)) return index;
    const cell = cellOf(keyOf(targetId));
    if ((<i32>load<u8>(keyBits + (cell >> 3))) & (<i32>((<u32>1) << (cell & 7)))) return index;
    lastOutcome = testTarget();
    if (lastOutcome != IMPLIED) return index;
    recordImplied();
  }
  return end;
}
