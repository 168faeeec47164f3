// A plane or a generator in the file's own numbers, and products of them that are as precise as they need to be.
import { lengthOf } from '../algebra/linear/doubles.js';
import { dot } from '../algebra/linear/vectors.js';
import { quotient } from '../algebra/numbers/integers.js';
import type { RowTable } from '../algebra/numbers/row-table.js';

export class Row {
  readonly values: Float64Array;
  /** Of a plane's normal, or of a generator's coordinates. */
  readonly length: number;
  /** For a plane: the size of the polyhedron across it, once that has been measured. */
  width?: number;

  constructor(
    readonly table: RowTable,
    readonly index: number,
  ) {
    this.values = table.valuesOf(index);
    this.length = lengthOf(this.values, 1);
  }
}

/** The sum of the sizes of a product's terms. */
export function termsOf({ values }: Row, { values: others }: Row): number {
  let sum = 0;
  for (let j = 0; j < values.length; j++) sum += Math.abs(values[j] * others[j]);
  return sum;
}

/**
 * Right to within `precision`, or to a part of itself. With u = 2^-53, each value is off by 4 u and the sum by n u
 * of its terms, which (n + 4) 2u covers. Where that is too much, the product is exact.
 */
export function productOf(first: Row, second: Row, precision: number, part = 1 / 16): number {
  const { values } = first;
  const others = second.values;
  let sum = 0;
  let terms = 0;
  for (let j = 0; j < values.length; j++) {
    sum += values[j] * others[j];
    terms += Math.abs(values[j] * others[j]);
  }
  const error = (values.length + 4) * Number.EPSILON * terms;
  if (error <= precision || error <= part * Math.abs(sum)) return sum;
  const exact = dot(first.table.integers(first.index), second.table.integers(second.index));
  return quotient(exact, first.table.denominator(first.index) * second.table.denominator(second.index));
}
