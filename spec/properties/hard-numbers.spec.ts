import { expect } from 'chai';
import fc from 'fast-check';

import { combine } from '../../lib/algebra/linear/vectors.js';
import { parseNumber } from '../../lib/algebra/numbers/number-token.js';
import { toSystem } from '../../lib/api/descriptions.js';
import { Polyhedron } from '../../lib/api/polyhedron.js';
import { nearTiePolytopes, widePolytopes } from '../../lib/api/testing/hard-numbers.js';
import { findSolutionFault } from '../../lib/check/solution.js';
import { convertWhole } from '../../lib/conversion/convert.js';
import { parseProblem } from '../../lib/formats/problem.js';
import { findConversionFault } from '../../lib/proofs/conversion.js';
import { essentialRowsIn, listRedundancy } from '../../lib/lp/redundancy/listing.js';
import { solveProgram } from '../../lib/lp/solve.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { cddText } from '../support/inputs.js';
import { check, rowSet } from '../support/properties.js';

const SHAPE = { minDimension: 2, maxDimension: 4, maxRows: 12 };
const nearTies = nearTiePolytopes(SHAPE).map((points) => toSystem('V', points));
/** The same rows as inequalities, whose vertices are near ties. */
const bothKinds = fc
  .tuple(nearTies, fc.constantFrom('H', 'V'))
  .map(([system, representation]) => ({ ...system, representation }));
const essentialsOf = (system, settings?) => finish(essentialRowsIn(listRedundancy(system, settings)));

describe('near ties', () => {
  for (const method of ['double-description', 'reverse-search'] as const)
    it(`convert exactly by ${method}`, () =>
      check(
        fc.property(bothKinds, (system) => {
          expect(
            finish(findConversionFault(system, finish(convertWhole(system, { method })).system)),
          ).to.equal(undefined);
        }),
        300,
      ));

  it('are listed as exact pivots list them', () =>
    check(
      fc.property(
        bothKinds,
        (system) => void expect(essentialsOf(system)).to.eql(essentialsOf(system, { usesKernel: false })),
      ),
    ));

  it('have optima with true certificates', () =>
    check(
      fc.property(nearTies, fc.nat(), (points, pick) => {
        const system = finish(convertWhole(points)).system;
        const objective = {
          sense: 'minimize',
          coefficients: system.rows.rationals(pick % system.rows.count),
        } as const;
        const solution = finish(solveProgram(system, objective));
        expect([findSolutionFault(solution, { system, objective }), String(solution.value)]).to.eql([
          undefined,
          '0',
        ]);
      }),
    ));

  it('are read as they are written', () => {
    const edges = [15, 16, 25, 26]
      .map((digits) => 10n ** BigInt(digits))
      .concat([2n ** 26n, 2n ** 30n, 2n ** 52n, 2n ** 53n, 2n ** 54n, 2n ** 56n]);
    const digits = fc
      .tuple(fc.constantFrom(...edges), fc.bigInt({ min: -3n, max: 3n }), fc.constantFrom(1n, 3n, 10n))
      .map(([edge, step, part]) => `${edge / part + step}`);
    const word = fc.oneof(
      digits,
      fc.constantFrom('0', '1', '1/3', '0.1', '1/7'),
      fc.tuple(digits, digits).map((parts) => parts.join('/')),
      digits.map((bottom) => `1/${bottom}`),
      fc
        .tuple(digits, fc.nat(26), fc.integer({ min: -20, max: 20 }))
        .map(([own, at, power]) => `${own.slice(0, at + 1)}.${own.slice(at + 1)}e${power}`),
    );
    return check(
      fc.property(fc.array(word, { minLength: 2, maxLength: 3 }), (words) => {
        const { rows } = parseProblem(cddText('H', [words]), 'row').system;
        expect(rows.rationals(0).map(String)).to.eql(words.map((own) => String(parseNumber(own))));
      }),
      2000,
    );
  });
});

describe('a wide polytope', () => {
  const wide = fc.noShrink(widePolytopes({ maxDimension: 32 }));

  it('has its known vertices, facets and essential rows, by each method', () =>
    check(
      fc.property(wide, ({ points, inequalities }) => {
        const [generators, facets] = [toSystem('V', { points }), toSystem('H', { inequalities })];
        for (const method of ['double-description', 'reverse-search'] as const) {
          expect(rowSet(finish(convertWhole(facets, { method })).system)).to.eql(rowSet(generators));
          expect(rowSet(finish(convertWhole(generators, { method })).system)).to.eql(rowSet(facets));
        }
        const sum = combine(1n, inequalities[0], 1n, inequalities[1]);
        expect(essentialsOf(toSystem('H', { inequalities: [...inequalities, sum] }))).to.eql(
          range(inequalities.length),
        );
      }),
      10,
    ));

  it('loses the vertices off an equation, whatever factor that has', () =>
    check(
      fc.property(wide, fc.constantFrom(2n, 30n, 1_799_999n), ({ points, inequalities }, factor) => {
        const equation = inequalities.at(-1).map((entry) => entry * factor);
        const face = Polyhedron.fromInequalities({ inequalities, equations: [equation] });
        expect([face.computeVertices().length, face.computeVolume().kind]).to.eql([
          points.length - 1,
          'zero',
        ]);
      }),
      10,
    ));
});
