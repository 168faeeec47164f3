// Conversions up to symmetry, as parts of C: the time of the double description method on cut7, in the same run.
import { shuffle } from '../../lib/algebra/numbers/random.js';
import { range } from '../../lib/runtime/steps.js';
import { Workspace, body } from '../support/command.js';
import { cddText, crossPolytope, cube, cutVectors, pairsOf } from '../support/inputs.js';
import { ourCommand } from './race.js';
import { type Measurement, measure } from './timing.js';
import { metricRows } from './workloads.js';

const points = (rows: number[][], first = 1) =>
  cddText(
    'V',
    rows.map((row) => [first, ...row]),
  );

function permutationsOf(items: number[]): number[][] {
  return items.length === 0
    ? [[]]
    : items.flatMap((first, at) => permutationsOf(items.toSpliced(at, 1)).map((rest) => [first, ...rest]));
}

/** The deterministic strategies of parties with these numbers of two-valued settings, as correlators. */
export const bell = (...settings: number[]) =>
  points(
    settings
      .reduce(
        (rows, count) =>
          rows.flatMap((row) =>
            crossPolytope(count).map((signs) => row.flatMap((entry) => signs.map((sign) => entry * sign))),
          ),
        [[1]],
      )
      .map((row) => row.slice(1)),
  );

const tours = (nodes: number) =>
  points(
    permutationsOf(range(nodes - 1))
      .filter((order) => order[0] < order[nodes - 2])
      .map((order) => {
        const place = (node: number) => [...order, nodes - 1].indexOf(node);
        return pairsOf(nodes).map(([a, b]) => Number([1, nodes - 1].includes(Math.abs(place(a) - place(b)))));
      }),
  );

const e8Roots = () => [
  ...pairsOf(8).flatMap(([a, b]) =>
    crossPolytope(2).map(([, s, t]) => range(8).map((j) => (j === a ? 2 * s : j === b ? 2 * t : 0))),
  ),
  ...crossPolytope(8)
    .map((row) => row.slice(1))
    .filter((row) => row.reduce((product, sign) => product * sign) > 0),
];

/** The file, the published orbits and rows, and the most time in C. */
export const WORKLOADS: Record<string, [make: () => string, orbits: number, rows: number, most: number]> = {
  cut7: [() => points(cutVectors(7)), 11, 116764, 0.1],
  'hidden-cut7': [
    () =>
      points(
        shuffle(cutVectors(7), 1).map((row) =>
          row.map((entry, j) => entry + 2 * (row[j - 1] ?? 0) - (row[j - 3] ?? 0)),
        ),
      ),
    11,
    116764,
    0.1,
  ],
  cube40: [() => cddText('H', cube(40)), 1, 2 ** 40, 0.1],
  e8: [() => points(e8Roots()), 2, 19440, 0.1],
  birkhoff6: [
    () =>
      points(
        permutationsOf(range(6)).map((order) =>
          range(36).map((cell) => Number(order[Math.floor(cell / 6)] === cell % 6)),
        ),
      ),
    1,
    36,
    0.1,
  ],
  cutcone7: [() => points(cutVectors(7).slice(1), 0), 36, 38780, 0.2],
  bell222: [() => bell(2, 2, 2), 46, 53856, 0.2],
  bell4322: [() => bell(4, 3), 6, 12480, 0.2],
  tsp7: [() => tours(7), 6, 3437, 0.2],
  ordering6: [
    () =>
      points(
        permutationsOf(range(6)).map((order) => pairsOf(6).map(([a, b]) => Number(order[a] < order[b]))),
      ),
    2,
    910,
    0.2,
  ],
  metric7: [() => cddText('H', metricRows(7)), 13, 275840, 0.5],
  tsp8: [() => tours(8), 24, 194187, 5],
  cut8: [() => points(cutVectors(8)), 147, 217093472, 25],
};

const ALL_ROWS = { cut7: 0.2, metric7: 1 };

/** Yields the workload, the answer, the seconds, the peak memory, the time in C and its target. */
export async function* symmetricFigures(isWanted: (name: string) => boolean, runs: number) {
  const space = new Workspace();
  const time = async (name: string, ...args: string[]) => {
    space.write('input', WORKLOADS[name][0]());
    return (await measure(space.folder, ourCommand(...args, 'input', '-o', 'result'), runs))!;
  };
  const unit = await time('cut7', '--method', 'double-description');
  const row = (
    name: string,
    answer: string,
    isRight: boolean,
    { seconds, megabytes }: Measurement,
    most: number,
  ) => {
    if (!isRight) process.exitCode = 1;
    const ratio = seconds / unit.seconds;
    return [
      name,
      `${answer}${isRight ? '' : ' WRONG'}`,
      seconds.toFixed(2),
      megabytes?.toFixed(0) ?? '',
      `${ratio.toFixed(2)}${ratio > most ? ' MISSED' : ''}`,
      String(most),
    ];
  };
  const rowCount = () => body(space.read('result')).length - 1;
  yield row('cut7 by double description', `${rowCount()} rows`, rowCount() === WORKLOADS.cut7[2], unit, 1);
  for (const [name, most] of Object.entries(ALL_ROWS).filter(([name]) => isWanted(name))) {
    const taken = await time(name);
    yield row(`all rows of ${name}`, `${rowCount()} rows`, rowCount() === WORKLOADS[name][2], taken, most);
  }
  for (const [name, [, orbits, rows, most]] of Object.entries(WORKLOADS).filter(([name]) => isWanted(name))) {
    const taken = await time(name, 'orbits');
    yield row(
      name,
      `${orbits} orbits`,
      space.read('result').endsWith(`*orbits: ${orbits}\n*rows in all: ${rows}\n`),
      taken,
      most,
    );
  }
}
