import { expect } from 'chai';
import fc from 'fast-check';

import { combine } from '../../lib/algebra/linear/vectors.js';
import { splitRows, systemOf } from '../../lib/algebra/system.js';
import {
  assertEuler,
  assertSameSet,
  degeneratePolytopes,
  flatPolytopes,
  polytopes,
} from '../../lib/api/testing/index.js';
import { convertWhole } from '../../lib/conversion/convert.js';
import { systemText } from '../../lib/formats/cdd/matrix-text.js';
import { canonicalForm } from '../../lib/geometry/operations/canonical.js';
import { keepColumns, projectionCone } from '../../lib/geometry/operations/preprojection.js';
import { Polyhedron, Rational } from '../../lib/index.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { anySystems, check, hSystems } from '../support/properties.js';
import { withThresholds } from '../support/thresholds.js';

const anyPolytopes = (options = {}) =>
  fc.oneof(polytopes(options), degeneratePolytopes(options), flatPolytopes(options));
const smallRows = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 6, maxLength: 6 });
const inSameSpace = fc.integer({ min: 1, max: 3 }).chain((size) =>
  fc.array(
    anySystems({ minDimension: size, maxDimension: size, maxRows: 5 }).map((system) =>
      Polyhedron.ofSystem(system),
    ),
    {
      minLength: 2,
      maxLength: 2,
    },
  ),
);
const columnsOf = (picks: number[], dimension: number) => [
  ...new Set(picks.map((pick) => 1 + (pick % dimension))),
];

function volumeOf(polyhedron: Polyhedron) {
  const volume = polyhedron.computeVolume();
  return volume.kind === 'infinite' ? expect.fail('the volume is infinite') : volume.value;
}

function hullOfProjectedGenerators(polyhedron: Polyhedron, columns: number[]) {
  const [points, rays, lines] = [
    polyhedron.computeVertices(),
    polyhedron.computeRays(),
    polyhedron.computeLines(),
  ].map((rows) => rows.map((row) => columns.map((column) => row[column - 1])));
  return Polyhedron.fromGenerators({ points, rays, lines, dimension: columns.length });
}

describe('projection', () => {
  it('is the hull of the projected generators, without a redundant row', () =>
    check(
      fc.property(
        anySystems({ maxDimension: 5, maxRows: 10 }),
        fc.array(fc.nat(), { minLength: 1, maxLength: 3 }),
        (system, picks) => {
          const polyhedron = Polyhedron.ofSystem(system);
          const columns = columnsOf(picks, polyhedron.ambientDimension);
          const image = polyhedron.computeProjection(columns);
          assertSameSet(image, hullOfProjectedGenerators(polyhedron, columns));
          expect(image.removeRedundancy().toCdd()).to.equal(image.toCdd());
        },
      ),
    ));

  it('is also what the rays of the preprojection give', () =>
    check(
      fc.property(hSystems(), fc.array(fc.nat(), { minLength: 1, maxLength: 3 }), (system, picks) => {
        const columns = columnsOf(picks, system.rows.width - 1);
        const subsystem = keepColumns(system, columns).rows.toIntegerRows();
        const apply = ([, ...weights]: bigint[]) =>
          subsystem.reduce(
            (sum, row, at) => combine(1n, sum, weights[at], row),
            [0n, ...columns.map(() => 0n)],
          );
        const { ordinary, linear } = splitRows(finish(convertWhole(projectionCone(system, columns))).system);
        const image = Polyhedron.ofSystem(
          systemOf('H', columns.length + 1, ordinary.map(apply), linear.map(apply)),
        );
        assertSameSet(image, hullOfProjectedGenerators(Polyhedron.ofSystem(system), columns));
      }),
    ));
});

describe('the canonical form', () => {
  it('is the same from a conversion as from linear programs', () =>
    check(
      fc.property(anySystems({ maxDimension: 3, maxRows: 12 }), (system) => {
        const [solved, converted] = [false, true].map((converts) =>
          systemText(
            withThresholds(
              {
                widestToMinimizeByConversion: Infinity,
                fewestToMinimizeByConversion: converts ? 0 : Infinity,
              },
              () => finish(canonicalForm(system, system.representation)),
            ),
          ),
        );
        expect(converted).to.equal(solved);
      }),
      500,
    ));
  it('is the same text from either representation, and with rows repeated or split', () =>
    check(
      fc.property(anySystems(), fc.constantFrom('H' as const, 'V' as const), (system, wanted) => {
        const { ordinary, linear } = splitRows(system);
        const padded = [
          ...linear,
          ...ordinary.toReversed(),
          ...linear.map((row) => row.map((entry) => -3n * entry)),
          ...ordinary.map((row) => combine(1n, row, 2n, ordinary[0])),
        ];
        const others = [
          finish(convertWhole(system)).system,
          systemOf(system.representation, system.rows.width, padded),
        ];
        const text = Polyhedron.ofSystem(system).computeCanonical(wanted).toCdd();
        for (const other of [...others.map((other) => Polyhedron.ofSystem(other)), Polyhedron.fromCdd(text)])
          expect(other.computeCanonical(wanted).toCdd()).to.equal(text);
      }),
    ));
});

describe('volume', () => {
  it('is unchanged by a unimodular map', () =>
    check(
      fc.property(anyPolytopes(), smallRows, ({ points }, shear) => {
        const mapped = points.map((point) =>
          point.map((entry, j) => entry + BigInt(shear[j]) * (point[j + 1] ?? 1n)).reverse(),
        );
        expect(volumeOf(Polyhedron.fromGenerators(mapped))).to.eql(
          volumeOf(Polyhedron.fromGenerators(points)),
        );
      }),
    ));

  it('adds up over a cut', () =>
    check(
      fc.property(anyPolytopes(), smallRows, ({ points, dimension }, entries) => {
        const cut = entries.slice(0, dimension + 1);
        fc.pre(cut.some((entry) => entry !== 0));
        const whole = Polyhedron.fromGenerators(points);
        const [first, second] = [cut, cut.map((entry) => -entry)].map((row) =>
          volumeOf(whole.computeIntersection(Polyhedron.fromInequalities([row]))),
        );
        expect(first.add(second)).to.eql(volumeOf(whole));
      }),
    ));
});

describe('sum and intersection', () => {
  it('add the support functions', () =>
    check(
      fc.property(inSameSpace, smallRows, ([first, second], entries) => {
        const objective = [0, ...entries.slice(0, first.ambientDimension)];
        const [a, b, sum] = [first, second, first.computeMinkowskiSum(second)].map((polyhedron) =>
          polyhedron.maximize(objective),
        );
        if (a.status === 'optimal' && b.status === 'optimal')
          expect(sum).to.deep.include({ value: a.value.add(b.value) });
        else
          expect(sum.status).to.equal(
            [a.status, b.status].includes('infeasible') ? 'infeasible' : 'unbounded',
          );
      }),
    ));

  it('hold the points that are in both', () =>
    check(
      fc.property(inSameSpace, smallRows, ([first, second], entries) => {
        const both = first.computeIntersection(second);
        const drawn = entries
          .slice(0, first.ambientDimension)
          .map((entry) => new Rational(BigInt(entry), 2n));
        for (const point of [
          drawn,
          ...[first, second, both].flatMap((polyhedron) => polyhedron.computeVertices()),
        ]) {
          expect(both.contains(point)).to.equal(first.contains(point) && second.contains(point));
        }
      }),
    ));
});

describe('info', () => {
  it("satisfies Euler's relation", () =>
    check(
      fc.property(anyPolytopes({ maxDimension: 5 }), (points) =>
        assertEuler(Polyhedron.fromGenerators(points).computeInfo().fVector),
      ),
    ));

  it('agrees with the minimal representations, from either side', () =>
    check(
      fc.property(anySystems(), (system) => {
        const polyhedron = Polyhedron.ofSystem(system);
        const info = polyhedron.computeInfo();
        expect(Polyhedron.ofSystem(finish(convertWhole(system)).system).computeInfo()).to.eql(info);
        expect(info).to.include({
          dimension: polyhedron.computeDimension(),
          vertexCount: polyhedron.computeVertices().length,
          rayCount: polyhedron.computeRays().length,
          lineCount: polyhedron.computeLines().length,
          facetCount: polyhedron.isEmpty() ? 0 : polyhedron.computeFacets().length,
          equationCount: polyhedron.computeEquations().length,
        });
      }),
      300,
    ));
});

describe('a mesh', () => {
  it('is closed, and its faces look outwards', () =>
    check(
      fc.property(anySystems({ minDimension: 3, maxDimension: 3, hugeNumbers: false }), (system) => {
        const polyhedron = Polyhedron.ofSystem(system);
        expect(polyhedron.computeDrawing()).not.to.match(/NaN|Infinity|undefined/);
        const [, [vertexCount], ...lines] = polyhedron
          .computeDrawing({ format: 'off' })
          .trim()
          .split('\n')
          .filter((line) => !line.startsWith('#'))
          .map((line) => line.split(' ').map(Number));
        const faces = lines.slice(vertexCount).map((face) => face.slice(1));
        const sides = faces.flatMap((face) => face.map((vertex, place) => [face.at(place - 1), vertex]));
        expect(sides.map(String)).to.have.members(sides.map((side) => String(side.toReversed())));
        if (polyhedron.computeDimension() < 3) return;
        const points = lines.slice(0, vertexCount);
        const centre = range(3).map((j) => points.reduce((sum, point) => sum + point[j], 0) / vertexCount);
        for (const face of faces) {
          const [a, b, c] = face
            .slice(0, 3)
            .map((vertex) => points[vertex].map((entry, j) => entry - centre[j]));
          expect(
            range(3).reduce(
              (sum, j) => sum + a[j] * (b[(j + 1) % 3] * c[(j + 2) % 3] - b[(j + 2) % 3] * c[(j + 1) % 3]),
              0,
            ),
          ).to.be.above(0);
        }
      }),
    ));
});
