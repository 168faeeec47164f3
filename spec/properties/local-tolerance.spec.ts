import { expect } from 'chai';
import fc from 'fast-check';

import { combination, reject } from '../../lib/algebra/linear/axes.js';
import { product, unitOf } from '../../lib/algebra/linear/doubles.js';
import { digitNoiseOf } from '../../lib/algebra/numbers/rounding.js';
import { convert } from '../../lib/conversion/convert.js';
import { findFaceLattice } from '../../lib/geometry/faces/face-lattice.js';
import { openCheck } from '../../lib/jobs/check-tasks.js';
import { arithmeticWithin } from '../../lib/jobs/choose-arithmetic.js';
import { checkRoundedConversion } from '../../lib/jobs/verify/tolerant-conversion.js';
import { essentialRowsIn } from '../../lib/lp/redundancy/listing.js';
import { unpackVerdicts } from '../../lib/lp/redundancy/verdicts.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { Dice, cube } from '../support/inputs.js';
import { type Format, latticeShape, systemFrom, writer } from '../support/noisy-shapes.js';
import { check } from '../support/properties.js';

const TOLERANCE = 1e-6;
const seeds = fc.noShrink(fc.integer({ min: 1, max: 1e9 }));
const dimensions = fc.oneof(
  { arbitrary: fc.integer({ min: 2, max: 5 }), weight: 5 },
  fc.integer({ min: 15, max: 30 }),
);
/** Only doubles have digits enough for mixed units. */
const styles = fc.constantFrom<[Format, number]>(
  ['doubles', 0],
  ['doubles', 6],
  ['twelve digits', 0],
  ['singles', 0],
  ['six decimals', 0],
);

const rowsOfResult = (system, arithmetic = arithmeticWithin(TOLERANCE)) => {
  const { rows, linearity } = finish(arithmetic.convert(system)).system;
  return {
    linearities: linearity.size,
    rows: range(rows.count).map((row) => rows.rationals(row).map(Number)),
  };
};
const countsOf = (system, arithmetic?) =>
  (({ linearities, rows }) => [linearities, rows.length])(rowsOfResult(system, arithmetic));
const essentialsOf = (system, arithmetic = arithmeticWithin(TOLERANCE)) =>
  finish(essentialRowsIn(arithmetic.list(system)));
function verdictsOn(system, { rows }, arithmetic = arithmeticWithin(TOLERANCE)) {
  const runner = openCheck(finish(arithmetic.externalBase(system)));
  const { block } = runner.run({ rows, firstRow: 1, rowStep: 1, linearity: new Set() });
  runner.dispose();
  return unpackVerdicts(block).map(({ essential }) => essential);
}
const exact = () => arithmeticWithin();
const boxOf = (dimension: number, size: number) => cube(dimension).map((row) => row.with(0, size));

describe('rounded data', () => {
  it('has the vertices, facets and essential rows of its integer twin', () =>
    check(
      fc.property(seeds, dimensions, styles, (seed, dimension, [format, units]) => {
        const dice = new Dice(seed);
        const { points, facets } = latticeShape(dice, dimension);
        const write = writer(dice, dimension, format, units);
        const sums = facets
          .slice(1, 4)
          .map((row) => row.map((entry, j) => entry + facets[0][j]))
          .filter((row) => row.slice(1).some(Boolean));
        for (const [kind, rows] of [
          ['V', points],
          ['H', [...facets, ...sums]],
        ] as const) {
          const [twin, noisy] = [systemFrom(kind, rows), systemFrom(kind, write(kind, rows))];
          for (const ask of [countsOf, (system, arithmetic) => essentialsOf(system, arithmetic).length]) {
            const arithmetic = arithmeticWithin(TOLERANCE);
            const answer = ask(noisy, arithmetic);
            // The last of six decimals is as large as the tolerance, so a miss is allowed if it is announced.
            if (format !== 'six decimals' || arithmetic.takeWarnings().length === 0)
              expect(answer, `${kind} ${ask.name}`).to.eql(ask(twin, exact()));
          }
        }
      }),
      25,
    ));
});

describe('something far', () => {
  it('a loose box changes no vertex, essential row or external verdict near by', () =>
    check(
      fc.property(
        seeds,
        dimensions,
        styles,
        fc.constantFrom(1e5, 1e7, 1e9, 1e12),
        (seed, dimension, [format, units], far) => {
          fc.pre(format !== 'six decimals');
          const dice = new Dice(seed);
          const { facets } = latticeShape(dice, dimension);
          const write = writer(dice, dimension, format, units / 2);
          const away = dice.direction(dimension);
          const open = facets.filter(
            (row) => row.slice(1).reduce((sum, entry, j) => sum + entry * away[j], 0) > 0,
          );
          const twin = rowsOfResult(systemFrom('H', [...open, [1, ...away.map(() => 0)]]), exact());
          const vertices = twin.rows.filter(([lead]) => lead);
          // A box has 2^d vertices, so a wide shape is only listed.
          const [near, box] = [write('H', open), boxOf(dimension, far * 10 ** units)];
          const boxed = systemFrom('H', [...near, ...box]);
          expect(essentialsOf(boxed).filter((row) => row < open.length)).to.eql(range(open.length));
          const cuts = open.map((row) => row.with(0, row[0] - 0.01));
          const sums = open
            .map((row) => row.map((entry, j) => entry + open[0][j]))
            .filter((row) => row.slice(1).some(Boolean));
          if (twin.linearities > 0) return;
          if (format === 'doubles' && far < 1e10)
            expect(
              verdictsOn(boxed, systemFrom('H', write('H', sums.slice(1).concat([sums[0]])))),
            ).to.not.include(true);
          expect(verdictsOn(boxed, systemFrom('H', write('H', cuts)))).to.not.include(false);
          if (dimension > 5) return;
          const found = rowsOfResult(boxed).rows.filter(
            (row) => Math.hypot(...row) < 1e3 * 10 ** (units / 4),
          );
          expect(found).to.have.length(vertices.length);
        },
      ),
      25,
    ));

  it('a far point leaves the hull as its exact twin has it', () =>
    check(
      fc.property(
        seeds,
        dimensions,
        styles,
        fc.constantFrom(1e6, 1e9, 1e12),
        (seed, dimension, [format, units], far) => {
          fc.pre(format !== 'six decimals');
          const dice = new Dice(seed);
          const outlier = range(dimension).map(
            () => (dice.uniform() < 0.5 ? -1 : 1) * dice.between(10_000, 99_999) * (far / 1e5),
          );
          const points = [...latticeShape(dice, dimension).points, [1, ...outlier]];
          const twin = systemFrom('V', points);
          const hull = rowsOfResult(twin, exact()).rows;
          const missOf = (facet: number[], point: number[]) =>
            Math.abs(facet.reduce((sum, entry, j) => sum + entry * point[j], 0)) /
            Math.hypot(...facet.slice(1)) /
            Math.hypot(...point);
          fc.pre(
            hull.every((facet) =>
              points.every((point) => missOf(facet, point) < 1e-12 || missOf(facet, point) > 1e-3),
            ),
          );
          const noisy = systemFrom('V', writer(dice, dimension, format, units / 2)('V', points));
          expect([countsOf(noisy), essentialsOf(noisy).length]).to.eql([
            [0, hull.length],
            essentialsOf(twin, exact()).length,
          ]);
        },
      ),
      25,
    ));

  it('the far end of a strip keeps its width', () =>
    check(
      fc.property(seeds, fc.constantFrom(1e6, 1e9, 1e12), (seed, far) => {
        const strip = [
          [0, 0, 1],
          [1, 0, -1],
          [0, 1, 0],
          [far, -1, 0],
        ];
        const system = systemFrom('H', writer(new Dice(seed), 2, 'doubles')('H', strip));
        expect([countsOf(system), essentialsOf(system).length]).to.eql([[0, 4], 4]);
      }),
      8,
    ));
});

describe('all jobs', () => {
  it('agree on whether a set is empty, and on its dimension', () =>
    check(
      fc.property(
        seeds,
        dimensions,
        styles,
        fc.constantFrom(-1, -1e-4, -2e-6, -1e-8, 0, 1e-12, 1e-8, 1e-4),
        fc.boolean(),
        (seed, dimension, [format, units], width, isBounded) => {
          const dice = new Dice(seed);
          const slab = [1, -1].map((side) => [
            width / 2,
            ...range(dimension).map((j) => side * Number(j === 0)),
          ]);
          const corner = range(dimension - 1).map((axis) => [
            1,
            ...range(dimension).map((j) => Number(j === axis + 1)),
          ]);
          const lid = [1, 0, ...range(dimension - 1).map(() => -1)];
          const system = systemFrom(
            'H',
            writer(
              dice,
              dimension,
              format,
              units / 2,
            )('H', [...slab, ...corner, ...(isBounded ? [lid] : [])]),
          );
          const ask = (question) => finish(question(arithmeticWithin(TOLERANCE)));
          const size = ask((arithmetic) => arithmetic.dimensionOf(system));
          const result = ask((arithmetic) => arithmetic.convert(system));
          const [{ status }] = ask((arithmetic) =>
            arithmetic.solve(system, [{ sense: 'maximize', coefficients: system.rows.rationals(2) }]),
          );
          const lattice = ask((arithmetic) => findFaceLattice(system, arithmetic));
          expect([
            result.isEmpty,
            status === 'infeasible',
            ask((arithmetic) => arithmetic.isEmpty(system)),
          ]).to.eql(range(3).map(() => size < 0));
          expect(lattice ? lattice.dimension + lattice.lineCount : -1).to.equal(size);
          expect(finish(checkRoundedConversion(system, result.system, TOLERANCE, true)).fault).to.equal(
            undefined,
          );
          if (width === -1 && format !== 'six decimals') expect(size).to.equal(-1);
          if (width === 0 && format === 'doubles') expect(size).to.equal(dimension - 1);
        },
      ),
      35,
    ));
});

describe('a tolerant conversion', () => {
  const shapes = fc
    .tuple(seeds, fc.integer({ min: 2, max: 5 }), styles)
    .map(([seed, dimension, [format]]) => {
      const dice = new Dice(seed);
      // A degenerate shape, with a cap in general position that has near ties of its own.
      const cap = range(dice.between(0, 40)).map(() => [
        1,
        ...dice.direction(dimension).map((entry, j) => entry + 3 * Number(j === 0)),
      ]);
      return systemFrom(
        'V',
        writer(dice, dimension, format)('V', [...latticeShape(dice, dimension).points, ...cap]),
      );
    });
  const run = (system, settings = {}) => {
    const { findRays } = finish(arithmeticWithin(TOLERANCE).setUpConversion(system));
    const steps = [...convert(system, { findRays, incidenceRows: system.rows.count, ...settings })];
    return { steps, batches: steps.filter(({ type }) => type === 'rays') };
  };
  const textsOf = (batches) => batches.flatMap(({ rows }) => rows.toIntegerRows().map(String));

  it('streams only rows of the final result, which reverse search finds too', () =>
    check(
      fc.property(shapes, (system) => {
        const arithmetic = arithmeticWithin(TOLERANCE);
        const whole = finish(arithmetic.convert(system)).system;
        fc.pre(arithmetic.takeWarnings().length === 0);
        const [streamed, searched] = [{}, { method: 'reverse-search' }].map((settings) =>
          run(system, settings)
            .batches.flatMap(({ incidenceCounts }) => incidenceCounts)
            .sort(),
        );
        expect(streamed).to.have.length(whole.rows.count);
        expect(finish(checkRoundedConversion(system, whole, TOLERANCE, true)).fault).to.equal(undefined);
        if (digitNoiseOf(system.rows) < 1e-10) expect(searched).to.eql(streamed);
      }),
      25,
    ));

  it('continues from any snapshot to the same rows in the same order', () =>
    check(
      fc.property(shapes, fc.nat(), (system, pick) => {
        const states = [];
        const save = (step, plan) => (states.push({ plan, snapshot: step.state.take() }), []);
        const journal = {
          isDue: ({ isResumable, state }) => isResumable && state,
          save,
          savedResults: () => [].values(),
          record: () => [],
        };
        const { batches } = run(system, { journal });
        fc.pre(states.length > 0);
        const resumed = run(system, { journal: { ...journal, saved: states[pick % states.length] } });
        expect(textsOf(resumed.batches)).to.eql(textsOf(batches));
      }),
      25,
    ));
});

describe('a listing with many equations in many variables', () => {
  it('gives the exact verdicts on a network of flows with dependent balances', () => {
    const dice = new Dice(3);
    const [balances, flows] = [45, 64];
    const independent = range(balances).map(() => new Array(flows + 1).fill(0));
    for (let flow = 1; flow <= flows; flow++)
      for (const size of [1, -1, flow % 3 ? 0 : 0.125 * dice.between(1, 30)])
        independent[dice.between(0, balances)][flow] += size;
    const sums = range(5).map((at) => independent[at].map((entry, j) => entry + 2 * independent[at + 9][j]));
    const bound = (flow, constant, side) =>
      new Array(flows + 1)
        .fill(0)
        .with(0, constant)
        .with(flow + 1, side);
    const bounds = range(flows).flatMap((flow) => [
      bound(flow, flow % 2 ? 0 : 1000, 1),
      bound(flow, 1000, -1),
    ]);
    const system = {
      ...systemFrom('H', [...independent, ...sums, ...bounds]),
      linearity: new Set(range(balances + sums.length)),
    };
    expect(essentialsOf(system)).to.eql(essentialsOf(system, arithmeticWithin()));
  });

  it('sees the rows in variables that the long equations leave alone', () => {
    const dice = new Dice(4);
    const equations = range(18).map(() => [0, ...dice.direction(20), 0, 0]);
    const corners = [
      [3, -1, -1],
      [3, 1, 1],
      [5, 1, -1],
    ].map(([constant, x, y]) => [constant, 0.01, ...range(19).fill(0), x, y]);
    const system = {
      ...systemFrom('H', [...equations, ...boxOf(22, 2), ...corners]),
      linearity: new Set(range(18)),
    };
    expect(essentialsOf(system)).to.eql(essentialsOf(system, exact()));
  });

  for (const [density, distance] of [
    [0.03, 1],
    [1, 1e5],
  ])
    it(`keeps the facets of a flat polytope in doubles, with ${density} of the axes mixed, ${distance} away`, () => {
      for (let seed = 1; seed <= 6; seed++) {
        const dice = new Dice(seed);
        const [spanned, dimension] = [dice.between(2, 6), density < 1 ? 45 : 12];
        const rows = [
          ...boxOf(spanned, 2),
          ...range(40).map(() => [dice.between(2, 5), ...range(spanned).map(() => dice.between(-2, 3))]),
        ];
        const axes: Float64Array[] = [];
        for (let own = 0; own < dimension; own++) {
          const mixed = dice
            .direction(dimension)
            .map((entry) => (dice.between(0, 100) < 100 * density ? 5 * entry : 0));
          axes.push(unitOf(reject(Float64Array.from(mixed.with(own, mixed[own] + 1)), axes)));
        }
        const centre = Float64Array.from(dice.direction(dimension), (entry) => 5 * distance * entry);
        const moved = ([constant, ...weights]: number[]) => {
          const normal = combination(dimension, axes, weights);
          return [constant - product(normal, centre), ...normal];
        };
        const across = range(dimension - spanned);
        const inequalities = rows.map((row) => moved([...row, ...across.map(() => dice.between(-1, 2))]));
        const equations = across.map((own) =>
          moved(range(dimension + 1).map((j) => Number(j === spanned + 1 + own))),
        );
        const system = {
          ...systemFrom('H', [...inequalities, ...equations]),
          linearity: new Set(across.map((own) => rows.length + own)),
        };
        expect(essentialsOf(system), `seed ${seed}`).to.have.length(
          essentialsOf(systemFrom('H', rows), exact()).length + equations.length,
        );
      }
    });
});
