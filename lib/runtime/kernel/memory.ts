// A size-class allocator. Only the thread that owns the kernel allocates; helpers read.

declare function outOfMemory(): void;

const FREE_LISTS: usize = 1024;
/** A build with assertions knows the end of each block below this address, from a word for every 16 bytes. */
const CHECKED_END: usize = 1 << 22;
const HEAP_START: u64 = ASC_NO_ASSERT ? 2048 : CHECKED_END / 4;
const SMALL_BLOCK: usize = 1024;
/** Small blocks of one size are made this many bytes at a time, so that records of a kind lie together. */
const SLAB: usize = 8192;
const LARGEST_BLOCK: u64 = 1 << 31;

let top: u64 = HEAP_START;

export function resetMemory(): void {
  memory.fill(FREE_LISTS, 0, <usize>HEAP_START - FREE_LISTS);
  top = HEAP_START;
}

/** Small blocks come in steps of 16 bytes, larger ones in powers of two. */
function blockSize(bytes: usize): usize {
  return bytes <= SMALL_BLOCK ? max<usize>(16, (bytes + 15) & ~15) : 1 << (32 - clz(bytes - 1));
}

function freeList(size: usize): usize {
  return FREE_LISTS + 4 * (size <= SMALL_BLOCK ? size >> 4 : 64 + ctz(size));
}

function growHeap(): void {
  const missing = <i32>((top + 0xffff) >> 16) - memory.size();
  // Growing interrupts every helper thread, so ask for half as much again.
  if (memory.grow(max(missing, memory.size() >> 1)) < 0 && memory.grow(missing) < 0) outOfMemory();
}

function markEnd(block: usize, bytes: usize, end: usize): void {
  for (let at = block; at < min(block + bytes, CHECKED_END); at += 16) store<usize>(at >> 2, end);
}

function endOfBlock(address: usize): usize {
  return address < CHECKED_END ? load<usize>((address >> 4) << 2) : usize.MAX_VALUE;
}

/** Asserts that the entry lies in the array's own block, and that this has not been released. */
function checkEntry(array: usize, entry: usize, bytes: usize): void {
  assert(array >= <usize>HEAP_START && entry + bytes <= endOfBlock(array));
  assert(entry >= array || endOfBlock(entry) == endOfBlock(array));
}

export function allocate(bytes: u64): usize {
  if (bytes > LARGEST_BLOCK) outOfMemory();
  const size = blockSize(<usize>bytes);
  const recycled = load<usize>(freeList(size));
  if (recycled) {
    store<usize>(freeList(size), load<usize>(recycled));
    if (!ASC_NO_ASSERT) markEnd(recycled, size, recycled + <usize>bytes);
    return recycled;
  }
  const block = <usize>top;
  const count = size <= SMALL_BLOCK ? SLAB / size : 1;
  top += size * count;
  if (top > (<u64>memory.size()) << 16) growHeap();
  for (let place = count - 1; place > 0; place--) release(block + size * place, size);
  if (!ASC_NO_ASSERT) markEnd(block, size, block + <usize>bytes);
  return block;
}

export function allocateZeroed(bytes: u64): usize {
  const block = allocate(bytes);
  memory.fill(block, 0, <usize>bytes);
  return block;
}

export function release(block: usize, bytes: usize): void {
  if (!ASC_NO_ASSERT) markEnd(block, blockSize(bytes), 0);
  const head = freeList(blockSize(bytes));
  store<usize>(block, load<usize>(head));
  store<usize>(head, block);
}

/** Entry `index` of a plain array of `T`. */
export function get<T>(array: usize, index: i32): T {
  if (!ASC_NO_ASSERT) checkEntry(array, array + sizeof<T>() * index, sizeof<T>());
  return load<T>(array + ((<usize>index) << alignof<T>()));
}

export function set<T>(array: usize, index: i32, value: T): void {
  if (!ASC_NO_ASSERT) checkEntry(array, array + sizeof<T>() * index, sizeof<T>());
  store<T>(array + ((<usize>index) << alignof<T>()), value);
}
