// Linear programs on rows of doubles. Each is solved exactly for those doubles, unless only a guess is asked for.
import { fit } from '../../algebra/linear/axes.js';
import { product, largestSize } from '../../algebra/linear/doubles.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import { approximate, integerMultiple } from '../../algebra/numbers/approximate.js';
import { quotient } from '../../algebra/numbers/integers.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { System } from '../../algebra/system.js';
import { Engine } from '../../lp/dense/engine.js';
import { ProgramRows } from '../../lp/dense/program-rows.js';
import { type Work, quietly, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';

export interface RoundedOptimum {
  readonly point: Float64Array;
  /** The rows that hold the point, and their weights in the cost, up to one positive factor. */
  readonly ids: readonly number[];
  readonly weights: readonly number[];
}

export function systemOfDoubles(width: number, rows: readonly Float64Array[]): System {
  return { representation: 'H', rows: RowTable.ofDoubles(width, rows), linearity: new Set() };
}

export function roundedPoint([scale, ...entries]: Vector): Float64Array {
  return Float64Array.from(entries, (entry) => quotient(entry, scale));
}

/** Rows have their constant first. Call `dispose` when done. */
export class RoundedProgram {
  private readonly engine: Engine;

  constructor(
    readonly dimension: number,
    readonly rows: readonly Float64Array[],
  ) {
    this.engine = new Engine(new ProgramRows(RowTable.ofDoubles(dimension + 1, rows), new Set(), false));
  }

  dispose(): void {
    this.engine.dispose();
  }

  /** As `lowest`, but without the weights, and without a proof where one would be dear. It may only guide. */
  *guessLowest(cost: Float64Array): Work<RoundedOptimum | undefined> {
    if (this.dimension <= THRESHOLDS.widestForUpdates) return yield* this.lowest(cost);
    const { floating } = this.engine;
    floating.setCost(cost);
    const { status, ids } = yield* quietly(floating.solve(true));
    if (status !== 'optimal') return yield* this.lowest(cost);
    return { point: floating.readPoint(), ids: ids.filter((id) => id >= 0), weights: [] };
  }

  /** As `lowest`, but a guess will do if it is optimal once each row has moved by `noise` times the size of the point. */
  *nearlyLowest(cost: Float64Array, noise: number): Work<RoundedOptimum | undefined> {
    const guess = yield* this.guessLowest(cost);
    if (!guess || guess.weights.length > 0) return guess;
    const { point, ids } = guess;
    const normals = ids.map((id) => this.rows[id].subarray(1));
    const weights = fit(normals, cost, 0);
    const slacks = this.rows.map((row) => row[0] + product(row.subarray(1), point));
    const allowed = noise * largestSize(point);
    const isOptimal =
      ids.length === this.dimension &&
      slacks.every((slack, id) => slack >= -allowed && (slack <= allowed || !ids.includes(id))) &&
      weights.every((weight) => weight >= -noise * largestSize(weights));
    return isOptimal ? { point, ids, weights: [...weights] } : yield* this.lowest(cost);
  }

  /** Undefined if there is no lowest point. */
  *lowest(cost: Float64Array): Work<RoundedOptimum | undefined> {
    const proof = yield* quietly(this.engine.minimize(integerMultiple([0, ...cost])));
    if (proof.status !== 'optimal') return undefined;
    const { ids, numerators } = proof.weights;
    const { table } = this.engine.rows;

    const positions = range(ids.length).filter((position) => ids[position] >= 0);
    return {
      point: roundedPoint(proof.point),
      ids: positions.map((position) => ids[position]),
      weights: [
        ...approximate(positions.map((position) => numerators[position] * table.denominator(ids[position]))),
      ],
    };
  }
}
