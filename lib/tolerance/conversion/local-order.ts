// A random order that is kind to the cache (Amenta, Choi and Rote, 2003). The rows come in rounds that double in size,
// which keeps the bound on the expected work. Within a round they follow a curve, so each step is near the last.
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { range } from '../../runtime/steps.js';

/** The rows before the first round stay as they are, and give the cone its shape. */
const FIRST_ROUND = 1024;
/** A double holds these beside a row's number of 31 bits. */
const KEY_BITS = 21;
const MOST_COLUMNS = 7;

/** For each row, the leading bits of its coordinates, interleaved (Morton). */
function curveKeys({ cells, stride, width, count }: RowTable): Int32Array {
  const columns = Math.min(width - 1, MOST_COLUMNS);
  const bits = Math.min(10, Math.floor(KEY_BITS / columns));
  const spread = Int32Array.from({ length: 2 ** bits }, (_, cell) =>
    range(bits).reduce((key, bit) => key | (((cell >> bit) & 1) << (bit * columns)), 0),
  );
  const keys = new Int32Array(count);
  for (let row = 0, scale = 0.499 * spread.length; row < count; row++)
    for (let j = 0; j < columns; j++)
      keys[row] |= spread[((cells[row * stride + j + 1] + 1) * scale) | 0] << j;
  return keys;
}

/** For rows of length 1, given in a random order. */
export function orderLocally(rows: RowTable, order: readonly number[]): readonly number[] {
  if (order.length <= 2 * FIRST_ROUND) return order;
  const ofRows = curveKeys(rows);
  const keys = new Float64Array(order.length);
  for (let place = 0; place < order.length; place++)
    keys[place] = ofRows[order[place]] * 2 ** 31 + order[place];
  for (let end = order.length; end > 2 * FIRST_ROUND; end >>= 1) keys.subarray(end >> 1, end).sort();
  return order.map((_, place) => keys[place] & 0x7fffffff);
}
