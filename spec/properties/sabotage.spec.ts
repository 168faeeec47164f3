import { isDeepStrictEqual } from 'node:util';

import { expect } from 'chai';

import { Rational } from '../../lib/index.js';
import { openCheck } from '../../lib/jobs/check-tasks.js';
import { arithmeticWithin } from '../../lib/jobs/choose-arithmetic.js';
import { essentialRowsIn } from '../../lib/lp/redundancy/listing.js';
import { unpackVerdicts } from '../../lib/lp/redundancy/verdicts.js';
import { finish, range } from '../../lib/runtime/steps.js';
import type { FrameData } from '../../lib/tolerance/frame/frame.js';
import { HEURISTICS } from '../../lib/tolerance/heuristics.js';
import { Dice } from '../support/inputs.js';
import { type Format, latticeShape, systemFrom, writer } from '../support/noisy-shapes.js';

const scaled = (vectors: readonly Float64Array[], factorOf: (axis: number) => number) =>
  vectors.map((vector, axis) => vector.map((entry) => entry * factorOf(axis)));
const stretched = (factorOf: (axis: number) => number) => (frame?: FrameData) =>
  frame && {
    ...frame,
    steps: scaled(frame.steps, factorOf),
    measures: scaled(frame.measures, (axis) => 1 / factorOf(axis)),
  };

const SABOTAGES: Record<string, Partial<typeof HEURISTICS>> = {
  'absurd units': { units: (units) => units.map((unit, j) => unit * (j % 2 ? 1e9 : 1e-6)) },
  'one unit far too large': { units: (units) => units.map((unit, j) => unit * (j === 1 ? 1e12 : 1)) },
  'a frame far too wide': { frame: stretched(() => 1e7) },
  'a frame far too wide along one axis': { frame: stretched((axis) => (axis === 0 ? 1e8 : 1)) },
  'a frame far too narrow': { frame: stretched(() => 1e-9) },
  'a frame beside the polyhedron': {
    frame: (frame) =>
      frame && { ...frame, offset: frame.offset.map((entry, j) => entry + 1e7 * frame.steps[0][j]) },
  },
  'a false equation': {
    frame: (frame) => frame && { ...frame, spanned: frame.spanned - 1, flat: frame.flat + 1 },
  },
  'a false line': { frame: (frame) => frame && { ...frame, spanned: frame.spanned - 1 } },
  'a row taken for an equation': {
    frame: (frame) => frame && { ...frame, tightRows: new Set([...frame.tightRows, 0]) },
  },
  'an equation overlooked': {
    frame: (frame) =>
      frame && { ...frame, spanned: frame.spanned + frame.flat, flat: 0, tightRows: new Set() },
  },
  'no frame': { frame: () => undefined },
  'a gap far too high': { noiseBound: (noiseBound) => noiseBound * 2e5 },
  'a gap below the noise': { noiseBound: (noiseBound) => noiseBound * 1e-12 },
  'a dropped ray': { rays: (rays) => rays.slice(1) },
  'a repeated ray': { rays: (rays) => [...rays, ...rays.slice(0, 1)] },
  'a turned ray': {
    rays: (rays) =>
      rays.map((own, at) =>
        at > 0 ? own : { ...own, ray: { direction: own.ray.direction.map((entry, j) => entry + 1e-3 * j) } },
      ),
  },
};

/** Each gives what an integer polyhedron and its noisy twin must agree on. */
const JOBS = {
  facets: (arithmetic, { points }) => sizesOf(finish(arithmetic.convert(points)).system),
  vertices: (arithmetic, { facets }) => sizesOf(finish(arithmetic.convert(facets)).system),
  'vertex listing': (arithmetic, { points }) => finish(essentialRowsIn(arithmetic.list(points))).length,
  'facet listing': (arithmetic, { facets }) => finish(essentialRowsIn(arithmetic.list(facets))).length,
  'external rows': (arithmetic, { facets, cuts }, warn) => verdictsOn(arithmetic, facets, cuts, warn),
  'external points': (arithmetic, { points, probes }, warn) => verdictsOn(arithmetic, points, probes, warn),
  dimension: (arithmetic, { points, facets }) =>
    [points, facets].map((system) => finish(arithmetic.dimensionOf(system))),
  optimum(arithmetic, { facets, cuts }) {
    const [solution] = finish(
      arithmetic.solve(facets, [{ sense: 'maximize', coefficients: cuts.rows.rationals(0) }]),
    );
    const [least] = finish(
      arithmetic.solve(facets, [{ sense: 'minimize', coefficients: cuts.rows.rationals(0) }]),
    );
    return [solution, least].map(({ status, value }) => [status, value?.compare(new Rational(1n, 1000n))]);
  },
};

const sizesOf = ({ rows, linearity }) => [rows.count, linearity.size];

function verdictsOn(arithmetic, system, { rows }, warn) {
  const runner = openCheck(finish(arithmetic.externalBase(system)));
  const { block } = runner.run({ rows, firstRow: 1, rowStep: 1, linearity: new Set() });
  runner.dispose();
  if (block.doubt) warn({ message: block.doubt });
  return unpackVerdicts(block).map(({ essential }) => essential);
}

/** A degenerate polytope with a few small true features, perhaps in a hyperplane; exact, and turned and rounded. */
function twinsOf(seed: number, format: Format, units: number) {
  const dice = new Dice(seed);
  const flat = seed % 2;
  const shape = latticeShape(dice, dice.between(2, 5));
  const lift = (row: number[], last = 0) => (flat ? [...row, last] : row);
  const dimension = shape.points[0].length - 1 + flat;
  const [first, second] = shape.facets;
  const sum = first.map((entry, j) => entry + second[j]);
  const sums = sum.slice(1).some(Boolean) ? [sum] : [];
  const equations = flat
    ? [1, -1].map((side) =>
        lift(
          first.map(() => 0),
          side,
        ),
      )
    : [];
  const moved = (row: number[], step: number) => row.map((entry, j) => 64 * entry + (j === 0 ? step : 0));
  const rows = {
    points: shape.points.map((point) => lift(point)),
    facets: [...[...shape.facets, ...sums].map((row) => lift(row)), ...equations],
    cuts: shape.facets.slice(0, 3).flatMap((row) => [lift(row), lift(moved(row, -1))]),
    probes: shape.points
      .slice(0, 3)
      .flatMap((point) => [lift(point), lift(point.with(1, point[1] - 1 / 64))]),
  };
  const write = writer(dice, dimension, format, units);
  const systemsBy = (spell) =>
    Object.fromEntries(
      Object.entries(rows).map(([name, own]) => {
        const kind = name === 'points' || name === 'probes' ? 'V' : 'H';
        return [name, systemFrom(kind, spell(kind, own))];
      }),
    );
  return { exact: systemsBy((_, own) => own), noisy: systemsBy(write) };
}

const CASES = range(12).map((seed) => {
  const { exact, noisy } = twinsOf(
    seed + 1,
    (['twelve digits', 'doubles', 'singles'] as const)[seed % 3],
    seed % 3 === 1 ? 6 : 0,
  );
  return { noisy, truths: Object.values(JOBS).map((ask) => ask(arithmeticWithin(), exact, undefined)) };
});

/** For each job on each twin: whether the answer was right, and whether a warning came. */
function outcomes() {
  return CASES.flatMap(({ noisy, truths }, place) =>
    Object.entries(JOBS).map(([job, ask], at) => {
      const warnings = [];
      const warn = ({ message }) => warnings.push(message);
      const answer = ask(arithmeticWithin(1e-6, { warn }), noisy, warn);
      return {
        name: `${job} of twin ${place + 1}`,
        isRight: isDeepStrictEqual(answer, truths[at]),
        warnings,
      };
    }),
  );
}

describe('a tolerant answer', () => {
  const sound = { ...HEURISTICS };
  afterEach(() => Object.assign(HEURISTICS, sound));

  it('is right, and has no warning, where the heuristics are sound', () => {
    for (const { name, isRight, warnings } of outcomes())
      expect([isRight, warnings], name).to.eql([true, []]);
  });

  for (const [sabotage, changes] of Object.entries(SABOTAGES))
    it(`is right or has a warning, in spite of ${sabotage}`, () => {
      Object.assign(HEURISTICS, changes);
      const results = outcomes();
      const silent = results.filter(({ isRight, warnings }) => !isRight && warnings.length === 0);
      expect(silent.map(({ name }) => name)).to.eql([]);
      const warnings = results.flatMap((result) => result.warnings);
      expect(warnings, 'the sabotage is noticed').to.not.eql([]);
      for (const warning of warnings) expect(warning).to.match(/--tolerance \d|raise the tolerance/);
    });
});
