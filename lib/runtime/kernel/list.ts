import { allocate, allocateZeroed, get, release, set } from './memory';

export const LIST_BYTES: usize = 12;

/** A growable array of 32-bit values. Zeroed memory is an empty list. The host reads `data` and `length`. */
@unmanaged
export class List<T> {
  data: usize;
  length: i32;
  capacity: i32;

  @inline at(index: i32): T {
    if (!ASC_NO_ASSERT) assert(<u32>index < <u32>this.length);
    return get<T>(this.data, index);
  }

  @inline put(index: i32, value: T): void {
    if (!ASC_NO_ASSERT) assert(<u32>index < <u32>this.capacity);
    set<T>(this.data, index, value);
  }

  @inline push(value: T): void {
    if (this.length == this.capacity) this.reserve(this.length + 1);
    this.put(this.length++, value);
  }

  /** Appends `count` unset entries and returns the address of the first. */
  @inline extend(count: i32): usize {
    if (this.length + count > this.capacity) this.reserve(this.length + count);
    const address = this.data + ((<usize>this.length) << 2);
    this.length += count;
    return address;
  }

  /** The count is wide, so that one too large for memory is refused and does not wrap. */
  reserve(count: i64): void {
    if (count <= <i64>this.capacity) return;
    const capacity = (max(count, 2 * <i64>this.capacity) + 3) & ~3;
    const data = allocate((<u64>capacity) << 2);
    if (this.capacity) {
      memory.copy(data, this.data, (<usize>this.length) << 2);
      this.dispose();
    }
    this.data = data;
    this.capacity = <i32>capacity;
  }

  dispose(): void {
    if (this.capacity) release(this.data, (<usize>this.capacity) << 2);
  }
}

export function newList<T>(): List<T> {
  return changetype<List<T>>(allocateZeroed(LIST_BYTES));
}
