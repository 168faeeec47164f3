import { expect } from 'chai';
import fc from 'fast-check';

import { primitive } from '../../../lib/algebra/linear/vectors.js';
import { abs } from '../../../lib/algebra/numbers/integers.js';
import { RowTable } from '../../../lib/algebra/numbers/row-table.js';
import type { Objective } from '../../../lib/algebra/program.js';
import { systemOf } from '../../../lib/algebra/system.js';
import { findSolutionFault } from '../../../lib/check/solution.js';
import { ProgramRows } from '../../../lib/lp/dense/program-rows.js';
import { withEngine } from '../../../lib/lp/solve.js';
import { finish } from '../../../lib/runtime/steps.js';
import { THRESHOLDS } from '../../../lib/runtime/thresholds.js';
import { SQUARE } from '../../support/inputs.js';
import { check, rational } from '../../support/properties.js';
import { solveBy } from '../../support/solvers.js';

const small = fc.bigInt({ min: -4n, max: 4n });
const table = (rows: number, width: number) =>
  fc.array(fc.array(small, { minLength: width, maxLength: width }), { minLength: rows, maxLength: rows });
const TINY = 10n ** 20n;

/** Each turns small rows, the objective first, and a table of jitter into a program that doubles cannot see through. */
const TRAPS = {
  'nearly parallel rows': (rows, jitter) =>
    rows.map((row, i) => (i === 0 ? row : rows[1 + (i % 3)].map((entry, j) => entry * TINY + jitter[i][j]))),
  'entries 30 orders of magnitude apart': (rows, jitter) =>
    rows.map((row, i) => row.map((entry, j) => (jitter[i][j] > 1n ? entry * 10n ** 30n : entry))),
  'optima that differ in the twentieth digit': (rows, jitter) =>
    rows.with(
      0,
      rows[1].map((entry, j) => -entry * TINY + jitter[0][j]),
    ),
  'vertices that differ in the twentieth digit': (rows, jitter) =>
    rows.map((row, i) =>
      row.map((entry, j) => (j === 0 ? jitter[i][0] + 2n : 0n) + (j === 0 ? row[1] + row[2] : entry) * TINY),
    ),
};

function expectAgreement(rows: bigint[][], equations: number) {
  const system = systemOf('H', rows[0].length, rows.slice(1 + equations), rows.slice(1, 1 + equations));
  const objective: Objective = { sense: 'maximize', coefficients: rows[0].map(rational) };
  const [fast, plain] = (['engine', 'dual-simplex'] as const).map((solver) =>
    solveBy(solver, system, objective),
  );
  expect([fast.status, String(fast.value)]).to.eql([plain.status, String(plain.value)]);
  expect(findSolutionFault(fast, { system, objective })).to.equal(undefined);
}

function fallbacksOf(rows: bigint[][], cost: bigint[]) {
  return finish(
    withEngine(systemOf('H', cost.length, rows), function* (engine) {
      const { point } = yield* engine.minimize(cost);
      return { ...engine.fallbacks, point: primitive(point) };
    }),
  );
}

describe('the LP engine', () => {
  for (const [name, trap] of Object.entries(TRAPS))
    for (const [width, runs] of [
      [4, 150],
      [THRESHOLDS.widestForUpdates + 3, 8],
    ])
      it(`agrees with the exact tableau on ${name}, in ${width - 1} variables`, () =>
        check(
          fc.property(
            table(3 * width, width),
            table(3 * width, width),
            fc.nat(2),
            fc.boolean(),
            (rows, jitter, equations, holdsOrigin) => {
              expectAgreement(
                trap(
                  rows.map((row) => (holdsOrigin ? row.with(0, abs(row[0]) + 1n) : row)),
                  jitter,
                ),
                equations,
              );
            },
          ),
          runs,
        ));

  it('needs no fallback for plain rows', () => {
    expect(
      fallbacksOf(
        SQUARE.map((row) => row.map(BigInt)),
        [0n, -1n, -2n],
      ),
    ).to.eql({ refinements: 0, exactRuns: 0, point: [1n, 1n, 1n] });
  });

  it('refines where doubles overlook a violation', () => {
    const [plain, tighter] = [
      [1n, -1n],
      [TINY - 1n, -TINY],
    ];
    const runs = [
      [plain, tighter],
      [tighter, plain],
    ].map((rows) => fallbacksOf(rows, [0n, -1n]));
    expect(runs.map(({ refinements }) => refinements)).to.have.members([0, 1]);
    for (const run of runs) expect(run).to.deep.include({ exactRuns: 0, point: [TINY, TINY - 1n] });
  });

  it('pivots exactly where doubles take two rows for parallel', () => {
    const { exactRuns, point } = fallbacksOf(
      [
        [0n, -TINY, TINY + 1n],
        [1n, TINY, -TINY - 2n],
      ],
      [0n, -1n, 0n],
    );
    expect([exactRuns, point]).to.eql([1, [TINY, TINY + 1n, TINY]]);
  });

  it('gives the exact sign of a slack that doubles get wrong', () => {
    const long = 2n ** 60n;
    const rows = new ProgramRows(
      RowTable.of(3, [
        [-long - 130n, long + 129n, 0n],
        [-long - 127n, long, 128n],
        [-long - 129n, long + 127n, 3n],
      ]),
      new Set(),
      false,
    );
    expect(rows.valuesOn([1n, 1n, 1n], 1n, []).map(Math.sign)).to.eql([-1, 1, 1]);
  });
});
