/** The array, or a copy of at least twice its length if it is shorter than wanted. */
export function withRoom<Items extends Float64Array | Int32Array | Uint8Array>(
  array: Items,
  length: number,
): Items {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => Items)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}
