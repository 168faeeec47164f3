// From a model's variables and terms to columns and rows.
import { DimensionError, quote } from '../errors.js';
import type { Space } from '../format/reading.js';
import { lcm } from '../numbers/integers.js';
import type { Rational } from '../numbers/rational.js';
import type { SparseFractions } from '../numbers/row-table.js';
import { variablesOf } from './matrix-writer.js';
import type { Interval, Terms, Variable } from './model.js';

export function isFixed({ lower, upper }: Interval): boolean {
  return !!lower && !!upper && lower.compare(upper) === 0;
}

/** The other polyhedron's names for its coordinates, if the variables can mean those. Unnamed ones are x1, x2 and so on. */
export function namesIn(space: Space, own: readonly Variable[]): readonly string[] | undefined {
  if (space.variables) return space.variables;
  const headings = new Set(space.headings);
  if (own.some(({ name }) => headings.has(name))) return space.headings;
  return own.every(({ name }) => /^x[1-9]\d*$/.test(name)) ? variablesOf(space) : undefined;
}

/** A variable is the coordinate of the same name. */
export class Coordinates {
  readonly width: number;
  private readonly columns: Map<string, number>;

  constructor(
    readonly names: readonly string[],
    variables: Iterable<Variable>,
  ) {
    this.width = names.length + 1;
    this.columns = new Map(names.map((name, j) => [name, j + 1]));
    for (const variable of variables) this.columnOf(variable);
  }

  columnOf({ name, location }: Variable): number {
    const column = this.columns.get(name);
    if (column !== undefined) return column;
    throw new DimensionError(
      `the other polyhedron has no variable ${quote(name)}; it has ${quote(this.names.join(', '))}`,
      location,
    );
  }

  /** The row that says that the terms are on the right side of this end. */
  rowOf(terms: Terms, end: keyof Interval, limit: Rational): SparseFractions {
    const entries = limit.numerator === 0n ? [] : [{ column: 0, value: limit }];
    let denominator = limit.denominator;
    let isSorted = true;
    for (const [variable, value] of terms) {
      const column = this.columnOf(variable);
      if (value.numerator === 0n) continue;
      isSorted &&= entries.length === 0 || entries[entries.length - 1].column < column;
      entries.push({ column, value });
      if (value.denominator !== 1n && denominator % value.denominator !== 0n)
        denominator = lcm(denominator, value.denominator);
    }
    if (!isSorted) entries.sort((first, second) => first.column - second.column);
    const values = entries.map(({ column, value }) => {
      const integer =
        value.denominator === denominator
          ? value.numerator
          : value.numerator * (denominator / value.denominator);
      return (column === 0) === (end === 'lower') ? -integer : integer;
    });
    return { columns: entries.map(({ column }) => column), values, denominator };
  }
}
