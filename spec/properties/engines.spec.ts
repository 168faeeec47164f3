import { expect } from 'chai';
import fc from 'fast-check';

import { combine, dot, negate, primitive } from '../../lib/algebra/linear/vectors.js';
import { RowTable } from '../../lib/algebra/numbers/row-table.js';
import { opposite, splitRows, systemOf } from '../../lib/algebra/system.js';
import { toSystem } from '../../lib/api/descriptions.js';
import { degeneratePolytopes } from '../../lib/api/testing/index.js';
import { convertWhole, findExactRays } from '../../lib/conversion/convert.js';
import { poseCone } from '../../lib/conversion/double-description/cone-problem.js';
import { systemText } from '../../lib/formats/cdd/matrix-text.js';
import { parseProblem } from '../../lib/formats/problem.js';
import { findConversionFault } from '../../lib/proofs/conversion.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { conversionJob } from '../../streams/jobs/conversion.js';
import { startJob } from '../../streams/jobs/job.js';
import { Dice, cube } from '../support/inputs.js';
import { anySystems, check, hSystems } from '../support/properties.js';
import { collect } from '../support/streams.js';
import { withThresholds } from '../support/thresholds.js';

const LARGER = { minDimension: 3, maxDimension: 6, maxRows: 14 };
/** Thresholds at which a small conversion has challengers, and its lead changes at every turn. */
const AT_ONCE = { workPerIteration: 1e9, gainToTakeLead: 1e-3 };

const textsOf = (rows) => rows.toIntegerRows().map((row) => primitive(row).join());

/** The rows that the job gives: its linearities, and then the others. */
async function resultOf(system, settings, lines = '') {
  const problem = {
    file: 'p',
    system,
    numberType: 'rational',
    options: parseProblem(systemText(system) + (lines ?? ''), 'p').options,
  };
  const events = await collect(startJob(conversionJob, problem, { threads: 1, ...settings }));
  const { linearityCount, width } = events.find(({ type }) => type === 'header');
  const rows = RowTable.joined(
    width,
    events.flatMap((event) => (event.type === 'rays' ? event.rows : [])),
  );
  return { representation: opposite(system.representation), rows, linearity: new Set(range(linearityCount)) };
}

/** Each equation as two inequalities, or with `inSum` hidden in a sum of rows. */
function hideEquations(system, inSum: boolean) {
  const { ordinary, linear } = splitRows(system);
  const closing =
    inSum && linear.length > 0
      ? [negate(linear.reduce((sum, row) => combine(1n, sum, 1n, row)))]
      : linear.map(negate);
  return systemOf(system.representation, system.rows.width, [...linear, ...ordinary, ...closing]);
}

describe('reverse search', () => {
  it('gives each row of the result once', () =>
    check(
      fc.asyncProperty(anySystems(LARGER), async (system) => {
        const result = await resultOf(system, { method: 'reverse-search' });
        expect(finish(findConversionFault(system, result))).to.equal(undefined);
      }),
      150,
    ));

  it('gives the rows of the double description method, in any number of shards', () =>
    check(
      fc.asyncProperty(
        fc.oneof(
          anySystems(LARGER),
          degeneratePolytopes({ ...LARGER, maxRows: 30 }).map((points) => toSystem('V', points)),
        ),
        fc.integer({ min: 1, max: 5 }),
        async (system, count) => {
          const expected = finish(convertWhole(system)).system;
          fc.pre(expected.linearity.size === 0);
          const rows = [];
          for (const index of range(count))
            rows.push(...textsOf((await resultOf(system, { shard: { index: index + 1, count } })).rows));
          expect(rows.sort()).to.eql(textsOf(expected.rows).sort());
        },
      ),
    ));

  it('obeys tight and strict rows', () =>
    check(
      fc.asyncProperty(
        hSystems(LARGER),
        fc.nat(),
        fc.constantFrom('partial_enumeration', 'strict_inequality'),
        async (system, pick, name) => {
          fc.pre(system.rows.count > 0);
          const row = pick % system.rows.count;
          const result = await resultOf(system, { method: 'reverse-search' }, `${name} 1 ${row + 1}`);
          expect(
            finish(
              findConversionFault(
                system,
                result,
                name === 'strict_inequality' ? { strictRows: [row] } : { tightRows: [row] },
              ),
            ),
          ).to.equal(undefined);
        },
      ),
    ));
});

const raysIn = (steps) => steps.flatMap((step) => (step.type === 'rays' ? textsOf(step.rows) : []));

/** A run's steps, and the state of each checkpoint that it could have written. */
function journalled(problem, settings, saved?) {
  const states = [];
  const save = (step, plan) => (states.push({ plan, snapshot: step.state.take() }), []);
  const journal = {
    saved,
    isDue: () => true,
    save,
    savedResults: () => [].values(),
    record: () => [],
    restart: () => undefined,
  };
  return { steps: [...findExactRays(problem, { ...settings, journal })], states };
}

describe('the driver', () => {
  it('changes course without changing the rows or their incidence', () =>
    check(
      fc.property(anySystems(LARGER), fc.boolean(), (given, inSum) => {
        const system = hideEquations(given, inSum);
        const { system: result, incidence } = withThresholds(AT_ONCE, () =>
          finish(convertWhole(system, { wantsIncidence: true })),
        );
        expect(finish(findConversionFault(system, result))).to.equal(undefined);
        expect(incidence?.results ?? []).to.eql(range(incidence?.results.length ?? 0));
        const byRay = incidence?.byRow.transpose();
        splitRows(result).ordinary.forEach((ray, place) => {
          const tight = range(system.rows.count).filter((row) => dot(system.rows.integers(row), ray) === 0n);
          if (byRay)
            expect([...byRay.at(incidence.results[place])].filter((row) => row < system.rows.count)).to.eql(
              tight,
            );
        });
      }),
      80,
    ));

  it('finds hidden equations, in pairs at once and others as the work grows', () => {
    const flat = systemOf(
      'H',
      7,
      cube(6).map((row) => row.map(BigInt)),
      [
        [0n, 1n, -1n, 0n, 0n, 0n, 0n],
        [0n, 0n, 1n, -1n, 0n, 0n, 0n],
      ],
    );
    const hiddenCount = (inSum: boolean, thresholds) => {
      const problem = poseCone(hideEquations(flat, inSum), {});
      const { states } = withThresholds(thresholds, () =>
        journalled(problem, { method: 'double-description', keepsOrder: true }),
      );
      return Math.max(...states.map(({ plan }) => plan.hiddenEquations.length));
    };
    expect([hiddenCount(false, {}), hiddenCount(true, {}), hiddenCount(true, AT_ONCE)]).to.eql([4, 0, 3]);
  });

  it('turns to reverse search when memory runs short, and no row comes twice', () => {
    const system = toSystem('V', {
      points: new Dice(3).spherePoints(60, 5, 1000).map((row) => row.slice(1)),
    });
    const thresholds = { mostMemory: 4e4, modestMemory: 4e4 };
    const steps = withThresholds(thresholds, () => [...findExactRays(poseCone(system, {}), {})]);
    const turn = steps.findLastIndex(({ type }) => type === 'iteration');
    const [before, after] = [steps.slice(0, turn), steps.slice(turn)].map(raysIn);
    expect([before.length > 0, steps.some(({ type }) => type === 'search')]).to.eql([true, true]);
    expect([...before, ...after].sort()).to.eql(textsOf(finish(convertWhole(system)).system.rows).sort());
  });

  it('turns in the middle of a step whose rays would not fit', () =>
    check(
      fc.property(anySystems(LARGER), fc.integer({ min: 1000, max: 4000 }), (system, mostMemory) => {
        const problem = poseCone(system, {});
        const steps = withThresholds({ mostMemory, challengersZeal: 0 }, () => [
          ...findExactRays(problem, { keepsOrder: true }),
        ]);
        fc.pre(steps.some(({ type }) => type === 'search'));
        expect(raysIn(steps).sort()).to.eql(
          raysIn([...findExactRays(problem, { method: 'double-description' })]).sort(),
        );
      }),
    ));

  it('continues from any snapshot to the same rows in the same order', () =>
    check(
      fc.property(
        anySystems(LARGER),
        fc.nat(),
        fc.constantFrom('scan' as const, 'flood' as const),
        fc.constantFrom('lexmin', 'maxindex', 'mincutoff'),
        (system, pick, gathering, rule) =>
          withThresholds({ challengersZeal: 0 }, () => {
            const [problem, settings] = [
              poseCone(system, { ordering: { rule } }),
              { method: 'double-description' },
            ];
            const { steps, states } = journalled(problem, { ...settings, gathering });
            fc.pre(states.length > 0);
            expect(raysIn(journalled(problem, settings, states[pick % states.length]).steps)).to.eql(
              raysIn(steps),
            );
          }),
      ),
    ));
});

describe('long integers in the kernels', () => {
  it('give the hull that a linear map makes of a short one', () =>
    check(
      fc.asyncProperty(
        degeneratePolytopes({ ...LARGER, hugeNumbers: false }),
        fc.oneof(fc.integer({ min: 5, max: 30 }), fc.integer({ min: 31, max: 400 })),
        fc.constantFrom('double-description', 'reverse-search'),
        async ({ points }, bits, method) => {
          const long = (1n << BigInt(bits)) - 1n;
          const sheared = points.map((point) =>
            point.map((entry, j) => entry * (long + BigInt(j)) + (j > 0 ? point[j - 1] * (long >> 1n) : 1n)),
          );
          const system = toSystem('V', { points: sheared });
          expect(finish(findConversionFault(system, await resultOf(system, { method })))).to.equal(undefined);
        },
      ),
      120,
    ));
});
