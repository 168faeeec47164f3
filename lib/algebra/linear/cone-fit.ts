// The point of a cone that is nearest to a target, in doubles, by Lawson and Hanson's method. It updates its factors, and
// asks only for the columns that it takes.
import { range } from '../../runtime/steps.js';
import { reject } from './axes.js';
import { solveUpper } from './cholesky.js';
import { addMultiple, lengthOf, normalize, product } from './doubles.js';

/** The generators of the cone. Each is at most about 1 long. */
export interface Columns {
  /** The one that leans furthest towards the residual; -1 if none does. */
  best(residual: Float64Array): number;
  load(id: number, column: Float64Array): void;
}

export class ConeFit {
  /** The columns that the fit has taken, and their weights. */
  readonly ids: number[] = [];
  readonly weights: Float64Array;
  private readonly columns: Float64Array[];
  /** Orthonormal. Column k is the sum of the first k + 1, times row k of `factor`. */
  private readonly axes: Float64Array[];
  private readonly factor: Float64Array[];
  /** The target's part along each axis. */
  private readonly parts: Float64Array;
  private readonly aims: Float64Array;
  private readonly residual: Float64Array;

  /** @param cutoff a part of a column that is shorter than this is rounding */
  constructor(
    private readonly target: Float64Array,
    private readonly cutoff: number,
  ) {
    const vector = (): Float64Array => new Float64Array(target.length);
    this.columns = range(target.length).map(vector);
    this.axes = this.columns.map(vector);
    this.factor = this.columns.map(vector);
    this.weights = vector();
    this.parts = vector();
    this.aims = vector();
    this.residual = vector();
  }

  /** The columns that make up the nearest point, or one that is no further than `nearEnough`. */
  supportIn(source: Columns, nearEnough: number): number[] {
    const { ids, residual, axes, parts, target, cutoff } = this;
    ids.length = 0;
    for (let round = 0; round < 10 * target.length && ids.length < target.length; round++) {
      residual.set(target);
      for (let k = 0; k < ids.length; k++) addMultiple(residual, -parts[k], axes[k]);
      const distance = lengthOf(residual);
      const id = distance > nearEnough ? source.best(residual) : -1;
      if (id < 0 || ids.includes(id)) break;
      const column = this.columns[ids.length];
      source.load(id, column);
      if (!(product(column, residual) > cutoff * distance && this.orthogonalize(ids.length) > cutoff)) break;
      this.weights[ids.length] = 0;
      ids.push(id);
      while (this.approachAims());
    }
    return [...ids];
  }

  /** Returns the length of what is new in the column. */
  private orthogonalize(place: number): number {
    const { axes, columns, factor } = this;
    const axis = axes[place];
    axis.set(columns[place]);
    for (let k = 0; k < place; k++) factor[place][k] = product(axis, axes[k]);
    factor[place][place] = normalize(reject(axis, axes.slice(0, place)));
    this.parts[place] = product(axis, this.target);
    return factor[place][place];
  }

  /** Moves the weights towards those of least squares, until one is zero. Returns whether that column has left. */
  private approachAims(): boolean {
    const { ids, weights, aims, columns } = this;
    aims.set(this.parts);
    solveUpper(this.factor, aims, ids.length);
    let part = 1;
    let leaving = -1;
    for (let k = 0; k < ids.length; k++) {
      const own = aims[k] < 0 ? weights[k] / (weights[k] - aims[k]) : 1;
      if (own < part) [part, leaving] = [own, k];
    }
    for (let k = 0; k < ids.length; k++) weights[k] += part * (aims[k] - weights[k]);
    if (leaving < 0) return false;
    ids.splice(leaving, 1);
    weights.copyWithin(leaving, leaving + 1);
    columns.push(...columns.splice(leaving, 1));
    for (let k = leaving; k < ids.length; k++) this.orthogonalize(k);
    return true;
  }
}

/** The weights, none negative, of the combination that is nearest to the target. The vectors are at most about 1 long. */
export function fitPositively(
  vectors: readonly Float64Array[],
  target: Float64Array,
  cutoff: number,
): Float64Array {
  const fit = new ConeFit(target, cutoff);
  const source: Columns = {
    best(residual) {
      const gains = vectors.map((vector, id) => (fit.ids.includes(id) ? 0 : product(vector, residual)));
      return gains.indexOf(Math.max(Number.MIN_VALUE, ...gains));
    },
    load: (id, column) => column.set(vectors[id]),
  };
  const weights = new Float64Array(vectors.length);
  const support = fit.supportIn(source, Number.EPSILON * lengthOf(target));
  support.forEach((id, place) => (weights[id] = Math.max(0, fit.weights[place])));
  return weights;
}
