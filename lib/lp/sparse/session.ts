// Many linear programs over one sparse model. Doubles search for a basis, that one basis is solved exactly, and the
// prover decides. Where it refuses, the faults are magnified and the search goes on; in the end exact pivots take over.
import type { Vector } from '../../algebra/linear/vectors.js';
import { seededRandom } from '../../algebra/numbers/random.js';
import type { SparseSystem } from '../../algebra/sparse-system.js';
import { relay } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { Pivot } from '../tableau/dual-simplex.js';
import { BasisSolver } from './basis-solver.js';
import { endAt } from './certificates.js';
import type { Snapshot } from './dictionary.js';
import { ExactSimplex } from './exact-simplex.js';
import { FloatingSearch } from './floating-search.js';
import { type Bounds, PresolvedModel, type Target } from './presolve.js';
import type { Claim } from './primal-simplex.js';
import { type Answer, type Ending, Prover, type Question } from './prover.js';
import { AT_LOWER, AT_UPPER, BASIC, FREE, countFree } from './status.js';

export type Pivoting<Result> = Generator<Pivot, Result, void>;

/** A basis and the lengths of its edges, as plain data. */
export type Start = Pick<Snapshot, 'status' | 'lengths'>;

/** The part of the columns that a random cost has. */
const DENSITY_OF_COSTS = 0.1;

export const NO_TARGET: Target = { constant: 0n, columns: [], values: [], factor: 1n, steps: [] };

export class Session {
  readonly model: PresolvedModel;
  readonly bounds: Bounds;
  /** How often doubles alone did not lead to a proof. */
  readonly fallbacks = { refinements: 0, exactPivots: 0 };
  /** The vertices at which tests begin. */
  starts: Snapshot[] = [];
  private readonly search: FloatingSearch;
  private readonly prover: Prover;
  private readonly isActive: Uint8Array;
  /** The variables whose ends cross. */
  private readonly crossed = new Set<number>();

  /** @param lasting the equations that will not be switched off */
  constructor(system: SparseSystem, lasting: Iterable<number> = system.linearity) {
    const { lowerEnds, upperEnds } = (this.model = new PresolvedModel(system, lasting));
    this.isActive = new Uint8Array(system.rows.length).fill(1);
    this.bounds = { lower: lowerEnds.map(([end]) => end), upper: upperEnds.map(([end]) => end) };
    this.search = new FloatingSearch(this.model, this.bounds);
    this.prover = new Prover(this.model, this.bounds);
    lowerEnds.forEach((_, variable) => this.noteCrossing(variable));
  }

  /** If a row comes back that was off at the last `settle`, call that again before the next question. */
  setActive(id: number, isActive: boolean): void {
    const { model, bounds } = this;
    const variable = model.variableOf[id];
    this.isActive[id] = Number(isActive);
    bounds.lower[variable] = model.lowerEnds[variable].find((end) => this.isActive[end.id]);
    bounds.upper[variable] = model.upperEnds[variable].find((end) => this.isActive[end.id]);
    this.search.loadBounds(variable);
    this.noteCrossing(variable);
  }

  /**
   * Finds the vertex from which a `test` starts. Returns rows that contradict each other, if there is no point.
   * @param hints the starts of another session on the same rows
   */
  *settle(hints: readonly Start[] = []): Pivoting<number[] | undefined> {
    const { prover } = this;
    const { dictionary, simplex } = this.search;
    prover.hasPoint = false;
    prover.leastLineCount = 0;
    dictionary.load(hints[0]?.status ?? dictionary.status);
    const answer = yield* this.minimize(NO_TARGET);
    if (answer.status === 'infeasible') return answer.ids;
    prover.hasPoint = true;
    for (let position = 0; position < dictionary.head.length; position++)
      if (simplex.dropFixed(position)) yield this.pivotOf(simplex);
    prover.countLines(dictionary.status);
    this.moveStart();
    if (hints.length > 0)
      this.starts = hints.map(({ status, lengths }) => {
        dictionary.lengths.set(lengths);
        dictionary.load(status);
        return dictionary.save();
      });
    return undefined;
  }

  /**
   * After `settle`: adds starts that are best for random costs, while the work allows. A test begins at the one that is
   * best for its target, which halves its pivots.
   */
  *spreadStarts(count: number): Pivoting<void> {
    const { simplex } = this.search;
    const { columnCount, constraints, variableCount } = this.model;
    const random = seededRandom(1);
    let pivotsLeft = THRESHOLDS.mostWorkForStarts / (constraints.integers.length + variableCount);
    while (this.starts.length < count && pivotsLeft > 0) {
      simplex.cost.fill(0);
      for (let column = 0; column < columnCount; column++)
        if (random() < DENSITY_OF_COSTS) simplex.cost[column] = 2 * random() - 1;
      for (let claim: Claim | undefined = 'unbounded'; claim === 'unbounded' && pivotsLeft-- > 0;) {
        const ending = yield* relay(this.searchBasis(-Infinity), (pivot) => (pivotsLeft--, [pivot]));
        claim = ending?.claim;
        if (ending && claim === 'unbounded') simplex.ignoreRay(ending.entering);
      }
      this.starts.push(this.saveBasis());
    }
  }

  /** Later tests start from the present basis. */
  moveStart(): void {
    this.starts = [this.saveBasis()];
  }

  /** Whether the start holds the variable that the row ends. */
  startHolds(id: number): boolean {
    return this.starts[0].status[this.model.variableOf[id]] !== BASIC;
  }

  /**
   * After `settle`: whether the target can be negative. The answer depends only on the target, the active rows and the starts.
   * @param dropped a row that has been switched off since the start was set
   */
  test(target: Target, dropped?: number): Pivoting<Answer> {
    const { dictionary } = this.search;
    const start = this.search.bestStart(target, this.starts);
    dictionary.restore(start);
    if (dropped !== undefined && this.startHolds(dropped)) {
      const { lower, upper, values, status } = dictionary;
      const variable = this.model.variableOf[dropped];
      const value = values[variable];
      status[variable] = value === lower[variable] ? AT_LOWER : value === upper[variable] ? AT_UPPER : FREE;
    }
    return this.solve({ target, isTest: true, start: start.status });
  }

  /** Goes on from the last basis. */
  minimize(target: Target): Pivoting<Answer> {
    return this.solve({ target, isTest: false });
  }

  /** The point or the direction of an answer that has one, as a vector of the model. */
  vectorOf(answer: Answer): Vector {
    if (answer.status === 'ray') return this.model.restore(answer.direction, 0n);
    if (answer.status === 'infeasible' || !answer.point) throw new Error('the answer has no point');
    return this.model.restore(answer.point.numerators, answer.point.denominator);
  }

  private saveBasis(): Snapshot {
    const { dictionary } = this.search;
    if (!dictionary.isFresh) dictionary.refactor();
    dictionary.refresh();
    return dictionary.save();
  }

  private *solve(question: Question): Pivoting<Answer> {
    const { search, model, bounds, prover, crossed } = this;
    const { dictionary } = search;
    if (crossed.size > 0) return prover.proveCrossing(Math.min(...crossed));
    search.loadTarget(question.target);
    let ending = yield* this.searchBasis(question.isTest ? search.goal : -Infinity);
    let answer = ending && prover.prove(ending, question, dictionary.reducedCosts);
    if (answer) return answer;
    for (let round = 0; !answer && round < THRESHOLDS.mostRefinements; round++) {
      const solver = BasisSolver.of(model, dictionary.status);
      if (!solver) break;
      this.fallbacks.refinements++;
      search.magnify(solver.locate(bounds), solver.reducedCosts(question.target));
      ending = yield* this.searchBasis(-Infinity);
      answer = ending && prover.prove(ending, question);
    }
    const status = dictionary.status.slice();
    answer ??= yield* this.pivotExactly(status, question);
    search.loadAllBounds();
    dictionary.load(status);
    return answer;
  }

  /** Undefined if doubles get nowhere. */
  private *searchBasis(goal: number): Pivoting<Ending | undefined> {
    const { simplex, dictionary } = this.search;
    const { status } = dictionary;
    simplex.begin(goal);
    for (let patience = THRESHOLDS.mostPivotsPerVariable * (status.length + 50); patience > 0; patience--) {
      const claim = simplex.step();
      const { entering, direction, leaving } = simplex;
      if (!claim) yield this.pivotOf(simplex);
      else if (claim === 'infeasible' || !(yield* this.bindFree(claim === 'unbounded' ? entering : -1)))
        return { claim, status, entering, direction, leaving };
    }
    return undefined;
  }

  /** The rows of a witness must fix it, so only lines may be left free. Returns whether the basis has changed. */
  private *bindFree(spared: number): Pivoting<boolean> {
    const { simplex, dictionary } = this.search;
    const { status } = dictionary;
    let hasChanged = false;
    if (countFree(status) <= this.prover.leastLineCount) return false;
    for (let variable = 0; variable < status.length; variable++) {
      if (status[variable] !== FREE || variable === spared || !simplex.bindFree(variable)) continue;
      hasChanged = true;
      yield this.pivotOf(simplex);
    }
    return hasChanged;
  }

  private *pivotExactly(status: Int8Array, question: Question): Pivoting<Answer> {
    const simplex = new ExactSimplex(this.model, this.bounds, status, this.search.units);
    for (;;) {
      const claim = simplex.step(question.target, question.isTest);
      const { entering, direction, leaving, solver } = simplex;
      if (claim) {
        const ending = { claim, status, entering, direction, leaving };
        const answer = this.prover.proveWith(solver, ending, question);
        if (!answer) throw new Error('exact pivots ended without a proof');
        return answer;
      }
      this.fallbacks.exactPivots++;
      yield this.pivotOf(simplex, status);
    }
  }

  private noteCrossing(variable: number): void {
    const low = this.bounds.lower[variable];
    if (low && (this.bounds.upper[variable]?.value.compare(low.value) ?? 0) < 0) this.crossed.add(variable);
    else this.crossed.delete(variable);
  }

  /** A row enters the basis of rows as its variable leaves the basis of variables. */
  private pivotOf(
    { entering, direction, leaving }: Omit<Ending, 'claim' | 'status'>,
    status = this.search.dictionary.status,
  ): Pivot {
    const { bounds } = this;
    return {
      type: 'pivot',
      entered: endAt(bounds, status[leaving], leaving)?.id ?? -1,
      left: (direction > 0 ? bounds.lower : bounds.upper)[entering]?.id ?? -1,
    };
  }
}
