import { expect } from 'chai';
import fc from 'fast-check';
import { negate } from '../../lib/algebra/linear/vectors.js';
import { type System, splitRows, systemOf } from '../../lib/algebra/system.js';
import { listTopes } from '../../lib/geometry/topes.js';
import { Polyhedron } from '../../lib/index.js';
import { range } from '../../lib/runtime/steps.js';
import { momentCurve } from '../support/inputs.js';
import { check, hSystems, subsets } from '../support/properties.js';

function topesOf(system: System, usesKernel = true) {
  const { count } = system.rows;
  return [...listTopes(system, { usesKernel })].flatMap((step) =>
    step.type === 'topes'
      ? range(step.count).map((at) => step.signs.slice(at * count, (at + 1) * count).join())
      : [],
  );
}

describe('topes', () => {
  it('are the sign vectors whose region has full dimension', () =>
    check(
      fc.property(hSystems({ maxDimension: 3, maxRows: 6 }), fc.boolean(), (system, usesKernel) => {
        const { ordinary, linear } = splitRows(system);
        const dimensionOf = (rows: bigint[][]) =>
          Polyhedron.ofSystem(systemOf('H', system.rows.width, rows, linear)).computeDimension();
        const full = dimensionOf([]);
        const vanishes = ordinary.map((row) => dimensionOf([row, negate(row)]) === full);
        const candidates = range(2 ** ordinary.length).map((bits) =>
          ordinary.map((_, row) => ((bits >> row) & 1 ? -1 : 1)),
        );
        const expected = candidates.filter(
          (signs) =>
            full >= 0 &&
            !signs.some((sign, row) => sign < 0 && vanishes[row]) &&
            dimensionOf(ordinary.map((row, at) => (signs[at] < 0 ? negate(row) : row))) === full,
        );
        expect(topesOf(system, usesKernel)).to.have.members(
          expected.map((signs) => [...signs, ...linear.map(() => 0)].join()),
        );
      }),
      80,
    ));

  it('number the sum of binomials in general position', () =>
    check(
      fc.property(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 4 }), (count, dimension) => {
        const hyperplanes = momentCurve(count, dimension).map((row) => row.toReversed());
        const topes = topesOf(systemOf('H', dimension + 1, hyperplanes));
        expect(new Set(topes).size).to.equal(topes.length);
        expect(topes).to.have.length(
          range(dimension + 1).flatMap((size) => [...subsets(range(count), size)]).length,
        );
      }),
      30,
    ));
});
