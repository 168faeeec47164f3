import { expect } from 'chai';
import fc from 'fast-check';

import { dot, primitive } from '../../lib/algebra/linear/vectors.js';
import { RowTable } from '../../lib/algebra/numbers/row-table.js';
import { systemOf } from '../../lib/algebra/system.js';
import { Bidding } from '../../lib/conversion/bids.js';
import { convertWhole, findExactRays } from '../../lib/conversion/convert.js';
import { poseCone } from '../../lib/conversion/double-description/cone-problem.js';
import { firstPlan } from '../../lib/conversion/entries.js';
import { findFactors } from '../../lib/conversion/factors.js';
import { Forecast } from '../../lib/conversion/policy.js';
import { Race } from '../../lib/conversion/race.js';
import { finish, range, relay } from '../../lib/runtime/steps.js';
import { anySystems, check, rowSet } from '../support/properties.js';
import { REGIMES, withThresholds } from '../support/thresholds.js';

const USUAL = { usual: REGIMES.usual };
const ALONE = { challengersZeal: 0 };

/** Thresholds at which small inputs get challengers at any point of their run, and the lead changes often. */
const liveliness = fc.record({
  workPerIteration: fc.constantFrom(1e7, 1e8, 1e9),
  challengersZeal: fc.constantFrom(1, 10),
  gainToTakeLead: fc.constantFrom(1e-4, 0.1, 1.25),
  leastOrderPerColumn: fc.constantFrom(0, Infinity),
  mostEntriesHeld: fc.constantFrom(10, Infinity),
});

/** The rays of a run in their order, and each checkpoint that it could have left, with the rays given by then. */
function journalled(problem, saved?) {
  const rays: string[] = [];
  const checkpoints = [];
  let log;
  const journal = {
    saved,
    isDue: () => true,
    save(step, plan) {
      checkpoints.push({ plan, snapshot: step.state.take(), given: rays.length });
      return [];
    },
    savedResults: () => (saved?.results ?? []).values(),
    record(result, plan) {
      log = { plan: log?.plan ?? plan, results: [...(log?.results ?? []), result] };
      checkpoints.push({ ...log, given: rays.length });
      return [];
    },
    restart: () => (log = undefined),
  };
  for (const step of findExactRays(problem, { journal }))
    if (step.type === 'rays') rays.push(...step.rows.toIntegerRows().map((row) => primitive(row).join()));
  return { rays, checkpoints };
}

describe('the race of a conversion', () => {
  it('gives each ray once whoever leads, and goes on from any checkpoint after the same rays', async () => {
    const leaders = new Set<string>();
    await check(
      fc.property(
        anySystems({ minDimension: 3, maxDimension: 5, maxRows: 14 }),
        liveliness,
        fc.nat(),
        (system, thresholds, pick) => {
          const problem = poseCone(system, {});
          const expected = withThresholds(ALONE, () => journalled(problem)).rays;
          withThresholds(thresholds, () => {
            const { rays, checkpoints } = journalled(problem);
            expect(rays.toSorted()).to.eql(expected.toSorted());
            for (const { plan } of checkpoints) leaders.add(plan.leader);
            const saved = checkpoints[pick % checkpoints.length];
            if (!saved) return;
            const resumed = journalled(problem, saved).rays;
            expect(resumed.slice(0, saved.given)).to.eql(rays.slice(0, saved.given));
            expect(saved.snapshot ? resumed : resumed.toSorted()).to.eql(
              saved.snapshot ? rays : rays.toSorted(),
            );
          });
        },
      ),
      120,
      USUAL,
    );
    expect([...leaders]).to.include.members([
      'first',
      'maxcutoff',
      'presolved',
      'reverse-search',
      'symmetry',
    ]);
  });
});

describe('the incidence of a race', () => {
  it('names the rays by their places in the result, whoever gave them', () =>
    check(
      fc.property(
        anySystems({ minDimension: 3, maxDimension: 5, maxRows: 14 }),
        liveliness,
        (system, thresholds) => {
          const problem = poseCone(system, {});
          const rays: bigint[][] = [];
          const { incidence } = withThresholds(thresholds, () =>
            finish(
              relay(findExactRays(problem, { wantsIncidence: true }), (step) => {
                if (step.type === 'rays') rays.push(...step.rows.toIntegerRows());
                return [];
              }),
            ),
          );
          expect(incidence.byRow.toArrays()).to.eql(
            problem.rows
              .toIntegerRows()
              .map((row) => range(rays.length).filter((ray) => dot(row, rays[ray]) === 0n)),
          );
        },
      ),
      60,
      USUAL,
    ));
});

describe('a race of scripted methods', () => {
  /** One is steady, and one promises much for three steps. Each gives the rays 1 to 12, and records its steps. */
  function raced(journal?) {
    const visited: string[] = [];
    const scripted = (
      name: string,
      outlookAt: (step: number) => number,
      rayAt: (step: number) => number,
    ) => ({
      name,
      stake: 1,
      plan: firstPlan(1, {}),
      *method(_, plan, settings) {
        const saved = settings.journal?.savedResults();
        yield { type: 'lines', lines: [] };
        for (const step of range(12)) {
          yield { type: 'pause', work: 100 * (step + 1), outlook: outlookAt(step) };
          const result = saved?.next().value ?? `${name} ${step}`;
          visited.push(result);
          yield { type: 'rays', rows: RowTable.of(1, [[BigInt(rayAt(step))]]) };
          settings.journal?.record(result, plan);
        }
        return { groupOrder: BigInt(name.length) };
      },
    });
    const entries = [
      scripted(
        'steady',
        (step) => 100 * (12 - step),
        (step) => step + 1,
      ),
      scripted(
        'lure',
        (step) => (step < 3 ? 10 : 1e6),
        (step) => 12 - step,
      ),
    ];
    const rays: number[] = [];
    const { groupOrder } = finish(
      relay(new Race({ rows: new RowTable(1) }, entries, { journal }).run(), (step) => {
        if (step.type === 'rays') rays.push(...step.rows.toIntegerRows().flat().map(Number));
        return [];
      }),
    );
    return { groupOrder, rays, visited };
  }

  const stepsOf = (name: string, count: number) => range(count).map((step) => `${name} ${step}`);

  it('turns back from a method that disappoints, and the first goes on where it was', () => {
    expect(raced()).to.eql({
      groupOrder: 6n,
      rays: [12, 11, 10, 1, 2, 3, 4, 5, 6, 7, 8, 9],
      visited: [...stepsOf('lure', 3), ...stepsOf('steady', 12)],
    });
  });

  it('leaves only the steps of the leader in the checkpoint', () => {
    const log: string[] = [];
    raced({
      savedResults: () => [].values(),
      record: (result) => (log.push(result), []),
      restart: () => log.splice(0),
    });
    expect(log).to.eql(stepsOf('steady', 12));
  });

  it('keeps the lead where it is until the rays of a checkpoint have come again', () => {
    const { rays } = raced({
      saved: { plan: { standings: { lure: { work: 1, outlook: 10 } } } },
      savedResults: () => stepsOf('steady', 5).values(),
      record: () => [],
      restart: () => undefined,
    });
    expect(rays).to.eql([1, 2, 3, 4, 5, 6, 12, 11, 10, 7, 8, 9]);
  });
});

describe('the policy', () => {
  const entrant = (work: number, outlook?: number, holdsRays = false) => ({
    entry: { holdsRays },
    standing: { work, outlook },
  });
  const forecast = (...entrants) => new Forecast(entrants, entrants[0], 10);

  it('gives the lead only to one that is well ahead', () => {
    const [leader, near, ahead] = [entrant(1e9, 1e10), entrant(1e8, 9e9), entrant(1e8, 5e9)];
    expect([forecast(leader, near).successor(), forecast(leader, near, ahead).successor()]).to.eql([
      undefined,
      ahead,
    ]);
  });

  it('distrusts the outlook of an order that has hardly begun', () => {
    const leader = entrant(1e9, 1e10, true);
    expect(forecast(leader, entrant(1e7, 1e9, true)).successor()).to.equal(undefined);
    expect(forecast(leader, entrant(5e8, 1e9, true)).successor()).to.not.equal(undefined);
  });

  it('gives turns to an order that finds rows cheaply, however bad its outlook', () => {
    const search = { entry: {}, standing: { work: 1e9, outlook: 1e9, rowCount: 1e5, workPerRow: 2e4 } };
    const runs = (rowCount: number) => {
      const order = { entry: { holdsRays: true }, standing: { work: 1e8, outlook: 1e12, rowCount } };
      return forecast(search, order).nextToRun() === order;
    };
    expect([runs(20_000), runs(2000)]).to.eql([true, false]);
  });

  it('starves no challenger, and lets none outwork the leader', () => {
    const runs = (leader, other) => forecast(leader, other).nextToRun() === other;
    expect([
      runs(entrant(1e9, 1e9), entrant(1e7, 1e30)),
      runs(entrant(1e9, 1e9), entrant(1e8, 1e30)),
      runs(entrant(1e9, 1e30), entrant(9e8)),
      runs(entrant(1e9, 1e30), entrant(2e9)),
    ]).to.eql([true, false, true, false]);
  });
});

describe('a Cartesian product of points', () => {
  const factor = fc.integer({ min: 1, max: 3 }).chain((size) =>
    fc.uniqueArray(fc.array(fc.bigInt(-2n, 2n), { minLength: size, maxLength: size }), {
      minLength: 2,
      maxLength: 5,
      selector: String,
    }),
  );

  /** The product after a shear and a shift, over a denominator, with the rows turned round. */
  function hiddenProduct(factors: bigint[][][], shear: bigint, scale: bigint): bigint[][] {
    const points = factors.reduce(
      (all, own) => all.flatMap((point) => own.map((part) => [...point, ...part])),
      [[]],
    );
    return points
      .map((point) => primitive([scale, ...point.map((entry, j) => entry + shear * (point[j + 1] ?? 1n))]))
      .reverse();
  }

  const products = fc
    .tuple(
      fc.array(factor, { minLength: 2, maxLength: 3 }),
      fc.constantFrom(0n, 3n, 1n << 70n),
      fc.bigInt(1n, 6n),
    )
    .map(([factors, shear, scale]) => ({
      count: factors.length,
      points: hiddenProduct(factors, shear, scale),
    }));

  it('is found in any coordinates, and has the facets that the whole has', () =>
    check(
      fc.property(products, ({ count, points }) => {
        const system = systemOf('V', points[0].length, points);
        expect(finish(findFactors(system.rows, new Bidding())).length).to.be.at.least(count);
        const [byFactors, whole] = [{ challengersZeal: 1e6 }, ALONE].map((thresholds) =>
          withThresholds(thresholds, () => rowSet(finish(convertWhole(system)).system)),
        );
        expect(byFactors).to.eql(whole);
      }),
      40,
      USUAL,
    ));

  it('is never claimed on the strength of a prime', () =>
    check(
      fc.property(products, fc.nat(), fc.constantFrom(3, 5, 7), ({ points }, pick, prime) => {
        const place = pick % points.length;
        const moved = points.with(
          place,
          points[place].with(1, points[place][1] + BigInt(prime) * points[place][0]),
        );
        const system = systemOf('V', points[0].length, moved);
        const [byFactors, whole] = [{ challengersZeal: 1e6, primes: [prime] }, ALONE].map((thresholds) =>
          withThresholds(thresholds, () => rowSet(finish(convertWhole(system)).system)),
        );
        expect(byFactors).to.eql(whole);
      }),
      40,
      USUAL,
    ));

  it('is not found where one point is missing', () => {
    const points = hiddenProduct(
      [
        [[0n], [1n], [3n]],
        [[0n], [1n]],
        [[0n], [2n]],
      ],
      1n,
      1n,
    );
    const found = range(points.length).map((place) =>
      finish(findFactors(RowTable.of(4, points.toSpliced(place, 1)), new Bidding())),
    );
    expect(found).to.eql(points.map(() => undefined));
  });
});
