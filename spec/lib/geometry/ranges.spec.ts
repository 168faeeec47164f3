import { expect } from 'chai';
import fc from 'fast-check';

import { inequalitySystems } from '../../../lib/api/testing/index.js';
import { InputError, Polyhedron } from '../../../lib/index.js';
import { range } from '../../../lib/runtime/steps.js';

const rangesOf = (polyhedron: Polyhedron) =>
  polyhedron.computeRanges().map(({ name, least, greatest }) => `${name} ${least} ${greatest}`);

/** From the generators, with no linear program. */
function plainRanges(polyhedron: Polyhedron) {
  return range(polyhedron.ambientDimension).map((axis) => {
    const values = polyhedron
      .computeVertices()
      .map((vertex) => vertex[axis])
      .sort((a, b) => a.compare(b));
    const isFree = polyhedron.computeLines().some((line) => line[axis].numerator !== 0n);
    const escapes = (sign: bigint) =>
      isFree || polyhedron.computeRays().some((ray) => sign * ray[axis].numerator > 0n);
    return `x${axis + 1} ${escapes(-1n) ? undefined : values[0]} ${escapes(1n) ? undefined : values.at(-1)}`;
  });
}

describe('computeRanges', () => {
  it('agrees with the generators, in either representation', () =>
    fc.assert(
      fc.property(inequalitySystems(), (description) => {
        const given = Polyhedron.fromInequalities(description);
        for (const polyhedron of [given, given.computeCanonical('V')])
          if (given.isEmpty()) expect(() => polyhedron.computeRanges()).to.throw(InputError, 'is empty');
          else expect(rangesOf(polyhedron)).to.deep.equal(plainRanges(given));
      }),
      { seed: 1, numRuns: 200 },
    ));

  it('starts rays without a point at the origin', () => {
    const cone = Polyhedron.fromGenerators({ rays: [[1, 0, 0]], lines: [[0, 0, 1]] });
    expect(rangesOf(cone)).to.deep.equal(['x1 0 undefined', 'x2 0 0', 'x3 undefined undefined']);
  });

  it('tells the empty set from the point in a space without coordinates', () => {
    expect(rangesOf(Polyhedron.fromInequalities([[1]]))).to.deep.equal([]);
    expect(() => rangesOf(Polyhedron.fromInequalities([[-1]]))).to.throw(InputError, 'is empty');
  });
});
