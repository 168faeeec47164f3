// Linear programs on rows that are themselves rounded, whose answers steer a tolerant run and prove nothing.
import { largestSize } from '../linalg/doubles.js';
import type { Vector } from '../linalg/vectors.js';
import { Engine } from '../lp/engine.js';
import { WIDEST_SMALL } from '../lp/exact-basis.js';
import { ProgramRows } from '../lp/program-rows.js';
import { approximate, integerMultiple } from '../numbers/approximate.js';
import { quotient } from '../numbers/integers.js';
import { RowTable } from '../numbers/row-table.js';
import { type Work, quietly } from '../steps.js';
import type { System } from '../system.js';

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
  private isStale = false;
  private lastIds: readonly number[] = [];

  constructor(
    readonly dimension: number,
    readonly rows: readonly Float64Array[],
  ) {
    this.engine = new Engine(new ProgramRows(RowTable.ofDoubles(dimension + 1, rows), new Set(), false));
  }

  dispose(): void {
    this.engine.dispose();
  }

  setActive(id: number, isActive: boolean): void {
    this.engine.rows.isActive[id] = Number(isActive);
    this.isStale = true;
  }

  /** Makes the next answer independent of the earlier ones. */
  startFrom(ids: readonly number[]): void {
    this.lastIds = ids;
    this.isStale = true;
  }

  /**
   * Undefined if there is no lowest point. A narrow program is solved exactly, which costs little and holds for any
   * scaling. In a wide one the noise in the rows makes that dear, so the doubles are believed while they get through.
   */
  *lowest(cost: Float64Array): Work<RoundedOptimum | undefined> {
    const { floating } = this.engine;
    if (this.isStale) this.engine.restart(this.lastIds);
    this.isStale = false;
    if (this.dimension <= WIDEST_SMALL) return yield* this.lowestExactly(cost);
    floating.setCost(cost);
    const { status, ids } = yield* quietly(floating.solve(true));
    this.lastIds = ids;
    if (status !== 'optimal') return status === 'unbounded' ? undefined : yield* this.lowestExactly(cost);
    const { point, weights } = floating.readOptimum();
    return optimumAt(point, ids, (id, slot) => weights[slot] / largestSize(this.rows[id]));
  }

  private *lowestExactly(cost: Float64Array): Work<RoundedOptimum | undefined> {
    const proof = yield* quietly(this.engine.minimize(integerMultiple([0, ...cost])));
    if (proof.status !== 'optimal') return undefined;
    const { ids, numerators } = proof.weights;
    const { table } = this.engine.rows;
    const weights = approximate(
      ids.map((id, slot) => (id < 0 ? 0n : numerators[slot] * table.denominator(id))),
    );
    return optimumAt(roundedPoint(proof.point), ids, (_, slot) => weights[slot]);
  }
}

function optimumAt(
  point: Float64Array,
  ids: readonly number[],
  weightOf: (id: number, slot: number) => number,
): RoundedOptimum {
  return {
    point,
    ids: ids.filter((id) => id >= 0),
    weights: ids.flatMap((id, slot) => (id < 0 ? [] : weightOf(id, slot))),
  };
}

export function* withProgram<Result>(
  dimension: number,
  rows: readonly Float64Array[],
  run: (program: RoundedProgram) => Work<Result>,
): Work<Result> {
  const program = new RoundedProgram(dimension, rows);
  try {
    return yield* run(program);
  } finally {
    program.dispose();
  }
}
