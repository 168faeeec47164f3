// The point of a polyhedron that is nearest to p = P / D. In both representations it comes from the point of a cone that
// is nearest to (1, 0, ..., 0). An inequality (b, a) gives that cone the column (-(b D + a P), a), and a generator (w, v)
// gives (w, v D - w P). The answer stands if its weights are positive, its residual r is orthogonal to their columns,
// and no column leans towards r. Doubles propose the columns, and exact steps of the same method mend a wrong proposal.
import { solveSquare } from '../../algebra/linear/bareiss.js';
import { type Vector, combinationOf, dot } from '../../algebra/linear/vectors.js';
import { Rational, toFractions } from '../../algebra/numbers/rational.js';
import { RowTable, type RowTableData } from '../../algebra/numbers/row-table.js';
import { type Representation, type System, withApex } from '../../algebra/system.js';
import { toInequalities } from '../../lp/inequalities.js';
import { InputError } from '../../runtime/errors.js';
import type { Work } from '../../runtime/steps.js';
import type { Methods } from '../methods.js';
import { Proposer } from './proposal.js';

/** The point of a polyhedron that is nearest to another point. */
export interface NearestPoint {
  readonly point: readonly Rational[];
  readonly squaredDistance: Rational;
}

/** @internal A polyhedron that is not empty, without linearities, as plain data for any thread. */
export interface Target {
  readonly representation: Representation;
  readonly rows: RowTableData;
}

/** The combination of some columns that is nearest, whatever the signs of its weights. */
interface Fit {
  readonly ids: readonly number[];
  readonly columns: readonly Vector[];
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

/** @internal */
export function* prepareTarget(given: System, methods: Methods): Work<Target> {
  if (yield* methods.isEmpty(given))
    throw new InputError('the polyhedron is empty, so it has no nearest point');
  const { representation } = given;
  // Within a tolerance, only the normal form knows which rows are equations or lines.
  const system = methods.tolerance ? yield* methods.canonical(given, representation) : given;
  return { representation, rows: toInequalities(withApex(system), false).rows };
}

/** @internal */
export class Projector {
  private readonly areGenerators: boolean;
  private readonly rows: RowTable;
  private readonly integers: (Vector | undefined)[] = [];
  private readonly proposer: Proposer;

  constructor({ representation, rows }: Target) {
    this.areGenerators = representation === 'V';
    this.rows = RowTable.from(rows);
    this.proposer = new Proposer(this.rows, this.areGenerators);
  }

  /** @param points each starts with a positive entry */
  nearestTo(points: RowTable, index: number): NearestPoint {
    const doubles = points.approximate(index);
    for (let j = doubles.length - 1; j >= 0; j--) doubles[j] /= doubles[0];
    return this.settle(points.integers(index), this.proposer.supportFor(doubles));
  }

  /** The answer does not depend on the proposal. */
  settle(point: Vector, proposal: readonly number[]): NearestPoint {
    const [scale] = point;
    let fit = this.fitOn(point, proposal);
    while (fit.numerators.some((weight) => weight <= 0n)) {
      const { ids, numerators } = fit;
      fit = this.fitOn(
        point,
        ids.filter((_, k) => numerators[k] > 0n),
      );
    }
    for (;;) {
      // The residual is (denominator - sum[0], -sum[1], ...), over the denominator.
      const sum = combinationOf(point.length, fit.columns, fit.numerators);
      const rest = fit.denominator - sum[0];
      const weight = this.areGenerators ? sum[0] : rest;
      const nearest = point.map((entry, j) => (j > 0 ? weight * entry + sum[j] : weight * entry));
      // A column leans towards the residual if its row is negative on the nearest point, or on the separating plane.
      const entering = this.lowestOn(
        this.areGenerators
          ? sum.map((entry, j) => (j > 0 ? scale * entry : -rest - dot(sum.slice(1), point.slice(1))))
          : nearest,
        fit.ids,
      );
      if (entering < 0)
        return {
          point: toFractions(nearest.slice(1), nearest[0]),
          squaredDistance: new Rational(fit.denominator - weight, nearest[0] * scale),
        };
      fit = this.improve(point, fit, entering);
    }
  }

  private rowAt(id: number): Vector {
    return (this.integers[id] ??= this.rows.integers(id));
  }

  /** Dependent columns give the empty fit. */
  private fitOn(point: Vector, ids: readonly number[]): Fit {
    const columns = ids.map((id) => {
      const row = this.rowAt(id);
      return this.areGenerators
        ? row.map((entry, j) => (j > 0 ? entry * point[0] - row[0] * point[j] : entry))
        : row.with(0, -dot(row, point));
    });
    const products: bigint[][] = columns.map(() => []);
    columns.forEach((column, i) => {
      for (let j = 0; j < i; j++) products[i].push(products[j][i]);
      for (let j = i; j < columns.length; j++) products[i].push(dot(column, columns[j]));
      products[i].push(column[0]);
    });
    const solution = solveSquare(products);
    return solution ? { ids, columns, ...solution } : this.fitOn(point, []);
  }

  /** -1 if no row is negative. */
  private lowestOn(vector: Vector, tight: readonly number[]): number {
    let lowest = -1;
    let least = 0n;
    for (const id of this.proposer.doubtfulOn(vector)) {
      const value = tight.includes(id) ? 0n : dot(this.rowAt(id), vector);
      if (value < least) [least, lowest] = [value, id];
    }
    return lowest;
  }

  /** Takes a column in, and moves the weights towards the new fit, dropping each that reaches zero on the way. */
  private improve(point: Vector, start: Fit, entering: number): Fit {
    let ids = [...start.ids, entering];
    let weights = toFractions([...start.numerators, 0n], start.denominator);
    for (;;) {
      const fit = this.fitOn(point, ids);
      const aims = toFractions(fit.numerators, fit.denominator);
      const parts = weights.flatMap((weight, k) =>
        aims[k].numerator > 0n ? [] : weight.divide(weight.subtract(aims[k])),
      );
      if (parts.length === 0) return fit;
      const part = parts.reduce((least, own) => (own.compare(least) < 0 ? own : least));
      const moved = weights.map((weight, k) => weight.add(part.multiply(aims[k].subtract(weight))));
      ids = ids.filter((_, k) => moved[k].numerator > 0n);
      weights = moved.filter(({ numerator }) => numerator > 0n);
    }
  }
}
