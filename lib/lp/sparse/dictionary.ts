// A basis of the equations a x - r = 0 in doubles: the values of the variables, their reduced costs, and the squared
// lengths of their edges (Goldfarb and Reid). It makes pivots, and leaves their choice to others. Nothing here is trusted.
import { SparseFactors } from '../../algebra/linear/sparse-factors.js';
import { MatrixBuilder, type SparseMatrix, transposed } from '../../algebra/linear/sparse-matrix.js';
import { AT_LOWER, AT_UPPER, BASIC, FREE } from './status.js';
import { UpdatedFactors } from './updated-factors.js';

/** A smaller entry of a row or column of the dictionary is taken for zero. */
const NEGLIGIBLE = 1e-13;
/** If the pivot differs by this part between its row and its column, the factors have lost their accuracy. */
const DRIFT = 1e-8;

/** A basis to come back to, with its factorization. */
export interface Snapshot {
  readonly head: Int32Array;
  readonly status: Int8Array;
  readonly values: Float64Array;
  readonly lengths: Float64Array;
  readonly factors: SparseFactors;
}

export class Dictionary {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly lengths: Float64Array;
  readonly status: Int8Array;
  /** The basic variable in each position. */
  readonly head: Int32Array;
  /** By position: how fast each basic variable falls as the variable of `loadColumn` rises. */
  readonly column: Float64Array;
  readonly support: Int32Array;
  supportSize = 0;
  /** By variable: how fast the basic variable of `loadRow` falls as each other one rises. */
  readonly row: Float64Array;
  private readonly columns: SparseMatrix;
  private readonly inverse: UpdatedFactors;
  private readonly scratch: Float64Array;
  private hasDrifted = false;

  /** It starts with the constraints in the basis. Set the bounds, and call `refresh`. */
  constructor(private readonly equations: SparseMatrix) {
    const { rowCount, columnCount: count } = equations;
    this.columns = transposed(equations);
    this.lower = new Float64Array(count);
    this.upper = new Float64Array(count);
    this.values = new Float64Array(count);
    this.reducedCosts = new Float64Array(count);
    this.row = new Float64Array(count);
    this.status = new Int8Array(count).fill(FREE, 0, count - rowCount);
    this.head = new Int32Array(rowCount).map((_, position) => count - rowCount + position);
    this.column = new Float64Array(rowCount);
    this.scratch = new Float64Array(rowCount);
    this.support = new Int32Array(rowCount);
    const { starts, values } = this.columns;
    this.lengths = new Float64Array(count).map((_, variable) =>
      values.subarray(starts[variable], starts[variable + 1]).reduce((sum, entry) => sum + entry * entry, 1),
    );
    this.inverse = new UpdatedFactors(this.factorize());
  }

  get isStale(): boolean {
    return this.hasDrifted || this.inverse.isStale;
  }

  get isFresh(): boolean {
    return this.inverse.updateCount === 0;
  }

  /** The basis must be fresh. */
  save(): Snapshot {
    const { head, status, values, lengths } = this;
    const { factors } = this.inverse;
    return {
      head: head.slice(),
      status: status.slice(),
      values: values.slice(),
      lengths: lengths.slice(),
      factors,
    };
  }

  restore({ head, status, values, lengths, factors }: Snapshot): void {
    this.head.set(head);
    this.status.set(status);
    this.values.set(values);
    this.lengths.set(lengths);
    this.inverse.restart(factors);
    this.hasDrifted = false;
  }

  /** Takes over a basis, or as much of it as doubles can hold. */
  load(status: Int8Array): void {
    this.status.set(status);
    for (let variable = 0, position = 0; variable < status.length; variable++)
      if (status[variable] === BASIC) this.head[position++] = variable;
    this.refactor();
    this.refresh();
  }

  /** Where the basis seems singular, constraints take the place of some of its variables. */
  refactor(): void {
    const { head, status } = this;
    let factors = this.factorize();
    for (let round = 0; factors.rank < head.length; round++, factors = this.factorize()) {
      const { rowPlaces, columnPlaces } = factors;
      for (let position = 0, row = 0; position < head.length; position++) {
        if (rowPlaces[position] >= 0 && round < 3) continue;
        while (columnPlaces[row] >= 0 && round < 3) row++;
        status[head[position]] = FREE;
        head[position] = status.length - head.length + row++;
      }
      for (const variable of head) status[variable] = BASIC;
    }
    this.inverse.restart(factors);
    this.hasDrifted = false;
  }

  /** Puts a variable that is outside the basis at an end that it has, by preference the one of its status. */
  place(variable: number): void {
    const { status, lower, upper, values } = this;
    const prefersUpper =
      status[variable] === FREE
        ? Math.abs(upper[variable] - values[variable]) < Math.abs(lower[variable] - values[variable])
        : status[variable] === AT_UPPER || lower[variable] === -Infinity;
    status[variable] =
      prefersUpper && upper[variable] < Infinity ? AT_UPPER : lower[variable] > -Infinity ? AT_LOWER : FREE;
    values[variable] =
      status[variable] === FREE ? 0 : (status[variable] === AT_UPPER ? upper : lower)[variable];
  }

  /** Works out all values from the statuses and the bounds. */
  refresh(): void {
    const { status, values, head, scratch } = this;
    scratch.fill(0);
    for (let variable = 0; variable < status.length; variable++) {
      if (status[variable] === BASIC) continue;
      this.place(variable);
      if (values[variable] !== 0) this.addColumn(scratch, -values[variable], variable);
    }
    this.inverse.solveColumn(scratch);
    for (let position = 0; position < head.length; position++) values[head[position]] = scratch[position];
  }

  /** Works out the reduced costs. */
  price(cost: Float64Array): void {
    const { head, scratch, reducedCosts } = this;
    for (let position = 0; position < head.length; position++) scratch[position] = -cost[head[position]];
    reducedCosts.set(cost);
    this.addSolvedRow(reducedCosts);
  }

  loadColumn(variable: number): void {
    const { column, support } = this;
    this.addColumn(column.fill(0), 1, variable);
    this.inverse.solveColumn(column);
    let size = 0;
    for (let position = 0; position < column.length; position++)
      if (Math.abs(column[position]) > NEGLIGIBLE) support[size++] = position;
    this.supportSize = size;
  }

  loadRow(position: number): void {
    this.scratch.fill(0)[position] = 1;
    this.addSolvedRow(this.row.fill(0));
  }

  /** Changes the variable of the loaded column by this much. */
  move(variable: number, change: number): void {
    const { values, head, column, support, supportSize } = this;
    if (change === 0) return;
    values[variable] += change;
    for (let at = 0; at < supportSize; at++) values[head[support[at]]] -= change * column[support[at]];
  }

  /** The variable of the loaded column takes the position, and the one there leaves for an end. */
  exchange(entering: number, position: number, side: number): void {
    const { head, status, column, row, scratch, reducedCosts, lengths, support, supportSize } = this;
    const leaving = head[position];
    const pivot = column[position];
    this.loadRow(position);
    this.hasDrifted ||= !(Math.abs(row[entering] - pivot) <= DRIFT * Math.abs(pivot));
    let length = 1;
    for (let at = 0; at < supportSize; at++) length += column[support[at]] * column[support[at]];
    scratch.set(column);
    this.inverse.solveRow(scratch);
    const cost = reducedCosts[entering];
    const { starts, columns, values } = this.columns;
    for (let variable = 0; variable < row.length; variable++) {
      if (Math.abs(row[variable]) < NEGLIGIBLE) continue;
      const ratio = row[variable] / pivot;
      reducedCosts[variable] -= ratio * cost;
      let product = 0;
      for (let at = starts[variable], end = starts[variable + 1]; at < end; at++)
        product += values[at] * scratch[columns[at]];
      const updated = lengths[variable] + ratio * (ratio * length - 2 * product);
      lengths[variable] = updated > 1 + ratio * ratio ? updated : 1 + ratio * ratio;
    }
    reducedCosts[entering] = 0;
    reducedCosts[leaving] = -cost / pivot;
    lengths[leaving] = length / (pivot * pivot);
    this.inverse.update(position, column, support, supportSize);
    head[position] = entering;
    status[entering] = BASIC;
    status[leaving] = side;
    this.place(leaving);
  }

  private addColumn(vector: Float64Array, factor: number, variable: number): void {
    const { starts, columns, values } = this.columns;
    for (let at = starts[variable], end = starts[variable + 1]; at < end; at++)
      vector[columns[at]] += factor * values[at];
  }

  /** Adds the combination of the equations that has the entries of `scratch` on the basis, and then clears those. */
  private addSolvedRow(vector: Float64Array): void {
    const { scratch, head } = this;
    const { starts, columns, values } = this.equations;
    this.inverse.solveRow(scratch);
    for (let equation = 0; equation < scratch.length; equation++) {
      const weight = scratch[equation];
      if (Math.abs(weight) < NEGLIGIBLE) continue;
      for (let at = starts[equation], end = starts[equation + 1]; at < end; at++)
        vector[columns[at]] += weight * values[at];
    }
    for (let position = 0; position < head.length; position++) vector[head[position]] = 0;
  }

  private factorize(): SparseFactors {
    const { starts, columns, values } = this.columns;
    const basis = new MatrixBuilder(this.head.length, 4 * this.head.length);
    for (const variable of this.head) {
      for (let at = starts[variable]; at < starts[variable + 1]; at++) basis.add(columns[at], values[at]);
      basis.endRow();
    }
    return new SparseFactors(basis.build(this.head.length));
  }
}
