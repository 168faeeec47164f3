// A linear program within a tolerance. Loosening the rows gains at most their multipliers times the loosening, so an
// exact answer with moderate multipliers stands. Only one that hangs on noise is worked out again in the frame.
import { combination, fit } from '../algebra/linear/axes.js';
import { addMultiple, lengthOf, unitDoubles, unitOf } from '../algebra/linear/doubles.js';
import { exactProduct } from '../algebra/linear/vectors.js';
import { approximate, integerMultiple } from '../algebra/numbers/approximate.js';
import { Rational, overCommonDenominator } from '../algebra/numbers/rational.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import type { Objective, Solution } from '../algebra/program.js';
import type { System } from '../algebra/system.js';
import { type Merge, largerMerge } from '../check/merge.js';
import { withEngine } from '../lp/solve.js';
import { type Work, quietly, range } from '../runtime/steps.js';
import { exactResidual, frameRow, frameVector, mergeOf } from './frame/allowance.js';
import { Chart, type FrameData, reachOf } from './frame/frame.js';
import { toHalfspace } from './frame/hull.js';
import { roundedPoint, systemOfDoubles } from './frame/rounded-program.js';
import { roundedRational } from './listing/tolerant-tester.js';

export function* solveInFrame(system: System, objective: Objective, frame: FrameData): Work<Solution> {
  const { rows, linearity } = system;
  const chart = new Chart(frame, 'H');
  const back = new Chart(frame, 'V');
  const side = objective.sense === 'maximize' ? -1 : 1;
  const stated = new RowTable(rows.width);
  stated.appendRationals(objective.coefficients);
  const cost = chart.whole(stated, 0).map((entry, j) => (j === 0 ? 0 : side * entry));
  const leave = (coordinates: Float64Array): Rational[] => {
    const table = new RowTable(rows.width);
    back.leave(back.turnBack(coordinates), table);
    return table.rationals(0);
  };
  const line = chart.nullPlaces.find((place) => Math.abs(cost[place]) > frame.tolerance * lengthOf(cost));
  if (line !== undefined)
    return {
      status: 'unbounded',
      direction: leave(unitDoubles(rows.width, line).map((entry) => -entry * Math.sign(cost[line]))).slice(1),
    };

  const ids = range(rows.count).filter((id) => !frame.tightRows.has(id));
  const directions = ids.map((id) => chart.direction(rows, id));
  const rise = unitOf(combination(chart.width, directions, range(ids.length).fill(1)).fill(0, 0, 1));
  // A slope within the tolerance leads nowhere, so each is raised by that much.
  // A far part that is bounded makes even a tiny slope count, so the raise is spread over its reach.
  const reach = reachOf(frame);
  const raise = Math.max(frame.tolerance / 10 / reach, 64 * Number.EPSILON);
  const tilted = rise.map((entry, j) => cost[j] + raise * lengthOf(cost) * entry);
  const proof = yield* quietly(
    withEngine(systemOfDoubles(chart.width, directions), (engine) =>
      engine.minimize(integerMultiple(tilted)),
    ),
  );
  if (proof.status === 'ray')
    return {
      status: 'unbounded',
      direction: leave(toHalfspace(0, approximate(proof.direction)).normal).slice(1),
    };
  if (proof.status === 'infeasible') throw new Error('a frame has no point');
  const inside = Float64Array.of(1, ...roundedPoint(proof.point));
  if (frame.tolerance * lengthOf(inside) > reach)
    return { status: 'unbounded', direction: leave(toHalfspace(0, inside.fill(0, 0, 1)).normal).slice(1) };

  const basic = proof.weights.ids.flatMap((place) => ids[place] ?? []);
  const slopeOf = (id: number): Float64Array => chart.whole(rows, id).fill(0, 0, 1);
  const weights = fit(
    basic.map((id) => slopeOf(id).subarray(0, chart.width)),
    cost.subarray(0, chart.width),
    0,
  ).map((weight) => Math.max(0, weight));
  addMultiple(cost, -1, combination(rows.width, basic.map(slopeOf), weights));
  // What is left of the cost lies across the equations; a second program picks halves of them with the right signs.
  const halves = [...frame.tightRows].flatMap((id) =>
    (linearity.has(id) ? [1, -1] : [1]).map((sign) => ({
      id,
      sign,
      normal: Float64Array.from(chart.tightPlaces, (place) => sign * slopeOf(id)[place]),
    })),
  );
  const across = Float64Array.from(chart.tightPlaces, (place) => cost[place]);
  const thick = systemOfDoubles(
    across.length + 1,
    halves.map(({ normal }) => Float64Array.of(lengthOf(normal), ...normal)),
  );
  const second = yield* quietly(
    withEngine(thick, (engine) => engine.minimize(integerMultiple([0, ...across]))),
  );
  const used = second.status === 'optimal' ? second.weights.ids.flatMap((place) => halves[place] ?? []) : [];
  const rest = fit(
    used.map(({ normal }) => normal),
    across,
    0,
  );
  const multipliers = [
    ...basic.map((row, at) => ({ row, weight: weights[at] })),
    ...used.map(({ id, sign }, at) => ({ row: id, weight: sign * Math.max(0, rest[at]) })),
  ];
  const point = leave(inside);
  return {
    status: 'optimal',
    value: exactProduct(objective.coefficients, point),
    point: point.slice(1),
    multipliers: multipliers
      .sort((a, b) => a.row - b.row)
      .map(({ row, weight }) => ({ row, value: roundedRational(-side * weight) })),
  };
}

/** What it took to change the exact answer: the row that the new point or direction violates most. */
export function worstViolation(
  { rows, linearity }: System,
  frame: FrameData,
  solution: Solution,
): Merge | undefined {
  if (solution.status === 'infeasible') return undefined;
  const vector =
    solution.status === 'optimal'
      ? [new Rational(1n), ...solution.point]
      : [new Rational(0n), ...solution.direction];
  const chart = new Chart(frame, 'H');
  const place = frameVector(new Chart(frame, 'V'), overCommonDenominator(vector).integers);
  const held = new Set(solution.status === 'optimal' ? solution.multipliers.map(({ row }) => row) : []);
  return range(rows.count).reduce<Merge | undefined>((worst, id) => {
    const row = frameRow(chart, rows, id);
    const residual = exactResidual(row, place);
    const counts =
      row.coordinateScale > 0 && (residual < 0 || (residual > 0 && (linearity.has(id) || held.has(id))));
    return counts ? largerMerge(worst, mergeOf(id, residual, row, place)) : worst;
  }, undefined);
}
