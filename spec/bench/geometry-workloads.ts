// The inputs of the geometry benchmark, from a seed.
import { range } from '../../lib/runtime/steps.js';
import { Dice, cddText, cube } from '../support/inputs.js';
import { generateNetwork, networkText } from './network.js';

const table = (rows: readonly (readonly (number | string)[])[]) =>
  rows.map((row) => `${row.join(' ')}\n`).join('');
const orthant = (dimension: number) =>
  cube(dimension)
    .slice(0, dimension)
    .map((row) => row.with(0, 0));

/** The same integer points for us and for Normaliz, which wants the constant last. */
function latticeFiles(name: string, inequalities: number[][], equations: number[][] = []) {
  const block = (title: string, rows: number[][]) =>
    rows.length > 0
      ? `${title} ${rows.length}\n${table(rows.map(([constant, ...rest]) => [...rest, constant]))}`
      : '';
  const linearity =
    equations.length > 0
      ? `linearity ${equations.length} ${equations.map((_, at) => at + 1).join(' ')}\n`
      : '';
  return {
    [`${name}.ine`]: linearity + cddText('H', [...equations, ...inequalities]),
    [`${name}.in`]: `amb_space ${inequalities[0].length - 1}\n${block('inhom_inequalities', inequalities)}${block('inhom_equations', equations)}NumberLatticePoints\nProjection\n`,
  };
}

/** The lines of a square of cells: its rows and its columns. */
const linesOf = (side: number) =>
  range(side).flatMap((i) => [range(side).map((j) => i * side + j), range(side).map((j) => j * side + i)]);

const sums = (side: number, total: number, lines: number[][]) =>
  lines.map((line) => [total, ...range(side * side).map((cell) => -Number(line.includes(cell)))]);

function skewedSimplex(dice: Dice, dimension: number, size: number) {
  const rows = [...orthant(dimension), [size, ...range(dimension).map(() => -1)]];
  for (let shear = 0; shear < 6 * dimension; shear++) {
    const from = dice.between(0, dimension);
    const to = (from + dice.between(1, dimension)) % dimension;
    const times = dice.between(-3, 4);
    for (const row of rows) row[to + 1] += times * row[from + 1];
  }
  return rows;
}

export function geometryWorkloads(seed: number): Record<string, string> {
  const dice = new Dice(seed);
  const cloud = table(range(1e5).map(() => range(3).map(() => (dice.uniform() - 0.5).toPrecision(16))));
  const diagonals = [range(4).map((i) => 5 * i), range(4).map((i) => 3 * i + 3)];
  const tall = dice.halfspaces(200, 6, 1000);
  const solid = dice.halfspaces(60, 6, 1000);
  return {
    'network.lp': networkText(generateNetwork(dice, 70)),
    'rows.ine': cddText('H', tall),
    'queries.txt': table(range(1e5).map(() => range(6).map(() => dice.normal().toFixed(6)))),
    'solid.ine': cddText('H', solid),
    'flat.ine': `linearity 1 1\n${cddText('H', [[1, 1, 2, 3, 4, 5, 6, -1], ...solid.map((row) => [...row, 0])])}`,
    'sphere.ext': cddText('V', dice.spherePoints(20_000, 3, 1e6)),
    'cube.ine': cddText('H', cube(12)),
    'cloud.txt': cloud,
    'cloud.qhull': `3\n100000\n${cloud}`,
    ...latticeFiles('round', dice.halfspaces(40, 5, 11_000)),
    ...latticeFiles('skewed', skewedSimplex(dice, 6, 30)),
    ...latticeFiles('magic', orthant(16), sums(4, 14, [...linesOf(4), ...diagonals])),
  };
}
