import { raysOnRow } from '../dd/cone-incidence.js';
import type { ConeProblem, FirstCone } from '../dd/cone-problem.js';
import { Enumeration, type RaysStep } from '../dd/enumeration.js';
import {
  type ConeIncidence,
  type RaySettings,
  type RaySource,
  type RayStep,
  extremeRays,
  wantedRays,
} from '../dd/extreme-rays.js';
import { integerMultiple } from '../numbers/approximate.js';
import { RowTable } from '../numbers/row-table.js';
import { hasConsistentGraph } from '../relations/edge-graph.js';
import { SetFamily } from '../structures/set-family.js';
import { PAUSE, type Work } from '../steps.js';
import { Cancellation } from './cancellation.js';
import { withoutNoise } from './noise.js';
import { areFarFromOrigin } from './points.js';
import { TolerantBasis } from './tolerant-basis.js';

const TOO_NEAR = 'a sign is too near the tolerance to call';
const TOO_FAR = 'the polyhedron is too small, for its distance from the origin, to apply the tolerance';
const INCONSISTENT = 'the result within the tolerance failed its check';

function firstConeWithin(
  { rows, equations, basisOrder }: ConeProblem,
  cancellation: Cancellation,
): FirstCone {
  const basis = new TolerantBasis(rows, cancellation);
  const equationRank = equations.filter((row) => basis.insert(row)).length;
  const basisRows = basisOrder.filter((row) => basis.lines.length > 0 && basis.insert(row));
  return {
    lines: basis.lines.map(integerMultiple),
    rays: basis.edges.slice(equationRank).map(integerMultiple),
    basisRows,
  };
}

/** Measures every ray against every row afresh: each must be feasible and extreme, and their edges must close up. */
function* checkedIncidence(
  { cone, problem, first }: Enumeration,
  cancellation: Cancellation,
): Work<SetFamily | undefined> {
  cone.exports.useFlooding(false);
  const byRow = new SetFamily(cone.exports.liveRays.value);
  const isPartOfCone = new Set([...problem.equations, ...problem.order, ...first.basisRows]);
  for (let row = 0; row < problem.rows.count; row++) {
    const { incident, isViolated } = raysOnRow(cone, row);
    if (isViolated && isPartOfCone.has(row)) return undefined;
    byRow.add(isViolated ? [] : incident);
    yield PAUSE;
  }
  if (problem.equations.some((row) => byRow.size(row) < byRow.universe)) return undefined;
  const byRay = byRow.transpose();
  for (let ray = 0; ray < byRay.count; ray++) {
    const basis = new TolerantBasis(problem.rows, cancellation);
    for (const row of byRay.at(ray)) if (basis.lines.length > first.lines.length + 1) basis.insert(row);
    if (basis.lines.length > first.lines.length + 1) return undefined;
    yield PAUSE;
  }
  return (yield* hasConsistentGraph(byRay)) ? byRow : undefined;
}

/** Yields the rays only after their check. Otherwise it yields none, and returns why. */
function* attempt(
  exact: ConeProblem,
  settings: RaySettings,
  tolerance: number,
): Generator<RayStep, ConeIncidence | string, void> {
  if (!exact.findsPoints && areFarFromOrigin(exact.rows, tolerance)) return TOO_FAR;
  const cancellation = new Cancellation(tolerance);
  const problem = { ...exact, rows: withoutNoise(exact.rows, !exact.findsPoints, cancellation) };
  const first = firstConeWithin(problem, cancellation);
  if (cancellation.isDoubtful) return TOO_NEAR;
  const enumeration = new Enumeration(problem, first, { ...settings, resumeFrom: undefined }, tolerance);
  try {
    const isDoubtful = (): boolean =>
      cancellation.isDoubtful || enumeration.cone.exports.isDoubtful.value !== 0;
    const held: RaysStep[] = [];
    const found = new RowTable(problem.rows.width);
    for (const step of enumeration.run()) {
      if (isDoubtful()) return TOO_NEAR;
      if (step.type === 'rays') {
        held.push(step);
        found.appendAll(step.rows);
      } else yield step.type === 'iteration' ? { ...step, snapshot: undefined } : step;
    }
    if (problem.findsPoints && areFarFromOrigin(found, tolerance)) return TOO_FAR;
    const byRow = yield* checkedIncidence(enumeration, cancellation);
    const results = wantedRays(enumeration);
    if (isDoubtful()) return TOO_NEAR;
    if (!byRow) return INCONSISTENT;
    yield { type: 'lines', lines: first.lines };
    yield* held;
    return { byRow, results };
  } finally {
    enumeration.dispose();
  }
}

/** The extreme rays with signs taken within a tolerance; where that is not safe, exactly, with a warning. */
export function* tolerantRays(problem: ConeProblem, settings: RaySettings, tolerance: number): RaySource {
  let outcome = yield* attempt(problem, settings, tolerance);
  // How far the noise grows depends on the order, and the user's choice of order should not decide the result.
  if (typeof outcome === 'string' && problem.inDefaultOrder)
    outcome = yield* attempt(problem.inDefaultOrder(), settings, tolerance);
  if (typeof outcome !== 'string') return outcome;
  yield {
    type: 'warning',
    message: `${outcome}, so the result is computed exactly on the decimals as typed`,
  };
  return yield* extremeRays(problem, settings);
}
