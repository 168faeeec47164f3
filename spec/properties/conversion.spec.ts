import { expect } from 'chai';
import fc from 'fast-check';

import { dot, negate, primitive } from '../../lib/algebra/linear/vectors.js';
import { shuffle } from '../../lib/algebra/numbers/random.js';
import type { Ordering } from '../../lib/algebra/sets/ordering.js';
import { type System, homogenizedRows, splitRows, systemOf } from '../../lib/algebra/system.js';
import { toSystem } from '../../lib/api/descriptions.js';
import { assertFacets, assertGenerators, inequalitySystems, polytopes } from '../../lib/api/testing/index.js';
import { type ConversionSettings, convertWhole } from '../../lib/conversion/convert.js';
import { Polyhedron } from '../../lib/index.js';
import { findConversionFault } from '../../lib/proofs/conversion.js';
import { eliminate } from '../support/reference/elimination.js';
import { plainExtremeRays } from '../support/reference/plain-rays.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { anyGenerators, anySystems, check, hSystems, rowSet, subsets } from '../support/properties.js';

const converted = (system: System, settings?: ConversionSettings) =>
  finish(convertWhole(system, settings)).system;
const LARGER = { minDimension: 3, maxDimension: 6, maxRows: 16 };
const RULES = [
  'lexmin',
  'lexmax',
  'minindex',
  'maxindex',
  'mincutoff',
  'maxcutoff',
  'mixcutoff',
  'random',
] as const;
const orderings = fc.record({
  rule: fc.constantFrom(...RULES),
  seed: fc.integer({ min: 1, max: 65535 }),
}) as fc.Arbitrary<Ordering>;

describe('conversion', () => {
  it('gives the same polyhedron there and back', () =>
    check(
      fc.property(anySystems(), (system) => {
        const back = converted(converted(system));
        expect(Polyhedron.ofSystem(back).equals(Polyhedron.ofSystem(system))).to.equal(true);
      }),
    ));

  it('agrees with trying every basis', () =>
    check(
      fc.property(polytopes({ maxRows: 5 }), (points) => {
        const system = toSystem('V', points);
        const rows = system.rows.toIntegerRows();
        const normals = [...subsets(rows, points.dimension)].map(
          (basis) => eliminate(basis, points.dimension + 1).lines,
        );
        const candidates = normals.flatMap((lines) =>
          lines.length === 1 ? [lines[0], negate(lines[0])] : [],
        );
        const facets = candidates.filter((normal) => rows.every((row) => dot(row, normal) >= 0n));
        expect(rowSet(converted(system))).to.eql(
          [...new Set(facets.map((row) => primitive(row).join(' ')))].sort(),
        );
      }),
    ));

  it('gives rows that are valid, extreme, distinct and complete', () =>
    check(
      fc.property(anySystems(LARGER), (system) => {
        expect(finish(findConversionFault(system, converted(system)))).to.equal(undefined);
      }),
    ));

  it('passes the public invariants through Polyhedron', () =>
    check(
      fc.property(anyGenerators(), inequalitySystems(), (generators, inequalities) => {
        const hull = Polyhedron.fromGenerators(generators);
        assertFacets(generators, { inequalities: hull.computeFacets(), equations: hull.computeEquations() });
        const region = Polyhedron.fromInequalities(inequalities);
        assertGenerators(inequalities, {
          points: region.computeVertices(),
          rays: region.computeRays(),
          lines: region.computeLines(),
        });
      }),
    ));

  it('finds in the kernel as many rays as the plain reference, on the same rows', () =>
    check(
      fc.property(polytopes(LARGER), (points) => {
        const system = toSystem('V', points);
        const reference = finish(
          plainExtremeRays(homogenizedRows(system).toIntegerRows(), [], system.rows.width),
        );
        expect(rowSet(converted(system))).to.eql(reference.map(({ vector }) => vector.join(' ')).sort());
      }),
      60,
    ));

  it('does not depend on row order, scale or the ordering option', () =>
    check(
      fc.property(
        anySystems(LARGER),
        orderings,
        fc.boolean(),
        fc.bigInt({ min: 1n, max: 2n ** 70n }),
        (system, ordering, basisAtBottom, scale) => {
          const { ordinary, linear } = splitRows(system);
          const scaled = shuffle(ordinary, Number(scale % 1000n)).map((row, index) =>
            row.map((entry) => (index % 2 ? entry * scale : entry)),
          );
          const other = systemOf(system.representation, system.rows.width, scaled, linear);
          expect(rowSet(converted(other, { ordering, basisAtBottom }))).to.eql(rowSet(converted(system)));
        },
      ),
    ));

  it('gives the same rows in the same order by flood or scan, with or without hashing', () =>
    check(
      fc.property(anySystems(LARGER), orderings, (system, ordering) => {
        const rowsBy = (settings: ConversionSettings) =>
          converted(system, { ordering, ...settings }).rows.toIntegerRows();
        const scanned = rowsBy({ gathering: 'scan' });
        expect(rowsBy({ gathering: 'flood' })).to.eql(scanned);
        expect(rowsBy({ gathering: 'scan', assumesNondegenerate: true })).to.eql(scanned);
      }),
    ));

  it('prunes to exactly the results that a filter would keep', () =>
    check(
      fc.property(
        hSystems({ maxRows: 10 }),
        fc.array(fc.nat(), { maxLength: 2 }),
        fc.array(fc.nat(), { maxLength: 3 }),
        (system, tight, strict) => {
          fc.pre(system.rows.count > 0);
          const [tightRows, strictRows] = [tight, strict].map((picks) => [
            ...new Set(picks.map((pick) => pick % system.rows.count)),
          ]);
          const side = (rows: number[], row: bigint[]) =>
            rows.map((index) => dot(system.rows.integers(index), row));
          const isDirectionOrPoint = (row: bigint[]) =>
            row.slice(1).some((entry) => entry !== 0n) ||
            range(system.rows.count).some((index) => system.rows.leadingSign(index));
          const onFace = splitRows(converted(system)).ordinary.filter((row) =>
            side(tightRows, row).every((value) => value === 0n),
          );
          const isFaceEmpty = finish(convertWhole(system, { tightRows })).isEmpty;
          const expected = isFaceEmpty
            ? []
            : onFace.filter((row) => side(strictRows, row).every((value) => value > 0n));
          const result = converted(system, { tightRows, strictRows });
          expect(splitRows(result).ordinary.filter(isDirectionOrPoint).map(String)).to.have.members(
            expected.filter(isDirectionOrPoint).map(String),
          );
          expect(finish(findConversionFault(system, result, { tightRows, strictRows }))).to.equal(undefined);
        },
      ),
    ));
});
