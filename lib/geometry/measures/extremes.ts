import { lengthOf, product } from '../../algebra/linear/doubles.js';
import { type Vector, dot, exactProduct, unitVector } from '../../algebra/linear/vectors.js';
import { approximate } from '../../algebra/numbers/approximate.js';
import { Rational } from '../../algebra/numbers/rational.js';
import type { Objective } from '../../algebra/program.js';
import { type System, withApex } from '../../algebra/system.js';
import { toInequalities } from '../../lp/inequalities.js';
import { costOf, unboundedAlong } from '../../lp/solution.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import { coordinatesOf } from '../faces/face-lattice.js';
import type { Methods } from '../methods.js';

/** A `Solution` without its multipliers. */
export type Extreme =
  | { readonly status: 'optimal'; readonly value: Rational; readonly point: readonly Rational[] }
  | { readonly status: 'unbounded'; readonly direction: readonly Rational[] }
  | { readonly status: 'infeasible' };

/** An objective over generators is a look at each of them. */
export function extremeGenerator(system: System, objective: Objective, tolerance = 0): Extreme {
  const { rows } = toInequalities(withApex(system), false);
  const cost = costOf(objective);
  const slopes = approximate(cost.slice(1));
  let best: { generator: Vector; value: bigint } | undefined;
  for (let index = 0; index < rows.count; index++) {
    const generator = rows.integers(index);
    const value = dot(cost, generator);
    if (generator[0] > 0n) {
      if (!best || value * best.generator[0] < best.value * generator[0]) best = { generator, value };
    } else if (value < 0n) {
      const direction = approximate(generator.slice(1));
      if (tolerance === 0 || -product(slopes, direction) > tolerance * lengthOf(slopes) * lengthOf(direction))
        return unboundedAlong(generator);
    }
  }
  if (!best) return { status: 'infeasible' };
  const point = coordinatesOf(best.generator);
  return {
    status: 'optimal',
    value: exactProduct(objective.coefficients, [new Rational(1n), ...point]),
    point,
  };
}

/** Where each of some affine functions is least. */
export function* findExtremes(
  system: System,
  functions: readonly (readonly Rational[])[],
  methods: Methods,
): Work<Extreme[]> {
  const objectives = functions.map((coefficients): Objective => ({ sense: 'minimize', coefficients }));
  if (system.representation === 'H') return yield* methods.solve(system, objectives);
  const extremes: Extreme[] = [];
  for (const objective of objectives) {
    extremes.push(extremeGenerator(system, objective, methods.tolerance));
    yield PAUSE;
  }
  return extremes;
}

/** For each coordinate, where it is least and where its negative is. */
export function findEnds(system: System, methods: Methods): Work<Extreme[]> {
  const { width } = system.rows;
  const functions = range(2 * width - 2).map((place) =>
    unitVector(width, 1 + (place >> 1)).map((entry) => new Rational(place % 2 ? -entry : entry)),
  );
  return findExtremes(system, functions, methods);
}
