// One basis of a presolved model, solved exactly. Its vectors have an entry for each variable.
import { type Fractions, LiftingSolver } from '../../algebra/linear/lifting.js';
import { placesOf } from '../../algebra/linear/sparse-factors.js';
import { addRow, submatrix } from '../../algebra/linear/sparse-matrix.js';
import { Rational, overCommonDenominator } from '../../algebra/numbers/rational.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { endAt, excessOver } from './certificates.js';
import type { Bounds, End, PresolvedModel, Target } from './presolve.js';
import { BASIC, FREE } from './status.js';

const AT_ZERO: End = { id: -1, value: new Rational(0n) };

export class BasisSolver {
  private constructor(
    private readonly model: PresolvedModel,
    readonly status: Int8Array,
    /** The constraints outside the basis, counted from 0, and the columns in it. */
    private readonly rows: readonly number[],
    private readonly columns: readonly number[],
    private readonly solver: LiftingSolver,
  ) {}

  /**
   * Undefined if the rows are dependent modulo each prime.
   * @param hints rounded reduced costs. Only the constraints that have one are then used, which will do for `reducedCosts`.
   */
  static of(
    model: PresolvedModel,
    status: Int8Array,
    { hints, primes = THRESHOLDS.primes }: { hints?: Float64Array; primes?: Iterable<number> } = {},
  ): BasisSolver | undefined {
    const { columnCount, variableCount, constraints } = model;
    const rows: number[] = [];
    const columns: number[] = [];
    for (let variable = 0; variable < variableCount; variable++) {
      if (variable < columnCount) {
        if (status[variable] === BASIC) columns.push(variable);
      } else if (status[variable] !== BASIC && (!hints || Math.abs(hints[variable]) > 1e-14))
        rows.push(variable - columnCount);
    }
    const matrix = submatrix(constraints, rows, placesOf(columns, columnCount), columns.length);
    const solver = LiftingSolver.of(matrix, primes);
    return solver && new BasisSolver(model, status, rows, columns, solver);
  }

  /** The basic point, from another point that misses few of the ends held here. Edges have far shorter numbers than points. */
  locateFrom(origin: Fractions, bounds: Bounds, mostEdges: number): Fractions | undefined {
    const { status } = this;
    const missed: { variable: number; end: End }[] = [];
    for (let variable = 0; variable < status.length; variable++) {
      const end = status[variable] === FREE ? AT_ZERO : endAt(bounds, status[variable], variable);
      if (end && excessOver(end, origin, variable) !== 0n && missed.push({ variable, end }) > mostEdges)
        return undefined;
    }
    return missed.reduce((point, { variable, end }) => {
      const edge = this.edge(variable, 1);
      const excess = excessOver(end, point, variable);
      const factor = edge[variable] * end.value.denominator;
      return {
        numerators: point.numerators.map((entry, at) =>
          edge[at] === 0n ? entry && entry * factor : entry * factor - excess * edge[at],
        ),
        denominator: point.denominator * factor,
      };
    }, origin);
  }

  /** The basic point. */
  locate(bounds: Bounds): Fractions {
    const { status } = this;
    const held: number[] = [];
    const values: Rational[] = [];
    for (let variable = 0; variable < status.length; variable++) {
      const value = endAt(bounds, status[variable], variable)?.value;
      if (!value || value.numerator === 0n) continue;
      held.push(variable);
      values.push(value);
    }
    const { integers, denominator: common } = overCommonDenominator(values);
    const { numerators, denominator } = this.complete(held, integers);
    return { numerators, denominator: denominator * common };
  }

  /** The direction in which one variable outside the basis moves, and the others outside it stay. */
  edge(variable: number, direction: number): bigint[] {
    return this.complete([variable], [BigInt(direction)]).numerators;
  }

  /**
   * Weights on the variables that add up to the target's coefficients. That holds whatever the solver gives, since those
   * of the columns are what the constraints' leave. If it is right, no basic variable has a weight.
   */
  reducedCosts({ columns, values }: Target): Fractions {
    const { model, rows } = this;
    const costs = new Array<bigint>(model.variableCount).fill(0n);
    columns.forEach((column, at) => (costs[column] = values[at]));
    const { numerators, denominator } = this.solver.solve(
      this.columns.map((column) => costs[column]),
      true,
    );
    columns.forEach((column, at) => (costs[column] = values[at] * denominator));
    rows.forEach((row, place) => {
      if (numerators[place] === 0n) return;
      costs[model.columnCount + row] = numerators[place];
      addRow(costs, -numerators[place], model.constraints, row);
    });
    return { numerators: costs, denominator };
  }

  /** The vector with these values outside the basis. Those of the constraints are worked out from the columns' in the end. */
  private complete(variables: readonly number[], values: readonly bigint[]): Fractions {
    const { columnCount, constraints, byColumn } = this.model;
    const side = new Array<bigint>(constraints.rowCount).fill(0n);
    variables.forEach((variable, at) => {
      if (variable < columnCount) addRow(side, -values[at], byColumn, variable);
      else side[variable - columnCount] += values[at];
    });
    const { numerators, denominator } = this.solver.solve(this.rows.map((row) => side[row]));
    const point = new Array<bigint>(columnCount).fill(0n);
    const sums = side.fill(0n);
    const set = (column: number, value: bigint): void => {
      if (value !== 0n) addRow(sums, (point[column] = value), byColumn, column);
    };
    this.columns.forEach((column, place) => set(column, numerators[place]));
    variables.forEach((variable, at) => variable < columnCount && set(variable, values[at] * denominator));
    return { numerators: point.concat(sums), denominator };
  }
}
