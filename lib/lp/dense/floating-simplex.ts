import { largestSize } from '../../algebra/linear/doubles.js';
import { KernelHost, KernelPool } from '../../runtime/kernel-host.js';
import type { Pivot } from '../tableau/dual-simplex.js';
import { type Exports, binary } from './kernel.generated.js';
import type { ProgramRows } from './program-rows.js';

const kernels = new KernelPool<Exports>(binary);
const ENDINGS = [undefined, 'optimal', 'infeasible', 'unbounded', 'stuck'] as const;

/** How the floating phase believes that the program ends. */
export interface Claim {
  readonly status: 'optimal' | 'infeasible' | 'unbounded' | 'stuck';
  /** The row in each position; -1 where the position's own variable is held at zero. */
  readonly ids: readonly number[];
  /** The row that cannot be met, if infeasible; the position whose edge has no end, if unbounded. */
  readonly row: number;
  readonly position: number;
}

/** The search for a basis in doubles, which proves nothing. It keeps the whole inverse, and goes on from the last basis. */
export class FloatingSimplex extends KernelHost<Exports> {
  private readonly ids: Int32Array;
  private readonly columnScales: Float64Array;
  private readonly cost: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly point: Float64Array;
  private isMagnified = false;

  constructor(private readonly rows: ProgramRows) {
    super(kernels);
    const { exports } = this;
    const { variables, count } = rows;
    exports.init(variables, count);
    this.ids = this.integersAt(exports.basisIds, variables);
    this.columnScales = this.doublesAt(exports.columnScales, variables);
    this.cost = this.doublesAt(exports.cost, variables);
    this.multipliers = this.doublesAt(exports.multipliers, variables);
    this.point = this.doublesAt(exports.point, variables);
    const incoming = this.doublesAt(exports.incoming, variables);
    for (let id = 0; id < count; id++)
      exports.addRow(rows.approximateInto(id, incoming), rows.equations.has(id));
    exports.scaleMatrix();
    exports.measureConstants();
  }

  /** Forgets all earlier pivots, and starts from the given rows or else from the bounds. */
  restart(hints?: ArrayLike<number>): void {
    this.rows.isActive.forEach((isActive, id) => this.exports.setActive(id, isActive === 1));
    this.ids.fill(-1).set(hints ?? []);
    this.exports.buildBasis(hints === undefined);
    this.exports.chooseWorkingRows();
  }

  setCost(cost: Float64Array): void {
    const scaled = cost.map((entry, j) => entry * this.columnScales[j]);
    const largest = largestSize(scaled) || 1;
    this.cost.set(scaled.map((entry) => entry / largest));
    if (this.isMagnified) this.setConstants((id) => this.rows.constantOf(id) * this.exports.scaleOf(id));
    this.isMagnified = false;
  }

  /**
   * Iterative refinement (Gleixner, Steffy and Wolter, 2016): the same program as seen from the basic point, given
   * its exact slacks and multipliers, and magnified until the faults that doubles overlooked are of size 1.
   */
  magnify(slacks: readonly number[], multipliers: readonly number[]): void {
    const { exports, ids } = this;
    const { equations } = this.rows;
    const constants = magnifySlacks(
      slacks.map((slack, id) => slack * exports.scaleOf(id)),
      equations,
    );
    this.setConstants((id) => constants[id]);
    const weights = multipliers.map((weight, position) =>
      ids[position] < 0 ? weight * this.columnScales[position] : weight / exports.scaleOf(ids[position]),
    );
    this.multipliers.set(magnifyMultipliers(weights, ids, equations));
    exports.costFromMultipliers();
    this.isMagnified = true;
  }

  *solve(wantsVertex: boolean): Generator<Pivot, Claim, void> {
    const { exports, rows } = this;
    exports.beginSolve(wantsVertex);
    for (let patience = 1000 + 50 * rows.variables + rows.count; ; patience--) {
      const status = patience > 0 ? ENDINGS[exports.step()] : 'stuck';
      if (status)
        return {
          status,
          ids: [...this.ids],
          row: exports.entered.value,
          position: exports.lastPosition.value,
        };
      yield { type: 'pivot', entered: exports.entered.value, left: exports.left.value };
    }
  }

  /** After an optimal claim: the point, rounded and unproven. */
  readPoint(): Float64Array {
    return this.point.map((entry, j) => entry * this.columnScales[j]);
  }

  private setConstants(constantOf: (id: number) => number): void {
    for (let id = 0; id < this.rows.count; id++) this.exports.setConstant(id, constantOf(id));
    this.exports.measureConstants();
  }
}

/** After a magnification, no slack or multiplier is more than this many times the worst fault. */
const WIDEST_RANGE = 1e4;

/** The values over their worst fault, and cut off where doubles would lose that beside them. */
function magnified(values: readonly number[], faults: readonly number[]): number[] {
  const worst = faults.reduce((largest, fault) => Math.max(largest, fault), 0);
  const unit =
    worst || values.reduce((least, value) => (value > 0 ? Math.min(least, value) : least), Infinity);
  return values.map((value) => Math.max(-WIDEST_RANGE, Math.min(WIDEST_RANGE, value / unit)));
}

function magnifySlacks(slacks: readonly number[], equations: ReadonlySet<number>): number[] {
  return magnified(
    slacks,
    slacks.map((slack, id) => (equations.has(id) ? Math.abs(slack) : -slack)),
  );
}

/** An equation's multiplier has no effect, and a variable that is held at zero should have none. The largest result is 1. */
function magnifyMultipliers(
  multipliers: readonly number[],
  ids: ArrayLike<number>,
  equations: ReadonlySet<number>,
): number[] {
  const weights = multipliers.map((weight, position) => (equations.has(ids[position]) ? 0 : weight));
  const faults = weights.map((weight, position) => (ids[position] < 0 ? Math.abs(weight) : -weight));
  return magnified(weights, faults).map((weight) => weight / WIDEST_RANGE);
}
