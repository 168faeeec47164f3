// Finds in doubles which columns probably make up the point of their cone that is nearest to (1, 0, ..., 0), by Lawson and
// Hanson's method. Unlike `fitPositively` it updates its factors and asks only for the columns that it takes.
import { reject } from '../../algebra/linear/axes.js';
import { solveUpper } from '../../algebra/linear/cholesky.js';
import { addMultiple, lengthOf, normalize, product } from '../../algebra/linear/doubles.js';
import { range } from '../../runtime/steps.js';

export interface Columns {
  /** The one that leans furthest towards the residual; -1 if none does. */
  best(residual: Float64Array): number;
  load(id: number, target: Float64Array): void;
}

/** A part of a unit column that is shorter than this is rounding. */
const NEGLIGIBLE = 1e-12;

export class ConeFit {
  private readonly ids: number[] = [];
  private readonly columns: Float64Array[];
  /** Orthonormal. Column k is the sum of the first k + 1, times row k of `factor`. */
  private readonly axes: Float64Array[];
  private readonly factor: Float64Array[];
  private readonly weights: Float64Array;
  private readonly aims: Float64Array;
  private readonly residual: Float64Array;

  constructor(private readonly width: number) {
    const vectors = (): Float64Array[] => range(width).map(() => new Float64Array(width));
    this.columns = vectors();
    this.axes = vectors();
    this.factor = vectors();
    this.weights = new Float64Array(width);
    this.aims = new Float64Array(width);
    this.residual = new Float64Array(width);
  }

  supportIn(source: Columns): number[] {
    const { ids, residual, axes, width } = this;
    ids.length = 0;
    for (let round = 0; round < 10 * width && ids.length < width; round++) {
      residual.fill(0)[0] = 1;
      for (let k = 0; k < ids.length; k++) addMultiple(residual, -axes[k][0], axes[k]);
      const id = lengthOf(residual) > NEGLIGIBLE ? source.best(residual) : -1;
      if (id < 0 || ids.includes(id)) break;
      const column = this.columns[ids.length];
      source.load(id, column);
      normalize(column);
      if (!(
        product(column, residual) > NEGLIGIBLE * lengthOf(residual) &&
        this.orthogonalize(ids.length) > NEGLIGIBLE
      ))
        break;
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
    return (factor[place][place] = normalize(reject(axis, axes.slice(0, place))));
  }

  /** Moves the weights towards those of least squares, until one is zero. Returns whether that column has left. */
  private approachAims(): boolean {
    const { ids, weights, aims, columns } = this;
    for (let k = 0; k < ids.length; k++) aims[k] = this.axes[k][0];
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
