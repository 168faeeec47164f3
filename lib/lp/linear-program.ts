import { type Ordering, orderRows } from '../structures/ordering.js';
import type { Basis } from '../linalg/basis.js';
import { type Vector, dot, negate, primitive } from '../linalg/vectors.js';
import { Rational, overCommonDenominator } from '../numbers/rational.js';
import type { System } from '../system.js';
import { Constraints } from './constraints.js';
import { type Blocked, type Pivot, exchange } from './dual-simplex.js';
import { type Inequalities, toInequalities } from './inequalities.js';
import { type Method, crissCross, dualSimplex, feasibilityTarget, firstBasis } from './methods.js';

export type Sense = 'maximize' | 'minimize';
export type MethodName = 'dual-simplex' | 'criss-cross';

export interface Objective {
  readonly sense: Sense;
  /** The constant, then a coefficient for each variable. */
  readonly coefficients: readonly Rational[];
}

/** A row, counted from 0, and its weight in a certificate. */
export interface Multiplier {
  readonly row: number;
  readonly value: Rational;
}

/**
 * The multipliers of an optimum combine the rows into the optimum less the objective, so they are at least 0
 * when maximizing and at most 0 when minimizing. Those of `infeasible` combine the rows into a negative constant.
 */
export type Solution =
  | {
      readonly status: 'optimal';
      readonly value: Rational;
      readonly point: readonly Rational[];
      readonly multipliers: readonly Multiplier[];
    }
  | { readonly status: 'infeasible'; readonly multipliers: readonly Multiplier[] }
  | { readonly status: 'unbounded'; readonly direction: readonly Rational[] };

const METHODS: Record<MethodName, Method> = { 'dual-simplex': dualSimplex, 'criss-cross': crissCross };

export function orderedInequalities(system: System, ordering: Ordering = { rule: 'minindex' }): Inequalities {
  return toInequalities(system, false, orderRows(system.rows, ordering));
}

/** Linear programs over one polyhedron, in exact arithmetic. Each starts from the basis where the last one ended. */
export class LinearProgram {
  readonly constraints: Constraints;
  basis: Basis;
  private target: Vector;
  private denominator = 1n;
  private sense: Sense = 'minimize';

  constructor(readonly inequalities: Inequalities) {
    this.constraints = new Constraints(inequalities.rows);
    this.basis = firstBasis(this.constraints);
    this.target = new Array<bigint>(inequalities.rows.width).fill(0n);
  }

  setObjective({ sense, coefficients }: Objective): void {
    const { integers, denominator } = overCommonDenominator(coefficients);
    this.target = sense === 'maximize' ? negate(integers) : integers;
    this.denominator = denominator;
    this.sense = sense;
  }

  /** For each slot, the rate at which the objective improves along its edge; the first is the objective's value. */
  gains(): bigint[] {
    return this.basis
      .express(this.target)
      .map((cost, slot) => (slot === 0 && this.sense === 'minimize' ? cost : -cost));
  }

  isOptimal(): boolean {
    return (
      this.gains().every(
        (gain, slot) => slot === 0 || gain === 0n || (gain < 0n && this.basis.ids[slot] >= 0),
      ) && this.constraints.firstViolated(this.basis.edges[0]) < 0
    );
  }

  /** Makes the pivot, or says why it is not legal. */
  tryPivot(row: number, slot: number): Pivot | string {
    const id = this.inequalities.sources.indexOf(row);
    if (id < 0) return `there is no row ${row + 1}`;
    if (slot < 1 || slot >= this.basis.width) return `the columns are 1 to ${this.basis.width - 1}`;
    if (this.basis.ids.includes(id)) return `row ${row + 1} is tight already`;
    const weights = this.basis.express(this.constraints.exact(id));
    return weights[slot] === 0n
      ? `the entry of row ${row + 1} in column ${slot} is zero`
      : exchange(this.basis, slot, id, weights);
  }

  *solve(methodName: MethodName = 'dual-simplex'): Generator<Pivot, Solution, void> {
    const method = METHODS[methodName];
    const { constraints } = this;
    const ending = yield* method(constraints, this.basis, this.target);
    if (ending === 'optimal') return this.optimum();
    if (!('direction' in ending)) return this.infeasibility(ending);
    this.basis = firstBasis(constraints, this.basis.ids);
    const check = yield* method(constraints, this.basis, feasibilityTarget(constraints, this.basis));
    if (check !== 'optimal' && 'weights' in check) return this.infeasibility(check);
    return {
      status: 'unbounded',
      direction: primitive(ending.direction)
        .slice(1)
        .map((entry) => new Rational(entry)),
    };
  }

  /** The weights of inequalities as multipliers of the rows as written. */
  private multipliers(ids: readonly number[], weights: Vector, denominator: bigint): Multiplier[] {
    const { rows, sources, firstNegated } = this.inequalities;
    const all = ids.flatMap((id, at) => {
      if (id < 0) return [];
      const weight = weights[at] * rows.denominator(id);
      return { row: sources[id], value: new Rational(id < firstNegated ? weight : -weight, denominator) };
    });
    return all.sort((first, second) => first.row - second.row);
  }

  private optimum(): Solution {
    const { basis, target } = this;
    const [scale, ...point] = basis.edges[0];
    const denominator = (this.sense === 'maximize' ? 1n : -1n) * basis.determinant * this.denominator;
    return {
      status: 'optimal',
      value: new Rational(-dot(target, basis.edges[0]), denominator),
      point: point.map((entry) => new Rational(entry, scale)),
      multipliers: this.multipliers(basis.ids, basis.express(target), denominator),
    };
  }

  private infeasibility({ id, weights }: Blocked): Solution {
    const { ids, determinant } = this.basis;
    const multipliers = this.multipliers([...ids, id], [...negate(weights), determinant], determinant);
    return { status: 'infeasible', multipliers: multipliers.filter(({ value }) => value.numerator !== 0n) };
  }
}
