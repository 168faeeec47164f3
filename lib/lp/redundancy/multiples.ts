import { negate, primitive } from '../../algebra/linear/vectors.js';
import { seededRandom } from '../../algebra/numbers/random.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';

const CELL = 2 ** -26;
/** The keys of two multiples differ by less, for up to 10,000 columns of at most 300 / width each. */
const KEY_ERROR = 2 ** -30;

/**
 * Finds the rows of a table of which another row is a positive multiple. A row's key is a weighted mean of rough
 * logarithms of its entries' ratios: continuous, so that rounding moves it by little, and spread whatever the units.
 */
export class MultipleIndex {
  private readonly cells = new Map<number, number[]>();
  private readonly texts = new Map<string, number>();
  private readonly doubles: Float64Array;
  private readonly words: Uint32Array;
  private readonly weights: Float64Array;
  /** How many rows had to be compared exactly. */
  comparisons = 0;

  constructor(private readonly rows: RowTable) {
    const random = seededRandom(1);
    this.doubles = new Float64Array(rows.width);
    this.words = new Uint32Array(this.doubles.buffer);
    this.weights = this.doubles.map(() => (0.5 + random()) / rows.width);
  }

  add(id: number): void {
    const key = this.keyOf(this.rows, id);
    if (Number.isNaN(key)) return;
    const low = cellOf(key - KEY_ERROR);
    const high = cellOf(key + KEY_ERROR);
    if (!this.cells.get(low)?.push(id)) this.cells.set(low, [id]);
    if (high !== low && !this.cells.get(high)?.push(id)) this.cells.set(high, [id]);
  }

  /** The first row added of which this one, times `side`, is a positive multiple; or -1. */
  find(targets: RowTable, index: number, side: 1 | -1 = 1): number {
    const key = side * this.keyOf(targets, index);
    const waiting = Number.isNaN(key) ? undefined : this.cells.get(cellOf(key));
    if (!waiting) return -1;
    this.comparisons++;
    for (const id of waiting.splice(0)) {
      const text = primitive(this.rows.integers(id)).join();
      this.texts.set(text, Math.min(id, this.texts.get(text) ?? id));
    }
    const row = primitive(targets.integers(index));
    return this.texts.get((side > 0 ? row : negate(row)).join()) ?? -1;
  }

  /** NaN for the zero row. */
  private keyOf(rows: RowTable, index: number): number {
    const { doubles, words, weights } = this;
    rows.approximateInto(index, doubles);
    let largest = 0;
    for (let j = 0; j < doubles.length; j++) largest = Math.max(largest, Math.abs(doubles[j]));
    let key = 0;
    for (let j = 0; j < doubles.length; j++) {
      const ratio = doubles[j] / largest;
      // The bits of a double, read as a number, are a rough logarithm; here it is 0 for a zero.
      doubles[j] = Math.abs(ratio) + 2 ** -200;
      const logarithm = (words[2 * j + 1] - (1023 - 200) * 2 ** 20 + words[2 * j] * 2 ** -32) * 2 ** -20;
      key += weights[j] * Math.sign(ratio) * logarithm;
    }
    return key;
  }
}

function cellOf(key: number): number {
  return Math.floor(key / CELL) & 0x3fffffff;
}
