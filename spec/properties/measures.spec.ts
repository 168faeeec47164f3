import { expect } from 'chai';
import fc from 'fast-check';

import { degeneratePolytopes, inequalitySystems, polytopes } from '../../lib/api/testing/index.js';
import { type Ball, type Measure, Polyhedron, type Rational } from '../../lib/index.js';
import { cube } from '../support/inputs.js';
import { check, rational, valueAt } from '../support/properties.js';

const SMALL = { maxDimension: 3, hugeNumbers: false };
const solids = (options = SMALL) => fc.oneof(polytopes(options), degeneratePolytopes(options));
const valueOf = (measure: Measure) => (measure as { value: Rational }).value.toNumber();
const radiusOf = (ball: Ball) => (ball as { radius: Rational }).radius.toNumber();
/** The same set in a space of one more dimension, turned, and five times as large. */
const tilted = (points: bigint[][]) =>
  Polyhedron.fromGenerators(
    points.map(([x, ...rest]) => [3n * x, ...rest.map((entry) => 5n * entry), 4n * x + 1n]),
  );

describe('measures within the affine hull', () => {
  it('do not depend on the space around the set', () =>
    check(
      fc.property(solids(), fc.constantFrom<'H' | 'V'>('H', 'V'), ({ points, dimension }, representation) => {
        const solid = Polyhedron.fromGenerators(points);
        const flat = tilted(points).computeCanonical(representation);
        const volume = (solid.computeVolume() as { value: Rational }).value;
        expect(flat.computeRelativeVolume()).to.deep.equal({
          kind: 'finite',
          value: volume.multiply(rational(5 ** dimension)),
          isExact: true,
        });
        expect(valueOf(flat.computeSurface()) / valueOf(solid.computeSurface())).to.be.closeTo(
          5 ** (dimension - 1),
          1e-11,
        );
        expect(
          radiusOf(flat.computeChebyshevBall({ relative: true })) / radiusOf(solid.computeChebyshevBall()),
        ).to.be.closeTo(5, 1e-13);
      }),
      20,
    ));

  it("give a surface that is the sum of the facets' own volumes", () =>
    check(
      fc.property(solids({ ...SMALL, maxDimension: 4 }), ({ points }) => {
        const solid = Polyhedron.fromGenerators(points);
        const parts = solid.computeFacets().map((row) => {
          const corners = points.filter((point) => valueAt(row, point.map(rational)).numerator === 0n);
          return valueOf(Polyhedron.fromGenerators(corners).computeRelativeVolume());
        });
        expect(valueOf(solid.computeSurface()) / parts.reduce((sum, part) => sum + part)).to.be.closeTo(
          1,
          1e-13,
        );
      }),
      15,
    ));

  it('are exact without a root, and keep their digits beyond the range of doubles', () => {
    const third = Polyhedron.fromInequalities(cube(3).map((row) => row.with(0, '1/3' as never)));
    expect(JSON.stringify(third.computeSurface())).to.equal('{"kind":"finite","value":"8/3","isExact":true}');
    const huge = 10n ** 200n;
    const surface = Polyhedron.fromGenerators([
      [0, 0, 0],
      [huge, 0, 0],
      [0, huge, 0],
      [0, 0, huge],
    ]).computeSurface();
    expect(surface).to.include({ isExact: false });
    expect((surface as { value: Rational }).value.divide(rational(huge ** 2n)).toNumber()).to.be.closeTo(
      1.5 + Math.sqrt(0.75),
      1e-14,
    );
  });

  it('know the empty set, a point, and sets without end', () => {
    const measures = (shape: Polyhedron) =>
      [shape.computeRelativeVolume(), shape.computeSurface()].map((own) =>
        own.kind === 'finite' ? valueOf(own) : own.kind,
      );
    expect(measures(Polyhedron.fromInequalities([[-1, 0]]))).to.deep.equal(['empty', 'empty']);
    expect(measures(Polyhedron.fromGenerators([[1, 2]]))).to.deep.equal([1, 0]);
    expect(measures(Polyhedron.fromGenerators({ rays: [[1, 2]] }))).to.deep.equal(['infinite', 1]);
    expect(measures(Polyhedron.fromGenerators({ lines: [[1, 2]] }))).to.deep.equal(['infinite', 0]);
    expect(measures(Polyhedron.fromInequalities([[0, 1, 0]]))).to.deep.equal(['infinite', 'infinite']);
  });

  it('put the centre of any ball in the relative interior', () =>
    check(
      fc.property(inequalitySystems(), (lists) => {
        const shape = Polyhedron.fromInequalities(lists);
        const ball = shape.computeChebyshevBall();
        expect(ball.kind === 'empty').to.equal(shape.isEmpty());
        if (ball.kind !== 'finite') return;
        expect(ball.radius.numerator === 0n).to.equal(shape.computeEquations().length > 0);
        expect(shape.contains(ball.centre)).to.equal(true);
        for (const row of shape.computeFacets())
          expect(valueAt(row, ball.centre).numerator > 0n).to.equal(true);
      }),
      40,
    ));

  it('take more bits for a hull whose directions are nearly parallel', () => {
    const steep = 10n ** 40n;
    const square = [
      [0n, 0n],
      [1n, 0n],
      [0n, 1n],
      [1n, 1n],
    ].map(([u, v]) => [u + v, -v, steep * u]);
    expect(
      radiusOf(Polyhedron.fromGenerators(square).computeChebyshevBall({ relative: true })),
    ).to.be.closeTo(Math.SQRT1_2, 1e-15);
  });
});
