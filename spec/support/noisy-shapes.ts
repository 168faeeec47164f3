// Integer polytopes and their copies as users' programs write them: turned, in other units, and rounded.
import { convertWhole } from '../../lib/conversion/convert.js';
import { parseProblem } from '../../lib/formats/problem.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { type Dice, cddText } from './inputs.js';
import { disguiser } from './twins.js';

export const FORMATS = {
  doubles: (entry: number) => `${entry}`,
  'twelve digits': (entry: number) => entry.toPrecision(12),
  singles: (entry: number) => Math.fround(entry).toPrecision(9),
  'six decimals': (entry: number) => entry.toFixed(6),
};
export type Format = keyof typeof FORMATS;

export const systemFrom = (kind: 'H' | 'V', rows: (number | string | bigint)[][]) =>
  parseProblem(cddText(kind, rows, '', 'real'), 'shape').system;

/** A small degenerate polytope, raised by pyramids to the given dimension. */
export function latticeShape(dice: Dice, dimension: number) {
  const base = Math.min(dimension, dice.between(2, 4));
  const simplex = range(base + 1).map((corner) => range(base).map((j) => 2 * Number(j === corner)));
  const drawn = range(dice.between(2, 10)).map(() => range(base).map(() => dice.between(0, 2)));
  const apexes = range(dimension - base).map((apex) =>
    range(dimension).map((j) => 2 * Number(j === base + apex)),
  );
  const points = [
    ...[...simplex, ...drawn].map((point) => range(dimension).map((j) => point[j] ?? 0)),
    ...apexes,
  ].map((point) => [1, ...point]);
  const facets = finish(convertWhole(systemFrom('V', points)))
    .system.rows.toIntegerRows()
    .map((row) => row.map(Number));
  return { points, facets };
}

/** Writes rows turned and moved, and then with each axis in a unit of up to this many powers of ten. */
export function writer(dice: Dice, dimension: number, format: Format, units = 0) {
  const map = disguiser(dimension, { seed: dice.between(1, 1e6), stretch: 0, distance: 0, units }, false);
  return (kind: 'H' | 'V', rows: number[][]) =>
    rows.map((row) => {
      const length = kind === 'H' ? Math.hypot(...row.slice(1)) || 1 : 1;
      return map(kind, row).map((entry) => FORMATS[format](entry / length));
    });
}
