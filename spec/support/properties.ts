import fc from 'fast-check';

import { primitive } from '../../lib/algebra/linear/vectors.js';
import { type System, splitRows } from '../../lib/algebra/system.js';
import { toSystem } from '../../lib/api/descriptions.js';
import {
  type ShapeOptions,
  cones,
  degeneratePolytopes,
  flatPolytopes,
  generatorSets,
  inequalitySystems,
  polytopes,
} from '../../lib/api/testing/index.js';
import { Rational } from '../../lib/index.js';
import { THRESHOLDS } from '../../lib/runtime/thresholds.js';
import { REGIMES } from './thresholds.js';

// SEED and RUNS search further than the quick, fixed run.
const seed = Number(process.env.SEED ?? 20261221);
const factor = Number(process.env.RUNS ?? 1);

/** Runs the property with the usual thresholds, and for a part of the runs with all of them low and all of them high. */
export async function check<Values>(property: fc.IRawProperty<Values>, runs = 150, regimes = REGIMES) {
  const usual = { ...THRESHOLDS };
  for (const [regime, changes] of Object.entries(regimes)) {
    const numRuns = Math.ceil(runs * factor * { usual: 1, low: 0.3, high: 0.1 }[regime]);
    try {
      Object.assign(THRESHOLDS, changes);
      await fc.assert(property, { seed, includeErrorInReport: true, numRuns });
    } catch (error) {
      throw new Error(`With the ${regime} thresholds: ${error.message}`, { cause: error });
    } finally {
      Object.assign(THRESHOLDS, usual);
    }
  }
}

export const anyGenerators = (options?: ShapeOptions) =>
  fc.oneof(
    polytopes(options),
    degeneratePolytopes(options),
    flatPolytopes(options),
    cones(options),
    generatorSets(options),
  );

export const hSystems = (options?: ShapeOptions) =>
  inequalitySystems(options).map((lists) => toSystem('H', lists));
export const vSystems = (options?: ShapeOptions) =>
  anyGenerators(options).map((lists) => toSystem('V', lists));
export const anySystems = (options?: ShapeOptions) => fc.oneof(hSystems(options), vSystems(options));

/** The rows as a set, blind to their order and scale. */
export function rowSet(system: System) {
  const { ordinary, linear } = splitRows(system);
  return [
    ...linear.map((row) => `linear ${primitive(row).join(' ')}`),
    ...ordinary.map((row) => primitive(row).join(' ')),
  ].sort();
}

export const rational = (value: bigint | number) => new Rational(BigInt(value));

export function valueAt(row: readonly (Rational | bigint)[], point: readonly Rational[], constant = 1) {
  const entries = row.map((entry) => (entry instanceof Rational ? entry : rational(entry)));
  return point.reduce(
    (sum, entry, j) => sum.add(entry.multiply(entries[j + 1])),
    entries[0].multiply(rational(constant)),
  );
}

export function* subsets<Item>(items: readonly Item[], size: number, from = 0): Generator<Item[]> {
  if (size === 0) return yield [];
  for (let at = from; at < items.length; at++)
    for (const rest of subsets(items, size - 1, at + 1)) yield [items[at], ...rest];
}
