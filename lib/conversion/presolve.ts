// What linear programs can tell about a cone before any ray is made. All entrants of a race share the answers.
import { sparseDot, toSparse } from '../algebra/linear/modular.js';
import { type Vector, primitive } from '../algebra/linear/vectors.js';
import { shuffle } from '../algebra/numbers/random.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import { ImplicationTester } from '../lp/redundancy/implication.js';
import { MultipleIndex } from '../lp/redundancy/multiples.js';
import { PAUSE, type Work, disposing } from '../runtime/steps.js';
import type { Bidding } from './bids.js';
import { type ConeProblem, findFirstCone } from './double-description/cone-problem.js';
import { findHiddenEquations } from './hidden-equations.js';

/** Finding the redundant rows takes a linear program for each, so a sample must show that a good part are. */
const SAMPLE_ROWS = 16;
const LEAST_REDUNDANT_IN_SAMPLE = 2;
const WORK_PER_EXACT_ENTRY = 30;

export class Presolve {
  private hidden?: readonly number[];

  constructor(private readonly problem: ConeProblem) {}

  /** The work of `hiddenEquations`, which each entrant counts, so that none depends on who came first. */
  get workOfEquations(): number {
    const { count, width } = this.problem.rows;
    return this.hasOnlyPoints() ? 0 : 2e7 + 1000 * count * width + 30 * width ** 3;
  }

  /** Among all the rows, the strict ones too. */
  *hiddenEquations(): Work<readonly number[]> {
    const { problem } = this;
    if (this.hasOnlyPoints()) return [];
    return (this.hidden ??= yield* findHiddenEquations({ ...problem, order: problem.basisOrder }));
  }

  /** The row 1 >= 0 is then positive on all of them. */
  private hasOnlyPoints(): boolean {
    const { rows, equations, basisOrder } = this.problem;
    return equations.length === 0 && basisOrder.every((row) => rows.leadingSign(row) > 0);
  }
}

/** The work of testing one row for redundancy. */
function workOfTest({ rows: { count, width }, equations }: ConeProblem): number {
  const dimension = Math.max(1, width - equations.length);
  return 200 * dimension ** 2 + (count * dimension) / 4;
}

/** The values of the rows to add on the rays of the first cone: their coordinates in the null space of the equations. */
function* inNullSpace(problem: ConeProblem): Work<RowTable> {
  const rays = (yield* findFirstCone(problem)).rays.map(toSparse);
  const valuesOf = (row: Vector): Vector => primitive(rays.map((ray) => sparseDot(ray, row)));
  return RowTable.of(rays.length, problem.rows.select(problem.order).toIntegerRows().map(valuesOf));
}

/** Some rows that follow from the others. Added early, such a row makes rays that a later row throws away. */
export function* findManyRedundantRows(problem: ConeProblem, bidding: Bidding): Work<number[]> {
  const { rows, equations, order } = problem;
  const table = equations.length > 0 ? yield* inNullSpace(problem) : rows.select(order);
  if (table.width === 0) return [];
  // In the null space many rows are multiples of each other, which takes no test.
  const index = new MultipleIndex(table);
  const distinct: number[] = [];
  const repeated: number[] = [];
  for (let place = 0; place < table.count; place++) {
    if (equations.length > 0 && index.find(table, place) >= 0) repeated.push(order[place]);
    else distinct.push(place);
    if (equations.length > 0) index.add(place);
  }
  const work = workOfTest(problem);
  const workPerExactStep = WORK_PER_EXACT_ENTRY * table.count * table.width;
  const workBefore = bidding.work;
  return yield* disposing(new ImplicationTester(table), function* (tester) {
    const dropped: number[] = [];
    for (const place of distinct) tester.activate(place, false);
    for (const [tested, place] of shuffle(distinct, 1).entries()) {
      if (tested === SAMPLE_ROWS && dropped.length < LEAST_REDUNDANT_IN_SAMPLE) return repeated;
      // The conversion that follows is unknown, so the tests that are done stand in for it.
      const pace = (bidding.work - workBefore) / tested;
      const prospects = tested < SAMPLE_ROWS ? {} : { outlook: pace * distinct.length };
      yield* bidding.spend(work, prospects);
      tester.deactivate(place);
      const test = bidding.meter(tester.impliesInSteps(table, place), workPerExactStep, prospects);
      if (yield* test) dropped.push(order[place]);
      else tester.activate(place);
      yield PAUSE;
    }
    return [...repeated, ...dropped];
  });
}
