// The two records of the double description method. `../cone-kernel.ts` mirrors the offsets that it reads.
import { List } from '../../../runtime/kernel/list';

/** A primitive integer vector in 64-bit integers below 2^62. */
export const MACHINE: u8 = 0;
/** `limbs` has the exact vector; the record holds a multiple of it, rounded to doubles. */
export const LONG: u8 = 1;
/** Doubles, with signs taken within a tolerance. */
export const TOLERANT: u8 = 2;

export const RAY_HEADER: usize = 48;
export const ROW_HEADER: usize = 32;

/** An extreme ray. Its coordinates follow the record. */
@unmanaged
export class Ray {
  /** The first three fields are the list of its zeros: the cuts on which it lies, ascending. */
  zeroData: usize;
  zeroCount: i32;
  zeroCapacity: i32;
  kind: u8;
  isFinal: bool;
  isDead: bool;
  /** Whether `value` is the exact product with the row evaluated last. */
  hasValue: bool;
  /** Its place in the order of creation, which fixes the order of all output. */
  serial: u32;
  /** The last gathering that reached it. */
  visit: u32;
  /** The first pending row that it witnesses. */
  firstConflict: Row | null;
  /** For a machine ray, the largest absolute coordinate but the first, which is often of another order. */
  tailMagnitude: f32;
  /** An i64, or the bits of an f64 for a tolerant ray. */
  value: i64;
  /** The largest absolute coordinate. */
  magnitude: f64;

  @inline get zeros(): List<i32> {
    return changetype<List<i32>>(this);
  }

  /** A long ray's vector takes the place of its `tailMagnitude`. */
  @inline get limbs(): usize {
    return load<usize>(changetype<usize>(this), offsetof<Ray>('tailMagnitude'));
  }

  @inline set limbs(vector: usize) {
    store<usize>(changetype<usize>(this), vector, offsetof<Ray>('tailMagnitude'));
  }

  @inline get coordinates(): usize {
    return changetype<usize>(this) + RAY_HEADER;
  }
}

/** A constraint. Its entries follow the record as doubles, then, unless it is big, as 64-bit integers. */
@unmanaged
export class Row {
  /** The sum of the absolute entries. */
  norm: f64;
  index: i32;
  isBig: bool;
  /** A live ray that it cuts off, while conflicts are tracked. */
  witness: Ray | null;
  /** The next pending row with the same witness. */
  nextConflict: Row | null;
  negatives: i32;
  positives: i32;

  @inline get doubles(): usize {
    return changetype<usize>(this) + ROW_HEADER;
  }
}
