import type { Basis } from '../../algebra/linear/basis.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import type { Objective, Solution } from '../../algebra/program.js';
import { type Ordering, orderRows } from '../../algebra/sets/ordering.js';
import type { System } from '../../algebra/system.js';
import { inSources, proveBy } from '../dense/exact-pivots.js';
import { type Inequalities, toInequalities } from '../inequalities.js';
import type { Proof } from '../proof.js';
import { type MethodName, costOf, solutionOf } from '../solution.js';
import { Constraints } from './constraints.js';
import { type Pivot, exchange } from './dual-simplex.js';
import { crissCross, dualSimplex, feasibilityTarget, firstBasis } from './methods.js';

const METHODS = { 'dual-simplex': dualSimplex, 'criss-cross': crissCross };

/** A linear program on an exact tableau, for those who want to see or choose its pivots. */
export class TableauProgram {
  readonly inequalities: Inequalities;
  readonly constraints: Constraints;
  basis: Basis;
  private readonly target: Vector;

  constructor(
    private readonly system: System,
    private readonly objective: Objective,
    ordering: Ordering = { rule: 'minindex' },
  ) {
    this.inequalities = toInequalities(system, false, orderRows(system.rows, ordering));
    this.constraints = new Constraints(this.inequalities.rows);
    this.basis = firstBasis(this.constraints);
    this.target = costOf(objective);
  }

  /** For each position, the rate at which the objective improves along its edge; the first is the objective's value. */
  gains(): bigint[] {
    return this.basis
      .express(this.target)
      .map((cost, position) => (position === 0 && this.objective.sense === 'minimize' ? cost : -cost));
  }

  isOptimal(): boolean {
    return (
      this.gains().every(
        (gain, position) => position === 0 || gain === 0n || (gain < 0n && this.basis.ids[position] >= 0),
      ) && this.constraints.firstViolated(this.basis.edges[0]) < 0
    );
  }

  /** Makes the pivot, or says why it is not legal. */
  tryPivot(row: number, position: number): Pivot | string {
    const id = this.inequalities.sources.indexOf(row);
    if (id < 0) return `there is no row ${row + 1}`;
    if (position < 1 || position >= this.basis.width) return `the columns are 1 to ${this.basis.width - 1}`;
    if (this.basis.ids.includes(id)) return `row ${row + 1} is tight already`;
    const weights = this.basis.express(this.constraints.exact(id));
    return weights[position] === 0n
      ? `the entry of row ${row + 1} in column ${position} is zero`
      : inSources(exchange(this.basis, position, id, weights), this.inequalities);
  }

  *solve(methodName: MethodName = 'dual-simplex'): Generator<Pivot, Solution, void> {
    const proof = yield* this.minimize(methodName, this.target);
    if (proof.status !== 'ray') return solutionOf(proof, this.system.rows, this.objective);
    this.basis = firstBasis(this.constraints, this.basis.ids);
    const check = yield* this.minimize(methodName, feasibilityTarget(this.constraints, this.basis));
    return solutionOf(check.status === 'infeasible' ? check : proof, this.system.rows, this.objective);
  }

  private minimize(methodName: MethodName, target: Vector): Generator<Pivot, Proof, void> {
    const pivots = METHODS[methodName](this.constraints, this.basis, target);
    return proveBy(pivots, this.basis, target, this.inequalities);
  }
}
