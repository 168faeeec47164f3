import { RowTable } from '../algebra/numbers/row-table.js';
import { PAUSE, range, relay } from '../runtime/steps.js';
import { type Bid, Bidding } from './bids.js';
import type { ConeProblem } from './double-description/cone-problem.js';
import { findFactors } from './factors.js';
import type { EntrantSettings, FindRays, MethodRun, MethodStep } from './method.js';

export function mayBeProduct({ rows, equations, findsPoints, order }: ConeProblem): boolean {
  return !findsPoints && equations.length === 0 && order.every((row) => rows.leadingSign(row) > 0);
}

/**
 * The hull of a Cartesian product of sets of points. Its facets are those of each factor, made constant along the
 * others. Each factor is a face of the whole, so no method can do the whole with less.
 */
export function* byFactors(
  problem: ConeProblem,
  { workers }: EntrantSettings,
  findRays: FindRays,
): MethodRun {
  const bidding = new Bidding();
  const { width } = problem.rows;
  const factors = yield* findFactors(problem.rows.select(problem.order), bidding);
  if (!factors) return { withdraws: true };
  yield { type: 'pause', work: bidding.work, outlook: 0 } satisfies Bid as Bid;
  for (const factor of factors) {
    const others = factors.flatMap((other) => (other === factor ? [] : other.directions));
    const points = problem.rows.select(factor.points.map((place) => problem.order[place]));
    const order = range(points.count);
    const cone: ConeProblem = {
      ...problem,
      equations: others.map((_, place) => order.length + place),
      rows: RowTable.joined(width, [points, RowTable.of(width, others)]),
      basisOrder: order,
      order,
    };
    yield* relay(findRays(cone, { workers }), (step): MethodStep[] => [
      step.type === 'rays' || step.type === 'lines' ? step : PAUSE,
    ]);
  }
  return {};
}
