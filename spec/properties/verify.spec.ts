// Any single change to a right result is either still right, by a test of this file's own, or refused.
import { writeFileSync } from 'node:fs';

import { expect } from 'chai';
import fc from 'fast-check';

import { primitive } from '../../lib/algebra/linear/vectors.js';
import { parseNumber } from '../../lib/algebra/numbers/number-token.js';
import { overCommonDenominator } from '../../lib/algebra/numbers/rational.js';
import { systemText } from '../../lib/formats/cdd/matrix-text.js';
import { SolutionReader } from '../../lib/formats/cdd/solution-reader.js';
import { CddError, Polyhedron, type Rational } from '../../lib/index.js';
import { isEmpty } from '../../lib/lp/solve.js';
import { range } from '../../lib/runtime/steps.js';
import { verifyResult } from '../../streams/tools/verify/verify.js';
import { Workspace, body } from '../support/command.js';
import { anySystems, check, hSystems, rational, valueAt } from '../support/properties.js';
import { runToFile } from '../support/streams.js';

const SMALL = { maxDimension: 3, maxRows: 6, hugeNumbers: false };
const space = new Workspace();
const input = space.path('p.txt');
const zero = rational(0);

const changes = fc.record({
  place: fc.nat(),
  kind: fc.constantFrom('up', 'down', 'negate', 'drop line', 'repeat line', 'flip'),
});

/** Changes a line of the body or of the `*|` matrix. The row count is hidden first, since it alone would give most changes away. */
function change(text: string, { place, kind }) {
  const lines = text.replace(/^begin\n *\d+(?= +\d+ +rational)/m, 'begin\n*****').split('\n');
  const [begin, end] = [lines.indexOf('begin'), lines.indexOf('end')];
  const places = range(lines.length).filter(
    (at) =>
      ((at > begin && at < end) || lines[at].startsWith('*|  ')) &&
      /\d/.test(lines[at]) &&
      !lines[at].includes('*****'),
  );
  fc.pre(places.length > 0);
  const at = places[place % places.length];
  const numbers = [...lines[at].matchAll(/-?\d+(?:\/\d+)?/g)];
  const { index, 0: word } = numbers[Math.floor(place / places.length) % numbers.length];
  const value = parseNumber(word);
  const next = kind === 'negate' ? zero.subtract(value) : value.add(rational(kind === 'up' ? 1 : -1));
  const replacements = {
    'drop line': [],
    'repeat line': [lines[at], lines[at]],
    flip: [lines[at].replace(/ [er]:/, (mark) => (mark === ' e:' ? ' r:' : ' e:'))],
  }[kind] ?? [lines[at].slice(0, index) + next + lines[at].slice(index + word.length)];
  return lines.toSpliced(at, 1, ...replacements).join('\n');
}

/** The right result of a job, and the changed one if `verify` accepts it. */
async function tryChange(system, options: string, how) {
  space.write('p.txt', `${systemText(system)}${options}\n`);
  const { path, text: right } = await runToFile(input);
  const changed = change(right, how);
  writeFileSync(path, changed);
  try {
    for await (const event of verifyResult([input, path], {}, new AbortController().signal))
      expect(event.type).to.be.oneOf(['pause', 'text']);
    return { right, accepted: changed };
  } catch (error) {
    if (error instanceof CddError) return { right };
    throw error;
  }
}

/** The sum of rows, counted from 1, times their weights; only a linearity may have a negative one. */
function weighted(system, terms: [number, Rational][]) {
  for (const [row, weight] of terms)
    expect(system.linearity.has(row - 1) || weight.compare(zero) >= 0).to.equal(true);
  return range(system.rows.width).map((j) =>
    terms.reduce((sum, [row, weight]) => sum.add(weight.multiply(system.rows.rationals(row - 1)[j])), zero),
  );
}

describe('a changed result that verify accepts', () => {
  it('is the same minimal system, for a conversion', () =>
    check(
      fc.asyncProperty(anySystems(SMALL), changes, async (system, how) => {
        const { right, accepted } = await tryChange(system, '', how);
        if (!accepted) return;
        const [before, after] = [right, accepted].map((text) => Polyhedron.fromCdd(text));
        expect([after.equals(before), body(accepted).length <= body(right).length], accepted).to.eql([
          true,
          true,
        ]);
      }),
      300,
    ));

  it('still proves its claim, for a linear program', () =>
    check(
      fc.asyncProperty(
        hSystems(SMALL),
        fc.array(fc.bigInt({ min: -2n, max: 2n }), { minLength: 4, maxLength: 4 }),
        changes,
        async (system, entries, how) => {
          const objective = entries.slice(0, system.rows.width);
          const { accepted } = await tryChange(system, `maximize ${objective.join(' ')}`, how);
          if (!accepted) return;
          const reader = new SolutionReader('result');
          for (const line of accepted.split('\n')) reader.push(line);
          const { status, point, value, direction, multipliers = [] } = reader.finish();
          const sum = weighted(
            system,
            multipliers.map((term) => [term.row + 1, term.value]),
          );
          const satisfies = (vector, constant: number) =>
            system.rows
              .toIntegerRows()
              .every((row, id) =>
                [0, Number(!system.linearity.has(id))].includes(valueAt(row, vector, constant).compare(zero)),
              );
          if (status === 'unbounded')
            expect([satisfies(direction, 0), valueAt(objective, direction, 0).compare(zero)]).to.eql([
              true,
              1,
            ]);
          else if (status === 'infeasible')
            expect(sum.map((entry) => entry.compare(zero))).to.eql(sum.map((_, j) => (j === 0 ? -1 : 0)));
          else
            expect([
              satisfies(point, 1),
              valueAt(objective, point),
              sum.map((entry, j) => entry.add(rational(objective[j]))),
            ]).to.eql([true, value, sum.map((_, j) => (j === 0 ? value : zero))]);
        },
      ),
      300,
    ));

  it('has the same marks and matrix, and multipliers that add up, for a listing', () =>
    check(
      fc.asyncProperty(anySystems(SMALL), changes, async (system, how) => {
        fc.pre(!isEmpty(system));
        const { right, accepted } = await tryChange(
          system,
          `${system.representation === 'H' ? 'facet' : 'vertex'}_listing\nlogfile_on`,
          how,
        );
        if (!accepted) return;
        const essence = (text: string) => [
          text.match(/^\d+ [er]:/gm),
          [...text.matchAll(/^\*\| {2}(.*)/gm)].map(([, row]) =>
            primitive(overCommonDenominator(row.split(' ').map((word) => parseNumber(word))).integers).join(),
          ),
        ];
        expect(essence(accepted), accepted).to.eql(essence(right));
        for (const [, row, rest] of accepted.matchAll(/^(\d+) r:(.*)/gm)) {
          const sum = weighted(
            system,
            [...rest.matchAll(/(\d+)\[(.*?)\]/g)].map(([, cited, weight]) => [
              Number(cited),
              parseNumber(weight),
            ]),
          );
          const signs = system.rows.rationals(row - 1).map((entry, j) => entry.compare(sum[j]));
          expect([signs[0] >= 0, signs.slice(1).some(Boolean)], accepted).to.eql([true, false]);
        }
      }),
      300,
    ));
});
