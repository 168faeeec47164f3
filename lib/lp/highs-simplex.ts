// The floating phase of a large sparse program, by the dual simplex method of HiGHS, which factors its basis sparsely.
import type { Highs, Model } from 'highs';

import { largestSize } from '../linalg/doubles.js';
import { approximate } from '../numbers/approximate.js';
import { range } from '../steps.js';
import type { Pivot } from './dual-simplex.js';
import { type Claim, type FloatingPhase, magnifyMultipliers, magnifySlacks } from './floating-phase.js';
import type { ProgramRows } from './program-rows.js';

const ENDINGS = new Map<number, Claim['status']>([
  [7, 'optimal'],
  [8, 'infeasible'],
  [10, 'unbounded'],
]);
const [AT_LOWER, BASIC, AT_UPPER] = [0, 1, 2];

interface RoundedRow {
  readonly columns: readonly number[];
  readonly values: Float64Array;
  readonly constant: number;
  /** This row over the one that `ProgramRows` rounds. */
  readonly scale: number;
}

/** HiGHS drops tiny entries before it scales, so the coefficients are spread evenly around 1. */
function roundRow(rows: ProgramRows, id: number): RoundedRow {
  const exact = rows.exact(id);
  const [all, start] = [approximate(exact.values), Number(exact.columns[0] === 0)];
  const values = all.subarray(start);
  const largest = largestSize(values);
  const unit =
    Math.sqrt(largest) *
      Math.sqrt(values.reduce((least, value) => Math.min(least, Math.abs(value) || least), largest)) || 1;
  return {
    columns: exact.columns.slice(start).map((column) => column - 1),
    values: values.map((value) => value / unit),
    constant: start ? all[0] / unit : 0,
    scale: (largestSize(all) || 1) / unit,
  };
}

export class HighsSimplex implements FloatingPhase {
  iterations = 0;
  private readonly model: Model;
  /** For each variable, the rows that HiGHS has as its bounds, or -1. All others are its rows. */
  private readonly lowerIds: Int32Array;
  private readonly upperIds: Int32Array;
  private readonly rowIds: number[];
  private ids: number[] = [];
  private isMagnified = false;

  private constructor(
    highs: Highs,
    private readonly rows: ProgramRows,
    private readonly rounded: readonly RoundedRow[],
  ) {
    const { variables: numCols, count } = rows;
    [this.lowerIds, this.upperIds] = [new Int32Array(numCols).fill(-1), new Int32Array(numCols).fill(-1)];
    this.rowIds = range(count).filter((id) => !this.takeAsBound(id));
    const own = this.rowIds.map((id) => this.rounded[id]);
    const starts = [0];
    for (const { columns } of own) starts.push(starts[starts.length - 1] + columns.length);
    const [indices, values] = [own.flatMap(({ columns }) => columns), own.flatMap((row) => [...row.values])];
    const size = { numCols, numRows: own.length };
    this.model = highs.createModel({
      ...size,
      ...this.limitsFor(this.rounded.map(({ constant }) => constant)),
      colCost: new Float64Array(numCols),
      matrix: { format: 'csr', ...size, starts, indices, values },
    });
    // Presolve leaves no basis behind a program without an optimum.
    this.model.options.set({
      output_flag: false,
      presolve: 'off',
      simplex_iteration_limit: 1000 + 50 * (numCols + count),
    });
  }

  /** Undefined if HiGHS cannot hold the rows. It refuses huge coefficients, and takes huge constants for infinite. */
  static of(highs: Highs, rows: ProgramRows): HighsSimplex | undefined {
    const rounded = range(rows.count).map((id) => roundRow(rows, id));
    const fits = ({ values, constant }: RoundedRow): boolean =>
      values.every((value) => Math.abs(value) > 1e-8 && Math.abs(value) < 1e8) && Math.abs(constant) < 1e15;
    return rounded.every(fits) ? new HighsSimplex(highs, rows, rounded) : undefined;
  }

  dispose(): void {
    this.model.dispose();
  }

  setCost(cost: Float64Array): void {
    const sizes = cost.map(Math.abs).filter(Boolean).sort();
    const unit = Math.max(sizes[sizes.length >> 1] ?? 1, largestSize(cost) / 1e6);
    this.changeCost(cost.map((entry) => entry / unit));
    if (this.isMagnified) this.changeLimits(this.rounded.map(({ constant }) => constant));
    this.isMagnified = false;
  }

  magnify(slacks: readonly number[], multipliers: readonly number[]): void {
    const { ids, rounded } = this;
    const { equations, variables } = this.rows;
    this.changeLimits(
      magnifySlacks(
        slacks.map((slack, id) => slack * rounded[id].scale),
        equations,
      ),
    );
    const weights = multipliers.map((weight, position) => weight / (rounded[ids[position]]?.scale ?? 1));
    const cost = new Float64Array(variables);
    magnifyMultipliers(weights, ids, equations).forEach((weight, position) => {
      const { columns, values } = rounded[ids[position]] ?? { columns: [position], values: [1] };
      columns.forEach((column, at) => (cost[column] += weight * values[at]));
    });
    this.changeCost(cost);
    this.isMagnified = true;
  }

  // eslint-disable-next-line require-yield -- HiGHS does not tell its single pivots
  *solve(): Generator<Pivot, Claim, void> {
    const stuck: Claim = { status: 'stuck', ids: range(this.rows.variables).fill(-1), row: -1, position: -1 };
    try {
      const status = ENDINGS.get(this.model.run().modelStatus);
      this.iterations += Number(this.model.info.get('simplex_iteration_count'));
      const ids = this.readBasis();
      if (!status || !ids) return stuck;
      this.ids = ids;
      return {
        status,
        ids,
        row: status === 'infeasible' ? this.findBlockedRow() : -1,
        position: status === 'unbounded' ? this.findFreeEdge() : -1,
      };
    } catch (error) {
      // HiGHS reports numerical trouble in this way, and the engine has other means.
      if (error instanceof Error && error.name.startsWith('Highs')) return stuck;
      throw error;
    }
  }

  /** A variable has one bound of each kind, and only if they leave it some room or are one equation. */
  private takeAsBound(id: number): boolean {
    const { lowerIds, upperIds, rounded } = this;
    const { columns, values, constant } = rounded[id];
    if (columns.length !== 1) return false;
    const [column, isEquation] = [columns[0], this.rows.equations.has(id)];
    const [own, other] = values[0] > 0 ? [lowerIds, upperIds] : [upperIds, lowerIds];
    const leavesRoom = other[column] < 0 || (!isEquation && constant + rounded[other[column]].constant > 0);
    if (own[column] >= 0 || !leavesRoom) return false;
    own[column] = id;
    if (isEquation) other[column] = id;
    return true;
  }

  private limitsFor(
    constants: readonly number[],
  ): Record<'colLower' | 'colUpper' | 'rowLower' | 'rowUpper', Float64Array> {
    const bounds = (ids: Int32Array, none: number): Float64Array =>
      Float64Array.from(ids, (id) => (id < 0 ? none : -constants[id] / this.rounded[id].values[0]));
    return {
      colLower: bounds(this.lowerIds, -Infinity),
      colUpper: bounds(this.upperIds, Infinity),
      rowLower: Float64Array.from(this.rowIds, (id) => -constants[id]),
      rowUpper: Float64Array.from(this.rowIds, (id) =>
        this.rows.equations.has(id) ? -constants[id] : Infinity,
      ),
    };
  }

  private changeLimits(constants: readonly number[]): void {
    const { colLower, colUpper, rowLower, rowUpper } = this.limitsFor(constants);
    this.model.changeColsBounds({ kind: 'range', from: 0, to: colLower.length - 1 }, colLower, colUpper);
    if (rowLower.length > 0)
      this.model.changeRowsBounds({ kind: 'range', from: 0, to: rowLower.length - 1 }, rowLower, rowUpper);
  }

  private changeCost(cost: Float64Array): void {
    this.model.changeColsCost({ kind: 'range', from: 0, to: cost.length - 1 }, cost);
  }

  /** A variable at a bound keeps its position for that bound. The tight rows fill the positions of the basic variables. */
  private readBasis(): number[] | undefined {
    const { colStatus, rowStatus } = this.model.getBasis();
    const tight = this.rowIds.filter((_, row) => rowStatus[row] !== BASIC);
    if (colStatus.filter((status) => status === BASIC).length !== tight.length) return undefined;
    return Array.from(colStatus, (status, j) =>
      status === BASIC
        ? (tight.pop() ?? -1)
        : status === AT_LOWER
          ? this.lowerIds[j]
          : status === AT_UPPER
            ? this.upperIds[j]
            : -1,
    );
  }

  /** The dual ray combines the basis with one other row or bound, which is violated. */
  private findBlockedRow(): number {
    const [ray, { colValue }] = [this.model.getDualRay()?.values ?? [], this.model.getSolution()];
    const weights = new Float64Array(this.rows.count);
    const sums = new Float64Array(this.rows.variables);
    this.rowIds.forEach((id, row) => {
      weights[id] = Math.abs(ray[row] ?? 0);
      this.rounded[id].columns.forEach(
        (column, at) => (sums[column] += (ray[row] ?? 0) * this.rounded[id].values[at]),
      );
    });
    const [held, { colLower }] = [new Set(this.ids), this.model.getLp()];
    sums.forEach((sum, j) => {
      const [lower, upper] = [this.lowerIds[j], this.upperIds[j]];
      const id = upper < 0 || (lower >= 0 && colValue[j] < colLower[j]) ? lower : upper;
      if (id >= 0 && !held.has(lower) && !held.has(upper)) weights[id] = Math.abs(sum);
    });
    for (const id of held) if (id >= 0) weights[id] = 0;
    return weights.indexOf(largestSize(weights));
  }

  /** The primal ray leaves one position of the basis. */
  private findFreeEdge(): number {
    const ray = this.model.getPrimalRay()?.values ?? new Float64Array(this.rows.variables);
    const changes = Float64Array.from(this.ids, (id, position) => {
      const { columns, values } = this.rounded[id] ?? { columns: [position], values: [1] };
      return Math.abs(columns.reduce((sum, column, at) => sum + values[at] * ray[column], 0));
    });
    return changes.indexOf(largestSize(changes));
  }
}
