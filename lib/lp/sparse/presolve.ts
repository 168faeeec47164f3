// The exact, smaller form in which the sparse simplex method sees a model.
//
// Its variables are the columns x that substitution has left, and then one for each constraint r = a x. Each row of the
// model says that one variable is at least or at most some number, and so is an end of that variable. A row with one
// coefficient ends a column, parallel rows end the same constraint, and an equation is an end on both sides.
// Each end keeps the number of its row, so a basis here is a set of rows there.
import type { SparseRow } from '../../algebra/linear/modular.js';
import {
  type IntegerMatrix,
  integerMatrixOf,
  transposedIntegers,
} from '../../algebra/linear/sparse-matrix.js';
import { type Vector, negate, primitive } from '../../algebra/linear/vectors.js';
import { Rational } from '../../algebra/numbers/rational.js';
import type { SparseSystem } from '../../algebra/sparse-system.js';
import { range } from '../../runtime/steps.js';
import { Substitution } from './substitution.js';

export interface End {
  readonly id: number;
  readonly value: Rational;
}

/** The ends in force, by variable. */
export interface Bounds {
  readonly lower: (End | undefined)[];
  readonly upper: (End | undefined)[];
}

/** An affine function of the columns. On the model it is `factor` times the row that it came from. */
export interface Target extends SparseRow {
  readonly constant: bigint;
  readonly factor: bigint;
  /** Of the substitution. */
  readonly steps: readonly number[];
}

export class PresolvedModel {
  readonly columnCount: number;
  readonly variableCount: number;
  readonly constraints: IntegerMatrix;
  readonly byColumn: IntegerMatrix;
  /** For each variable, all its ends on that side, the tightest first. */
  readonly lowerEnds: End[][];
  readonly upperEnds: End[][];
  /** For each row, the variable that it ends; -1 for an equation that was substituted. */
  readonly variableOf: Int32Array;
  private readonly substitution: Substitution;
  /** The model's column behind each column here, and back. */
  private readonly kept: readonly number[];
  private readonly places: Int32Array;

  /** @param equations those that will stay in force, and so may be substituted */
  constructor(
    readonly system: SparseSystem,
    equations: Iterable<number>,
  ) {
    this.substitution = new Substitution(system, equations);
    this.kept = range(system.width).filter((column) => column > 0 && this.substitution.stepOf[column] < 0);
    this.columnCount = this.kept.length;
    this.places = new Int32Array(system.width);
    this.kept.forEach((column, place) => (this.places[column] = place));
    this.lowerEnds = this.kept.map(() => []);
    this.upperEnds = this.kept.map(() => []);
    this.variableOf = new Int32Array(system.rows.length).fill(-1);
    this.constraints = integerMatrixOf(this.gatherEnds(), this.columnCount);
    this.byColumn = transposedIntegers(this.constraints);
    this.variableCount = this.columnCount + this.constraints.rowCount;
    for (const ends of this.lowerEnds) ends.sort((first, second) => second.value.compare(first.value));
    for (const ends of this.upperEnds) ends.sort((first, second) => first.value.compare(second.value));
  }

  targetOf(row: SparseRow): Target {
    const substituted = this.substitution.apply(row);
    const { constant, columns, values } = this.split(substituted);
    return { constant, columns, values, factor: substituted.factor, steps: substituted.steps };
  }

  /** A variable times a sign, as a function of the columns. */
  targetOfVariable(variable: number, side: 1 | -1): Target {
    const { starts, columns, integers } = this.constraints;
    const row = variable - this.columnCount;
    const values = row < 0 ? [1n] : integers.slice(starts[row], starts[row + 1]);
    return {
      constant: 0n,
      columns: row < 0 ? [variable] : [...columns.subarray(starts[row], starts[row + 1])],
      values: side > 0 ? values : negate(values),
      factor: 1n,
      steps: [],
    };
  }

  /** These rows, and the substituted equations that went into them or into the target. */
  withEquationsUsed(ids: readonly number[], target?: Target): number[] {
    const steps = [...(target?.steps ?? [])];
    for (const id of ids) for (const step of this.substitution.rows[id]?.steps ?? []) steps.push(step);
    return [...ids, ...this.substitution.equationsOf(steps)];
  }

  withAllEquations(ids: readonly number[]): number[] {
    return [...ids, ...this.substitution.equationsOf()];
  }

  /** A point, or with a denominator of 0 a direction, as a vector of the model. */
  restore(numerators: Vector, denominator: bigint): Vector {
    const vector = new Array<bigint>(this.system.width).fill(0n);
    vector[0] = denominator;
    this.kept.forEach((column, place) => (vector[column] = numerators[place]));
    return this.substitution.complete(vector);
  }

  private split({ columns, values }: SparseRow): SparseRow & { constant: bigint } {
    const start = Number(columns[0] === 0);
    return {
      constant: start ? values[0] : 0n,
      columns: columns.slice(start).map((column) => this.places[column]),
      values: values.slice(start),
    };
  }

  /** Returns the constraints. Rows without coefficients end an empty one, which is always zero. */
  private gatherEnds(): SparseRow[] {
    const constraints: SparseRow[] = [];
    const variables = new Map<string, number>();
    this.substitution.rows.forEach((row, id) => {
      if (!row) return;
      const { constant, columns, values } = this.split(row);
      const direction = primitive(values[0] < 0n ? negate(values) : values);
      const key = `${columns.join()} ${direction.join()}`;
      let variable = columns.length === 1 ? columns[0] : variables.get(key);
      if (variable === undefined) {
        variable = this.columnCount + constraints.push({ columns, values: direction }) - 1;
        variables.set(key, variable);
        this.lowerEnds.push([]);
        this.upperEnds.push([]);
      }
      const slope = columns.length > 0 ? values[0] / direction[0] : 1n;
      const end = { id, value: new Rational(-constant, slope) };
      const isEquation = this.system.linearity.has(id);
      if (isEquation || slope > 0n) this.lowerEnds[variable].push(end);
      if (isEquation || slope < 0n) this.upperEnds[variable].push(end);
      this.variableOf[id] = variable;
    });
    return constraints;
  }
}
