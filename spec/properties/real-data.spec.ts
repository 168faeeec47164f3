import { expect } from 'chai';
import fc from 'fast-check';

import { combine, negate } from '../../lib/algebra/linear/vectors.js';
import { parseNumber } from '../../lib/algebra/numbers/number-token.js';
import { isCone, splitRows, systemOf } from '../../lib/algebra/system.js';
import { toSystem } from '../../lib/api/descriptions.js';
import { cones, degeneratePolytopes, flatPolytopes, generatorSets } from '../../lib/api/testing/index.js';
import { convertWhole } from '../../lib/conversion/convert.js';
import { parseProblem } from '../../lib/formats/problem.js';
import { canonicalForm } from '../../lib/geometry/operations/canonical.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { TolerantConversion } from '../../lib/tolerance/conversion/conversion.js';
import { findCheckedFrame } from '../../lib/tolerance/frame/checked-frame.js';
import { verifyResult } from '../../streams/tools/verify/verify.js';
import { Workspace, body } from '../support/command.js';
import { Dice, cddText, cube } from '../support/inputs.js';
import { check } from '../support/properties.js';
import { runToFile } from '../support/streams.js';
import { disguiser, disguises } from '../support/twins.js';

const SMALL = { minDimension: 2, maxDimension: 4, maxRows: 12, hugeNumbers: false };

/** Polytopes, flat ones, cones and unbounded sets, in either representation, with equations perhaps split in two. */
const shapes = fc
  .tuple(
    fc.oneof(degeneratePolytopes(SMALL), flatPolytopes(SMALL), cones(SMALL), generatorSets(SMALL)),
    fc.boolean(),
    fc.boolean(),
  )
  .map(([lists, asInequalities, splits]) => {
    const generators = toSystem('V', lists);
    const system = asInequalities ? finish(convertWhole(generators)).system : generators;
    const { ordinary, linear } = splitRows(system);
    const sums = asInequalities
      ? ordinary
          .slice(1)
          .map((row) => combine(1n, row, 1n, ordinary[0]))
          .filter((row) => row.slice(1).some(Boolean))
      : [];
    return systemOf(
      system.representation,
      system.rows.width,
      [...ordinary, ...sums, ...(splits ? [...linear, ...linear.map(negate)] : [])],
      splits ? [] : linear,
    );
  })
  .filter(({ rows }) => rows.count > 0);

const twins = fc.tuple(shapes, disguises).map(([system, disguise]) => {
  const { representation, rows, linearity } = system;
  const map = disguiser(rows.width - 1, disguise, isCone(system));
  const text = (lines: number[][], type: string, head = '') =>
    `${head}${cddText(representation, lines, '', type)}`;
  const head =
    linearity.size > 0
      ? `linearity ${linearity.size} ${[...linearity].map((row) => row + 1).join(' ')}\n`
      : '';
  const own = rows.toIntegerRows().map((row) => row.map(Number));
  const both = (lines: number[][], start = '') => [
    text(lines, 'rational', start),
    text(
      lines.map((row) => map(representation, row)),
      'real',
      start,
    ),
  ];
  return { own, both, files: both(own, head) };
});

const space = new Workspace();

/** The result file of a job, and its warnings. `verify` must accept it. */
async function answer(text: string, option = '', external?: string) {
  const input = space.path('p.txt');
  space.write('p.txt', `${text}${option}\n`);
  if (external) space.write('p.txt.external', external);
  const { events, path, text: result } = await runToFile(input);
  for await (const event of verifyResult([input, path], {}, new AbortController().signal))
    expect(event.type).to.be.oneOf(['pause', 'text']);
  return {
    text: result,
    warnings: events
      .filter(({ type }) => type === 'warning')
      .filter(({ message }) => !message.includes('taken as zero')),
  };
}

/** The twin in doubles gives the same answer as the integers, and no warning. */
async function expectSame(
  files: string[],
  ask: (text: string, place: number) => ReturnType<typeof answer>,
  read: (text: string) => unknown,
) {
  const [exact, noisy] = [await ask(files[0], 0), await ask(files[1], 1)];
  expect(noisy.warnings).to.eql([]);
  expect(read(noisy.text), files[1]).to.eql(read(exact.text));
}

const sizesOf = (text: string) => {
  const { rows, linearity, representation } = parseProblem(text, 'result').system;
  const isPoint = (row: number) => representation === 'V' && rows.leadingSign(row) > 0;
  const isProper = (row: number) => representation === 'V' || rows.integers(row).slice(1).some(Boolean);
  return {
    linearities: linearity.size,
    points: range(rows.count).filter(isPoint).length,
    rows: range(rows.count).filter(isProper).length,
  };
};
const marksOf = (text: string) =>
  body(text)
    .map((line) => line.split(' ')[1])
    .join('');
const essentialCountOf = (text: string) => marksOf(text).split('e:').length - 1;
const listingFor = (text: string) => (text.includes('H-rep') ? 'facet_listing' : 'vertex_listing');

describe('a noisy twin', () => {
  it('converts to as many rows of each kind, and what is printed converts back', () =>
    check(
      fc.asyncProperty(twins, async ({ files }) => {
        await expectSame(files, (text) => answer(text), sizesOf);
        await expectSame(files, async (text) => answer((await answer(text)).text), sizesOf);
      }),
      40,
    ));

  it('has as many essential rows', () =>
    check(
      fc.asyncProperty(twins, ({ files }) => {
        // Halves of several equations, or of several lines, have minimal sets of different sizes.
        const { system } = parseProblem(files[0], 'integers');
        fc.pre(
          finish(canonicalForm(system, system.representation)).linearity.size <=
            Math.max(1, system.linearity.size),
        );
        return expectSame(files, (text) => answer(text, listingFor(text)), essentialCountOf);
      }),
      40,
    ));

  it('gives external rows the same verdicts', () =>
    check(
      fc.asyncProperty(
        twins,
        fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.integer({ min: -1, max: 1 })), { minLength: 1 }),
        ({ files, own, both }, picks) => {
          const rows = picks.map(([first, second, column, step]) =>
            own[first % own.length].map(
              (entry, j, row) =>
                entry + own[second % own.length][j] + (j === 1 + (column % (row.length - 1)) ? step : 0),
            ),
          );
          if (files[0].includes('V-rep'))
            rows.forEach((row, at) => (rows[at] = row.map((entry) => entry / (row[0] || 1))));
          fc.pre(rows.every((row) => row.slice(1).some(Boolean)));
          return expectSame(
            files,
            (text, place) => answer(text, `${listingFor(text)}_external`, both(rows)[place]),
            marksOf,
          );
        },
      ),
      40,
    ));

  it('gives one of its rows the same optimum', () =>
    check(
      fc.asyncProperty(
        twins,
        fc.nat(),
        fc.constantFrom('maximize', 'minimize'),
        ({ files, own, both }, pick, sense) => {
          fc.pre(files[0].includes('H-rep'));
          const objectives = both([own[pick % own.length]]).map((text) => body(text)[1]);
          const valueOf = (text: string) => {
            const value = /optimal_value\s*:\s*(\S+)/.exec(text)?.[1];
            return value
              ? Math.round(parseNumber(value).toNumber() * 997 + 0.123) || 0
              : /unbounded/i.test(text);
          };
          return expectSame(files, (text, place) => answer(text, `${sense} ${objectives[place]}`), valueOf);
        },
      ),
      40,
    ));

  it('converts to the same rays by way of exact arithmetic and merging', () =>
    check(
      fc.property(twins, ({ files }) => {
        const { system } = parseProblem(files[1], 'twin');
        const { frame } = finish(findCheckedFrame(system, 1e-6));
        fc.pre(frame !== undefined && frame.spanned > 0);
        const [floating, merged] = [true, false].map((startsInDoubles) => {
          const { findRays } = new TolerantConversion(system, frame, undefined, startsInDoubles);
          const { incidence } = finish(convertWhole(system, { findRays, wantsIncidence: true }));
          return incidence?.byRow.transpose().toArrays().map(String).sort();
        });
        expect(merged).to.eql(floating);
      }),
      40,
    ));
});

describe('a wide noisy model', () => {
  it('with dependent equations has as many essential rows as its integer twin', async () => {
    const [dimension, dice] = [40, new Dice(5)];
    const equations = range(18).map(() => [
      0,
      ...range(dimension).map(() => (dice.uniform() < 0.15 ? dice.between(-2, 3) : 0)),
    ]);
    const rows = [
      ...equations,
      equations[0].map((entry, j) => entry + equations[1][j]),
      ...cube(dimension).map((row) => row.with(0, dice.between(0, 8) * 3)),
    ];
    const map = disguiser(dimension, { seed: 1, stretch: 1, distance: 1, units: 0 }, false);
    const head = `linearity 19 ${range(19)
      .map((row) => row + 1)
      .join(' ')}\n`;
    const files = [
      cddText('H', rows),
      cddText(
        'H',
        rows.map((row) => map('H', row)),
        '',
        'real',
      ),
    ].map((text) => head + text);
    await expectSame(files, (text) => answer(text, 'facet_listing'), essentialCountOf);
  });
});
