// Turns the basis at which a simplex method has ended into an answer, if the conditions of `certificates.ts` hold there.
import type { Fractions } from '../../algebra/linear/lifting.js';
import { sparseDot } from '../../algebra/linear/modular.js';
import { type Vector, negate } from '../../algebra/linear/vectors.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { BasisSolver } from './basis-solver.js';
import {
  type LowerBound,
  endAt,
  isFeasible,
  isRay,
  lowerBoundOf,
  passedEnd,
  valueAt,
} from './certificates.js';
import type { Bounds, PresolvedModel, Target } from './presolve.js';
import type { Claim } from './primal-simplex.js';
import { AT_LOWER, FREE, countFree } from './status.js';

/** A proven answer. `ids` are independent rows of the model, and vectors are those of the presolved model. */
export type Answer =
  /** The rows contradict each other, and the first has a part in that. */
  | { readonly status: 'infeasible'; readonly ids: number[] }
  /** The rows bound the target from below: by 0 in a test, and otherwise by its value at the point. */
  | { readonly status: 'bounded'; readonly ids: number[]; readonly point?: Fractions }
  /** The point, which the rows fix but for lines, is feasible, and the target is negative there. */
  | { readonly status: 'below'; readonly ids: number[]; readonly point: Fractions }
  /** The target falls along the direction, which lies on the rows, and there is a feasible point. */
  | { readonly status: 'ray'; readonly ids: number[]; readonly direction: Vector };

/** A test asks only whether the target can be negative. Any other question asks for its minimum. */
export interface Question {
  readonly target: Target;
  readonly isTest: boolean;
  /** The basis at which a test has begun. */
  readonly start?: Int8Array;
}

/** Where a simplex method has ended. */
export interface Ending {
  readonly claim: Claim;
  readonly status: Int8Array;
  readonly entering: number;
  readonly direction: number;
  readonly leaving: number;
}

export class Prover {
  /** What is proven for some rows holds for fewer rows too. */
  hasPoint = false;
  leastLineCount = 0;
  /** The exact points of the starts that a witness has needed so far. */
  private readonly origins = new WeakMap<Int8Array, Fractions | undefined>();

  constructor(
    private readonly model: PresolvedModel,
    private readonly bounds: Bounds,
  ) {}

  /** Takes note of the lines, if they are all that this basis leaves free. */
  countLines(status: Int8Array): void {
    const solver = status.includes(FREE) && BasisSolver.of(this.model, status);
    if (solver && this.hasOnlyLinesFree(solver)) this.leastLineCount = countFree(status);
  }

  /** @param hints rounded reduced costs. A sparse target has few, and is then proven on their rows alone. */
  prove(ending: Ending, question: Question, hints?: Float64Array): Answer | undefined {
    const { model } = this;
    const { target, isTest } = question;
    if (hints && isTest && ending.claim === 'optimal') {
      const partial = BasisSolver.of(model, ending.status, { hints });
      const bound = partial && this.boundBy(partial, target);
      if (bound && bound.numerator >= 0n)
        return { status: 'bounded', ids: model.withEquationsUsed(bound.ids, target) };
    }
    const solver = BasisSolver.of(model, ending.status);
    return solver && this.proveWith(solver, ending, question);
  }

  proveWith(solver: BasisSolver, ending: Ending, question: Question): Answer | undefined {
    const { model, bounds } = this;
    const { target, isTest } = question;
    if (ending.claim === 'infeasible') return this.proveInfeasible(solver, ending.leaving);
    if (ending.claim === 'unbounded') return this.proveUnbounded(solver, ending, question);
    const bound = ending.claim === 'optimal' ? this.boundBy(solver, target) : undefined;
    const ids = bound && model.withEquationsUsed(bound.ids, target);
    if (isTest && bound && ids && bound.numerator >= 0n) return { status: 'bounded', ids };
    const origin = question.start && this.originAt(question.start);
    const point =
      (origin && solver.locateFrom(origin, bounds, THRESHOLDS.mostEdgesToWitness)) ?? solver.locate(bounds);
    if (!isFeasible(bounds, point)) return undefined;
    const value = valueAt(target, point);
    if (isTest)
      return value < 0n && this.hasOnlyLinesFree(solver)
        ? { status: 'below', point, ids: this.heldRows(solver) }
        : undefined;
    return bound && ids && value * bound.denominator === bound.numerator * point.denominator
      ? { status: 'bounded', point, ids }
      : undefined;
  }

  /** For a variable whose ends cross. A constraint without coefficients is zero, so one of its ends is false by itself. */
  proveCrossing(variable: number): Answer {
    const { model, bounds } = this;
    const ends = [bounds.lower[variable], bounds.upper[variable]].flatMap((end) => end ?? []);
    const isConstant = model.targetOfVariable(variable, 1).columns.length === 0;
    const kept = isConstant ? [ends[ends[0].value.numerator > 0n ? 0 : 1]] : ends;
    return { status: 'infeasible', ids: model.withEquationsUsed(kept.map(({ id }) => id)) };
  }

  /** Any point will do as an origin, and one near the witness saves work. */
  private originAt(start: Int8Array): Fractions | undefined {
    if (!this.origins.has(start))
      this.origins.set(start, BasisSolver.of(this.model, start)?.locate(this.bounds));
    return this.origins.get(start);
  }

  private proveUnbounded(solver: BasisSolver, ending: Ending, question: Question): Answer | undefined {
    const { bounds } = this;
    const direction = solver.edge(ending.entering, ending.direction);
    const isProven =
      sparseDot(question.target, direction) < 0n &&
      isRay(bounds, direction) &&
      (this.hasPoint || isFeasible(bounds, solver.locate(bounds))) &&
      (!question.isTest || this.hasOnlyLinesFree(solver, ending.entering));
    return isProven ? { status: 'ray', direction, ids: this.heldRows(solver, ending.entering) } : undefined;
  }

  /** The other rows keep the variable from reaching one of its ends. */
  private proveInfeasible(solver: BasisSolver, variable: number): Answer | undefined {
    const { model, bounds } = this;
    const side = passedEnd(bounds, solver.locate(bounds), variable);
    const end = endAt(bounds, side, variable);
    if (!end) return undefined;
    const bound = this.boundBy(solver, model.targetOfVariable(variable, side === AT_LOWER ? -1 : 1));
    const { numerator, denominator } = end.value;
    return bound && bound.numerator * denominator > -BigInt(side) * numerator * bound.denominator
      ? { status: 'infeasible', ids: model.withEquationsUsed([end.id, ...bound.ids]) }
      : undefined;
  }

  private boundBy(solver: BasisSolver, target: Target): LowerBound | undefined {
    return lowerBoundOf(this.bounds, solver.status, target, solver.reducedCosts(target));
  }

  /** A regular basis leaves at least as many variables free as there are lines. */
  private hasOnlyLinesFree(solver: BasisSolver, spared = -1): boolean {
    const isLine = (edge: Vector): boolean => isRay(this.bounds, edge) && isRay(this.bounds, negate(edge));
    return (
      countFree(solver.status) <= this.leastLineCount ||
      solver.status.every(
        (own, variable) => own !== FREE || variable === spared || isLine(solver.edge(variable, 1)),
      )
    );
  }

  private heldRows({ status }: BasisSolver, spared = -1): number[] {
    const ids: number[] = [];
    for (let variable = 0; variable < status.length; variable++) {
      const end = endAt(this.bounds, status[variable], variable);
      if (end && variable !== spared) ids.push(end.id);
    }
    return this.model.withAllEquations(ids);
  }
}
