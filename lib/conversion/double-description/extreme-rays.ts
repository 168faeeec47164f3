import type { Vector } from '../../algebra/linear/vectors.js';
import type { SetFamily } from '../../algebra/sets/set-family.js';
import type { Warning } from '../../runtime/steps.js';
import { incidenceByRow } from './cone-incidence.js';
import { type ConeProblem, findFirstCone } from './cone-problem.js';
import { Enumeration, type EnumerationSettings, type EnumerationStep } from './enumeration.js';

export interface RaySettings extends EnumerationSettings {
  readonly wantsIncidence?: boolean;
}

/** A basis of the cone's lines comes before any ray. */
export type RayStep =
  EnumerationStep | Warning | { readonly type: 'lines'; readonly lines: readonly Vector[] };

function hasDegeneratePoint({ cone, first, problem }: Enumeration): boolean {
  const infinity = problem.findsPoints ? problem.rows.count - 1 : -1;
  const isPoint = (ray: number): boolean =>
    infinity < 0 || problem.equations.includes(infinity) || cone.side(ray, infinity) > 0;
  return cone.liveRays().some((ray) => cone.zeros(ray).length >= first.rays.length && isPoint(ray));
}

/** The lines and extreme rays of a cone, exactly. On request it returns, for each row, the rays on it. */
export function* extremeRays(
  problem: ConeProblem,
  settings: RaySettings,
): Generator<RayStep, SetFamily | undefined, void> {
  const first = yield* findFirstCone(problem);
  yield { type: 'lines', lines: first.lines };
  const enumeration = new Enumeration(problem, first, settings);
  try {
    yield* enumeration.run();
    if (settings.assumesNondegenerate && hasDegeneratePoint(enumeration)) {
      yield {
        type: 'warning',
        message: 'the input is degenerate in spite of "nondegenerate"; the full test was used where needed',
      };
    }
    return settings.wantsIncidence ? yield* incidenceByRow(enumeration.cone, problem.equations) : undefined;
  } finally {
    enumeration.dispose();
  }
}
