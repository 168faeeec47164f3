// A frame of numbers: the narrowest little-endian array that holds them, and then one byte for the size of each.

const ARRAYS = [Int8Array, Int16Array, Int32Array, Float64Array] as const;

export function encodeNumbers(numbers: Int32Array | Float64Array): Uint8Array {
  let largest = 0;
  // For 32-bit integers, only the highest bit that any of them has matters.
  if (numbers instanceof Int32Array)
    for (let i = 0; i < numbers.length; i++) largest |= numbers[i] ^ (numbers[i] >> 31);
  else
    for (let i = 0; i < numbers.length; i++) {
      const size = Number.isInteger(numbers[i]) ? Math.abs(numbers[i]) : Infinity;
      if (size > largest) largest = size;
    }
  const Narrow = ARRAYS.find(({ BYTES_PER_ELEMENT: size }) => largest < 2 ** (8 * size - 1)) ?? Float64Array;
  const bytes = new Uint8Array(numbers.length * Narrow.BYTES_PER_ELEMENT + 1);
  new Narrow(bytes.buffer, 0, numbers.length).set(numbers);
  bytes[bytes.length - 1] = Narrow.BYTES_PER_ELEMENT;
  return bytes;
}

export function decodeNumbers(frame: Buffer): ArrayLike<number> {
  const size = frame[frame.length - 1];
  const Narrow = ARRAYS.find(({ BYTES_PER_ELEMENT }) => BYTES_PER_ELEMENT === size) ?? Float64Array;
  return new Narrow(frame.buffer as ArrayBuffer, frame.byteOffset, (frame.length - 1) / size);
}
