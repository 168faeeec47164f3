import { expect } from 'chai';
import fc from 'fast-check';

import { toSystem } from '../../lib/api/descriptions.js';
import { assertSameSet, degeneratePolytopes, flatPolytopes, polytopes } from '../../lib/api/testing/index.js';
import { DenseLevels } from '../../lib/geometry/faces/dense-levels.js';
import { findFaceLattice } from '../../lib/geometry/faces/face-lattice.js';
import { SparseLevels } from '../../lib/geometry/faces/sparse-levels.js';
import { computeCentroid, computeVolume } from '../../lib/geometry/measures/volume.js';
import { Polyhedron, Rational } from '../../lib/index.js';
import { ExactArithmetic } from '../../lib/jobs/exact-arithmetic.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { cube } from '../support/inputs.js';
import { anySystems, check, rational, valueAt } from '../support/properties.js';

const PLANE = { minDimension: 2, maxDimension: 2, maxRows: 5 };
const SPACE = { minDimension: 3, maxDimension: 3, maxRows: 5 };
const sets = (options) => anySystems(options).map((system) => Polyhedron.ofSystem(system));
const bounded = (options) =>
  fc
    .oneof(polytopes(options), degeneratePolytopes(options), flatPolytopes(options))
    .map((points) => Polyhedron.fromGenerators(points));
const solids = (options) =>
  fc
    .oneof(polytopes(options), degeneratePolytopes(options))
    .map((points) => Polyhedron.fromGenerators(points));
const row = (length: number) =>
  fc.array(fc.integer({ min: -3, max: 3 }), { minLength: length, maxLength: length });
const maps = (from: number, to: number) => fc.array(row(from + 1), { minLength: to, maxLength: to });
const apply = (map: number[][], point: readonly Rational[]) =>
  map.map((entries) => valueAt(entries.map(BigInt), point));
const volumeOf = (polyhedron: Polyhedron) => polyhedron.computeVolume().value;

describe('the largest ball', () => {
  it('is inside, and a slightly larger one fits nowhere', () =>
    check(
      fc.property(solids({ hugeNumbers: false }), fc.boolean(), (solid, asFacets) => {
        const facets = solid.computeFacets().map((entries) => entries.map(Number));
        const { centre, radius } = (asFacets ? solid.computeCanonical('H') : solid).computeChebyshevBall();
        const shrunk = (by: number) =>
          Polyhedron.fromInequalities(
            facets.map(([constant, ...normal]) => [constant - by * Math.hypot(...normal), ...normal]),
          );
        expect(shrunk(radius * (1 - 1e-9)).contains(centre)).to.equal(true);
        expect(shrunk(radius * (1 + 1e-9)).isEmpty()).to.equal(true);
      }),
    ));
});

describe('the centroid', () => {
  it('moves with affine maps, also into a larger space', () =>
    check(
      fc.property(bounded(SPACE), maps(3, 4), (polytope, map) => {
        const image = polytope.computeImage(map);
        fc.pre(image.computeDimension() === polytope.computeDimension());
        expect(image.computeCentroid()).to.eql(apply(map, polytope.computeCentroid()));
      }),
    ));

  it('adds up over a cut', () =>
    check(
      fc.property(solids({ ...SPACE, maxRows: 8 }), row(4), (solid, cut) => {
        const halves = [1, -1].map((side) =>
          solid.computeIntersection(Polyhedron.fromInequalities([cut.map((entry) => side * entry)])),
        );
        fc.pre(cut.some(Boolean) && halves.every((half) => half.computeDimension() === 3));
        const [whole, first, second] = [solid, ...halves].map((part) =>
          part.computeCentroid().map((entry) => entry.multiply(volumeOf(part))),
        );
        expect(first.map((entry, j) => entry.add(second[j]))).to.eql(whole);
      }),
    ));

  it('and the volume come out the same in doubles, also far outside their range', () =>
    check(
      fc.property(
        solids({ maxDimension: 5, hugeNumbers: false }),
        fc.constantFrom(1n, 10n ** 200n),
        (solid, scale) => {
          const system = toSystem('V', {
            points: solid
              .computeVertices()
              .map((point) => point.map((entry) => entry.multiply(rational(scale)))),
          });
          const [exact, rounded] = [false, true].map((isRounded) => [
            finish(computeVolume(system, new ExactArithmetic(), isRounded)).value,
            ...finish(computeCentroid(system, new ExactArithmetic(), isRounded)),
          ]);
          exact.forEach((value, j) =>
            expect(
              Math.abs(
                rounded[j]
                  .subtract(value)
                  .divide(j === 0 ? value : rational(scale))
                  .toNumber(),
              ),
            ).to.be.below(1e-11),
          );
        },
      ),
    ));
});

describe('the levels of faces', () => {
  it('are the same from bits and from lists', () =>
    check(
      fc.property(
        fc.oneof(
          anySystems({ maxDimension: 5, maxRows: 12 }),
          fc.constant(toSystem('H', { inequalities: cube(7) })),
        ),
        fc.boolean(),
        (system, wantsPyramids) => {
          const lattice = finish(findFaceLattice(system, new ExactArithmetic()));
          fc.pre(lattice !== undefined && (lattice.isBounded() || !wantsPyramids));
          const [dense, sparse] = [DenseLevels, SparseLevels].map((Levels) => {
            const levels = new Levels(lattice, wantsPyramids);
            const faces = range(lattice.dimension).map(() => {
              for (const face of range(levels.count)) levels.split(face);
              levels.descend();
              return range(levels.count)
                .map((face) => levels.membersOf(face).join())
                .sort();
            });
            levels.dispose();
            return faces;
          });
          expect(sparse).to.eql(dense);
        },
      ),
    ));
});

describe('the difference', () => {
  it('fits into the first set once the second is added', () =>
    check(
      fc.property(sets(PLANE), sets(PLANE), (first, second) => {
        expect(first.contains(first.computeDifference(second).computeMinkowskiSum(second))).to.equal(true);
      }),
    ));

  it('undoes the sum with a bounded set', () =>
    check(
      fc.property(sets(SPACE), bounded(SPACE), fc.boolean(), (first, second, asFacets) => {
        assertSameSet(
          first
            .computeMinkowskiSum(second)
            .computeDifference(asFacets ? second.computeCanonical('H') : second),
          first,
        );
      }),
      80,
    ));
});

describe('containment', () => {
  it('agrees with the generators, and shows a point where it fails', () =>
    check(
      fc.property(sets(PLANE), sets(PLANE), (outer, inner) => {
        const point = outer.computePointOutside(inner);
        const rows = [
          ...outer.computeFacets(),
          ...outer
            .computeEquations()
            .flatMap((entries) => [entries, entries.map((entry) => entry.multiply(rational(-1)))]),
        ];
        const holds = (constant: number) => (generator) =>
          rows.every((entries) => valueAt(entries, generator, constant).numerator >= 0n);
        const directions = [
          ...inner.computeRays(),
          ...inner
            .computeLines()
            .flatMap((line) => [line, line.map((entry) => entry.multiply(rational(-1)))]),
        ];
        expect(point === undefined).to.equal(
          inner.computeVertices().every(holds(1)) && directions.every(holds(0)),
        );
        if (point) expect([inner.contains(point), outer.contains(point)]).to.eql([true, false]);
      }),
      400,
    ));
});

describe('affine maps', () => {
  const compose = (second: number[][], first: number[][]) =>
    second.map(([shift, ...entries]) =>
      first[0].map((_, j) =>
        entries.reduce((sum, entry, k) => sum + entry * first[k][j], j === 0 ? shift : 0),
      ),
    );

  it('compose, for images and for preimages', () =>
    check(
      fc.property(sets(SPACE), maps(3, 2), maps(2, 3), (set, down, up) => {
        assertSameSet(set.computeImage(down).computeImage(up), set.computeImage(compose(up, down)));
        assertSameSet(set.computePreimage(up).computePreimage(down), set.computePreimage(compose(up, down)));
      }),
    ));

  it('do not care how the set is stored', () =>
    check(
      fc.property(sets(SPACE), maps(3, 3), row(3), (set, map, point) => {
        const [byRows, byPoints] = (['H', 'V'] as const).map((kind) => set.computeCanonical(kind));
        assertSameSet(byRows.computeImage(map), byPoints.computeImage(map));
        for (const stored of [byRows, byPoints])
          expect(stored.computePreimage(map).contains(point)).to.equal(
            set.contains(apply(map, point.map(rational))),
          );
      }),
    ));
});

describe('the polar', () => {
  it('taken twice is the hull of the set and the origin', () =>
    check(
      fc.property(sets(SPACE), (set) => {
        const hull = Polyhedron.fromGenerators({
          points: [[0, 0, 0], ...set.computeVertices()],
          rays: set.computeRays(),
          lines: set.computeLines(),
        });
        assertSameSet(set.computePolar().computePolar(), hull);
      }),
    ));
});
