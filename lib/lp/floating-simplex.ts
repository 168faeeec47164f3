import { type KernelGlobal, KernelPool } from '../kernels/kernel.js';
import { binary } from '../kernels/program.generated.js';
import { largestSize } from '../linalg/doubles.js';
import type { Pivot } from './dual-simplex.js';
import { type FloatingPhase, magnifySlacks, magnifyMultipliers, type Claim } from './floating-phase.js';
import type { ProgramRows } from './program-rows.js';

/** The exports of `lib/kernels/assembly/program`, where each is described. */
interface ProgramExports {
  readonly basisIds: KernelGlobal;
  readonly columnScales: KernelGlobal;
  readonly cost: KernelGlobal;
  readonly entered: KernelGlobal;
  readonly incoming: KernelGlobal;
  readonly lastPosition: KernelGlobal;
  readonly left: KernelGlobal;
  readonly multipliers: KernelGlobal;
  readonly point: KernelGlobal;
  init(variables: number, rowCount: number): void;
  addRow(constant: number, isEquation: boolean): void;
  scaleMatrix(): void;

  scaleOf(id: number): number;
  setConstant(id: number, constant: number): void;
  setActive(id: number, isActive: boolean): void;
  measureConstants(): void;
  buildBasis(takesBounds: boolean): void;
  chooseWorkingRows(): void;
  costFromMultipliers(): void;
  beginSolve(wantsVertex: boolean): void;
  step(): number;
}

const kernels = new KernelPool<ProgramExports>(binary);
const ENDINGS = [undefined, 'optimal', 'infeasible', 'unbounded', 'stuck'] as const;

/** Our own floating phase, which keeps the whole inverse of its basis. Call `dispose` when done. */
export class FloatingSimplex implements FloatingPhase {
  private readonly kernel = kernels.acquire();
  private readonly exports = this.kernel.exports;
  private readonly ids: Int32Array;
  private readonly columnScales: Float64Array;
  private readonly cost: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly point: Float64Array;
  private isMagnified = false;

  constructor(private readonly rows: ProgramRows) {
    const { exports, kernel } = this;
    const { variables, count } = rows;
    exports.init(variables, count);
    const doublesAt = ({ value }: KernelGlobal): Float64Array =>
      new Float64Array(kernel.memory.buffer, value >>> 0, variables);
    this.ids = new Int32Array(kernel.memory.buffer, exports.basisIds.value >>> 0, variables);
    [this.columnScales, this.cost, this.multipliers, this.point] = [
      exports.columnScales,
      exports.cost,
      exports.multipliers,
      exports.point,
    ].map(doublesAt);
    const incoming = doublesAt(exports.incoming);
    for (let id = 0; id < count; id++)
      exports.addRow(rows.approximateInto(id, incoming), rows.equations.has(id));
    exports.scaleMatrix();
    exports.measureConstants();
  }

  dispose(): void {
    kernels.release(this.kernel);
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
