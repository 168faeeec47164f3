// A column of a dictionary: a point or a direction, as its values on all rows. Each is reduced on its own, so
// that its numbers stay short, and a pivot shares the columns that it does not change.
//
// Short integers are exact in doubles. A long column is at first only estimated, with a bound on each error, and is
// worked out in limbs when a sign is in doubt or a pivot runs along it. Most never are.
import { negate, setSmall, toSmall } from '../../../algebra/numbers/kernel/integers';
import {
  approximate,
  compacted,
  entryOf,
  mostBits,
  releaseLongVector,
  roomOf,
} from '../../../algebra/numbers/kernel/vectors';
import { MOST_BITS } from '../../../algebra/numbers/most-bits';
import { allocate, get, release, set } from '../../../runtime/kernel/memory';
import { height, otherWidened, valueBytes, widened } from './state';

const COLUMN_HEADER: usize = 32;

/** Its values follow the record; a long column has their error bounds after them. */
@unmanaged
export class Column {
  /** No value is larger. */
  magnitude: f64;
  /** The exact values of a long column, or 0. Its doubles are then those of a positive multiple. */
  limbs: usize;
  owners: i32;
  /** While it is only estimated: the column from which it comes, and the edge and the place of that step. */
  source: Column | null;
  edge: Column | null;
  place: i32;
  isShort: bool;
  /** Whether its block has room for errors. A column that turns out short keeps that. */
  hasErrors: bool;

  @inline get values(): usize {
    return changetype<usize>(this) + COLUMN_HEADER;
  }
}

export function valueOf(column: Column, place: i32): f64 {
  return get<f64>(column.values, place);
}

/** How far a value may be from the truth, beside one rounding of at most 2^-51 of itself. */
export function errorOf(column: Column, place: i32): f64 {
  return column.isShort ? 0 : get<f64>(column.values + valueBytes, place);
}

function bytesOf(isShort: bool): usize {
  // Short values are also read eight at a time.
  return COLUMN_HEADER + (isShort ? (valueBytes + 63) & ~63 : 2 * valueBytes);
}

export function newColumn(isShort: bool): Column {
  const column = changetype<Column>(allocate(bytesOf(isShort)));
  column.limbs = 0;
  column.owners = 1;
  column.source = column.edge = null;
  column.isShort = isShort;
  column.hasErrors = !isShort;
  store<f64>(column.values + valueBytes - 8, 0);
  return column;
}

export function retain(column: Column): Column {
  column.owners++;
  return column;
}

export function forgetOrigin(column: Column): void {
  if (!column.source) return;
  releaseColumn(changetype<Column>(column.source));
  releaseColumn(changetype<Column>(column.edge));
  column.source = column.edge = null;
}

export function releaseColumn(column: Column): void {
  if (--column.owners > 0) return;
  forgetOrigin(column);
  if (column.limbs) releaseLongVector(column.limbs);
  release(changetype<usize>(column), bytesOf(!column.hasErrors));
}

/** Gives a column with room for errors the values of a primitive long vector, which stays the caller's. */
export function fill(column: Column, vector: usize): Column {
  const bits = mostBits(vector);
  column.isShort = bits <= 52;
  column.magnitude = reinterpret<f64>((<u64>(1023 + min(bits, MOST_BITS))) << 52);
  if (column.isShort) {
    for (let j = 0; j < height; j++) set<f64>(column.values, j, <f64>toSmall(entryOf(vector, j)));
    return column;
  }
  column.limbs = compacted(vector, bits);
  approximate(column.values, vector, bits);
  const errors = column.values + valueBytes;
  for (let at: usize = 0; at < valueBytes; at += 16)
    v128.store(errors + at, f64x2.splat(f64(bits > MOST_BITS)));
  return column;
}

export function columnOf(vector: usize): Column {
  return fill(newColumn(false), vector);
}

/** For an exact column. */
export function negated(source: Column): Column {
  const column = newColumn(source.isShort);
  column.magnitude = source.magnitude;
  for (let at: usize = 0; at < valueBytes; at += 16)
    v128.store(column.values + at, f64x2.neg(v128.load(source.values + at)));
  if (source.isShort) return column;
  memory.copy(column.values + valueBytes, source.values + valueBytes, valueBytes);
  column.limbs = compacted(source.limbs, 32 * roomOf(source.limbs));
  for (let j = 0; j < height; j++) negate(entryOf(column.limbs, j));
  return column;
}

/** An exact column as a long vector. A short one is good until the next call with the same `isFirst`. */
export function longColumn(column: Column, isFirst: bool): usize {
  if (column.limbs) return column.limbs;
  const room = isFirst ? widened : otherWidened;
  for (let j = 0; j < height; j++) setSmall(entryOf(room, j), <i64>valueOf(column, j));
  return room;
}
