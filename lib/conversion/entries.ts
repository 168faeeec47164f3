// The ways of doing a conversion that enter its race.
import { RowTable } from '../algebra/numbers/row-table.js';
import { lengthFactorOf } from './bids.js';
import { byDoubleDescription } from './by-double-description.js';
import { byFactors, mayBeProduct } from './by-factors.js';
import { byReverseSearch } from './by-reverse-search.js';
import { bySymmetry } from './by-symmetry.js';
import type { ConeProblem } from './double-description/cone-problem.js';
import type { ConeMethod, FindRays, MethodSettings, Plan } from './method.js';
import { Presolve } from './presolve.js';
import { MOST_POINTS } from './symmetry/permutations.js';

export interface Entry {
  /** A checkpoint knows it by this. */
  readonly name: string;
  readonly method: ConeMethod;
  readonly plan: Plan;
  /** The work that it takes to get to its first bid. */
  readonly stake: number;
  /** Whether it holds all the rays of the result at once. */
  readonly holdsRays?: boolean;
}

/** Each method first runs code that is still to be compiled, and reads every entry of the input as a long integer. */
const WORK_TO_START = { 'double-description': 2e6, 'reverse-search': 1e7, symmetry: 4e7 };
const WORK_PER_ENTRY = { 'double-description': 200, 'reverse-search': 2000, symmetry: 2000 };

export function firstPlan(width: number, { method = 'auto', shard }: MethodSettings): Plan {
  return {
    method: shard ? 'reverse-search' : method === 'auto' ? 'double-description' : method,
    earlier: new RowTable(width),
    work: 0,
  };
}

/**
 * The leader comes first.
 * @param findRays for the parts into which a method divides the problem
 */
export function entriesOf(problem: ConeProblem, settings: MethodSettings, findRays: FindRays): Entry[] {
  const { count, width } = problem.rows;
  const first = firstPlan(width, settings);
  const lengthFactor = lengthFactorOf(problem.rows);
  const presolve = new Presolve(problem);
  // A strict row is never added, so the cone of the others is not the polyhedron's and says nothing about it.
  const isOpen = first.method === 'double-description' && problem.strictRows.length === 0;
  const mayReorder = isOpen && !settings.keepsOrder;
  const mayTurn = isOpen && (settings.method ?? 'auto') === 'auto';
  // Incidence needs the whole result in memory by any method.
  const maySearch = mayTurn && !settings.wantsIncidence;
  const methods: Record<Plan['method'], ConeMethod> = {
    'double-description': (cone, plan, own) => byDoubleDescription(cone, plan, own, presolve, maySearch),
    'reverse-search': (cone, plan, own) => byReverseSearch(cone, plan, own, presolve),
    symmetry: bySymmetry,
  };
  const entry = (name: string, changes: Partial<Plan> = {}): Entry => {
    const plan = { ...first, ...changes };
    return {
      name,
      method: methods[plan.method],
      plan,
      stake: WORK_TO_START[plan.method] + WORK_PER_ENTRY[plan.method] * count * width * lengthFactor,
      holdsRays: plan.method === 'double-description',
    };
  };
  const isSorted = problem.order.every((row, place) => place < 2 || problem.order[place - 1] < row);
  const entries = [
    entry('first'),
    mayTurn &&
      mayBeProduct(problem) && {
        ...entry('factors'),
        method: ((cone, _, own) => byFactors(cone, own, findRays)) satisfies ConeMethod,
        holdsRays: false,
      },
    maySearch && entry('reverse-search', { method: 'reverse-search' }),
    mayTurn && count <= MOST_POINTS && entry('symmetry', { method: 'symmetry' }),
    isOpen && entry('presolved', { presolves: true }),
    mayReorder && entry('maxcutoff', { order: 'maxcutoff' }),
    mayReorder && !isSorted && entry('minindex', { order: 'minindex' }),
  ];
  // An earlier release does not say who led, and had left the double description method for good.
  const saved = settings.journal?.saved?.plan;
  if (!saved) return entries.filter((own) => own !== false);
  const leader = entry(saved.leader ?? 'first', saved);
  const isStillIn = ({ name }: Entry): boolean =>
    name !== leader.name &&
    (saved.standings ? name in saved.standings : saved.method === 'double-description');
  return [leader, ...entries.filter((own) => own !== false).filter(isStillIn)];
}
