// Linear programs: find the basis in doubles, then solve and prove that one basis exactly. Where the proof fails,
// the faults are magnified and the search goes on from that basis; in the end exact pivots take over.
import type { Vector } from '../../algebra/linear/vectors.js';
import { approximate } from '../../algebra/numbers/approximate.js';
import { abs, quotient } from '../../algebra/numbers/integers.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { Minimizer, Proof } from '../proof.js';
import type { Pivot } from '../tableau/dual-simplex.js';
import { ExactBasis, type Weights } from './exact-basis.js';
import { pivotExactly } from './exact-pivots.js';
import { type Claim, FloatingSimplex } from './floating-simplex.js';
import type { ProgramRows } from './program-rows.js';

/** A search among many objectives often returns to a vertex. */
const REMEMBERED_BASES = 2000;

/** For dense rows. Call `dispose` when done. */
export class Engine implements Minimizer {
  /** How often doubles alone did not lead to a proof. */
  readonly fallbacks = { refinements: 0, exactRuns: 0 };
  private own?: FloatingSimplex;
  private readonly known = new Map<string, ExactBasis>();
  private last?: ExactBasis;

  constructor(readonly rows: ProgramRows) {}

  get floating(): FloatingSimplex {
    if (!this.own) (this.own = new FloatingSimplex(this.rows)).restart();
    return this.own;
  }

  dispose(): void {
    this.own?.dispose();
  }

  /** Makes the next answer depend on nothing but the hinted rows, those that are active now, and the cost. */
  restart(hints: ArrayLike<number>): void {
    this.known.clear();
    this.floating.restart(hints);
  }

  *minimize(cost: Vector): Generator<Pivot, Proof, void> {
    const outcome = yield* this.refine(cost);
    if ('status' in outcome) return outcome;
    this.fallbacks.exactRuns++;
    return yield* pivotExactly(this.rows, cost, outcome);
  }

  /** The proof, or else the rows of the last basis. */
  private *refine(cost: Vector): Generator<Pivot, Proof | readonly number[], void> {
    const { rows, floating } = this;
    floating.setCost(approximate(cost.slice(1)));
    for (let round = 0; ; round++) {
      const claim = yield* floating.solve(!rows.isCone);
      const basis = this.basisOf(claim.ids);
      const outcome = basis && this.prove(claim, basis, cost);
      if (outcome && 'status' in outcome) return outcome;
      if (!basis || !outcome || round === THRESHOLDS.mostRefinements) return claim.ids;
      this.fallbacks.refinements++;
      const { ids, numerators, denominator } = outcome;
      const numeratorOf = (id: number, position: number): bigint =>
        id < 0
          ? numerators[position]
          : numerators[ids[position] === id ? position : ids.indexOf(id)] * rows.sizeOf(id);
      const size = cost.slice(1).reduce((sum, entry) => sum + abs(entry), 1n);
      floating.magnify(
        basis.locate().slacks,
        claim.ids.map((id, position) => quotient(numeratorOf(id, position), denominator * size)),
      );
    }
  }

  /** The proof; or the cost's weights, if magnifying might help. */
  private prove(claim: Claim, basis: ExactBasis, cost: Vector): Proof | Weights | undefined {
    const { status, row } = claim;
    if (status === 'unbounded') {
      const position =
        claim.ids[claim.position] < 0 ? claim.position : basis.ids.indexOf(claim.ids[claim.position]);
      const direction = basis.unboundedEdge(position, cost);
      return direction && { status: 'ray', direction, ids: basis.ids.with(position, -1) };
    }
    const contradiction = status === 'infeasible' && basis.contradiction(row);
    if (contradiction) return { status: 'infeasible', weights: contradiction };
    const { point, slacks } = basis.locate();
    const weights = basis.express(cost);
    return basis.admits(weights) && this.rows.isSatisfiedBy(slacks)
      ? { status: 'optimal', point, weights }
      : weights;
  }

  /** A remembered basis may have its rows in other positions. */
  private basisOf(ids: readonly number[]): ExactBasis | undefined {
    const key =
      ids.length > THRESHOLDS.widestForUpdates || ids.includes(-1)
        ? undefined
        : Int32Array.from(ids).sort().join();
    const basis = (key && this.known.get(key)) || ExactBasis.of(this.rows, ids, this.last);
    if (this.known.size === REMEMBERED_BASES) this.known.clear();
    if (basis && key) this.known.set(key, basis);
    this.last = basis ?? this.last;
    return basis;
  }
}
