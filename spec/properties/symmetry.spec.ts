import { expect } from 'chai';
import fc from 'fast-check';

import { shuffle } from '../../lib/algebra/numbers/random.js';
import { Rational } from '../../lib/algebra/numbers/rational.js';
import { systemOf } from '../../lib/algebra/system.js';
import { statedGroup } from '../../lib/api/orbits.js';
import { Polyhedron } from '../../lib/api/polyhedron.js';
import { convertWhole } from '../../lib/conversion/convert.js';
import { ColouredVectors } from '../../lib/conversion/symmetry/automorphisms.js';
import { Group } from '../../lib/conversion/symmetry/group.js';
import { toRowSet } from '../../lib/conversion/symmetry/permutations.js';
import { splitOrbit } from '../../lib/conversion/symmetry/splitting.js';
import { InputError } from '../../lib/runtime/errors.js';
import { finish } from '../../lib/runtime/steps.js';
import { cutVectors } from '../support/inputs.js';
import { anySystems, check, rowSet } from '../support/properties.js';
import { symmetric } from '../support/symmetric-rows.js';
import { withThresholds } from '../support/thresholds.js';

const sorted = (system) => rowSet(system);
const bySymmetry = (system, settings = {}) =>
  finish(convertWhole(system, { method: 'symmetry', ...settings })).system;
const plainly = (system, settings = {}) =>
  finish(convertWhole(system, { method: 'double-description', ...settings })).system;
const countsOf = (system) => {
  const polyhedron = Polyhedron.ofSystem(system);
  return [
    polyhedron.computeSymmetry().order,
    polyhedron
      .computeOrbits()
      .map(({ size }) => size)
      .sort(),
  ];
};

describe('the expanded orbits', () => {
  it('equal the plain conversion, for polyhedra made from small groups', () =>
    check(
      fc.property(symmetric, ({ system }) => {
        const whole = plainly(system);
        expect(sorted(bySymmetry(system))).to.eql(sorted(whole));
        expect(
          Polyhedron.ofSystem(system)
            .computeOrbits()
            .reduce((sum, { size }) => sum + size, 0n),
        ).to.equal(BigInt(whole.rows.count));
      }),
      100,
    ));

  it('equal the plain conversion, for any polyhedron', () =>
    check(
      fc.property(
        anySystems(),
        (system) => void expect(sorted(bySymmetry(system))).to.eql(sorted(plainly(system))),
      ),
      100,
    ));

  it('equal it under a stated subgroup', () =>
    check(
      fc.property(symmetric, ({ system, generators }) => {
        const group = statedGroup(system, { group: { rows: generators } });
        expect(sorted(bySymmetry(system, { group }))).to.eql(sorted(plainly(system)));
      }),
      50,
    ));

  it('are the same when facets are decomposed in turn, and when doubles are not trusted', () => {
    const cut6 = systemOf(
      'V',
      16,
      cutVectors(6).map((cut) => [1, ...cut].map(BigInt)),
    );
    for (const changes of [
      {},
      { leastFacetBudget: 0, mostFacetBudget: 0 },
      { largestMinorInDoubles: 1, mostRaysOfOrbitHeld: 10 },
    ])
      expect(sorted(withThresholds(changes, () => bySymmetry(cut6)))).to.eql(sorted(plainly(cut6)));
  });
});

describe('a face under its own group', () => {
  it('gives the published classes of the cut cone, whose facets have more symmetries than it gives them', () => {
    const cone = Polyhedron.ofSystem(
      systemOf(
        'V',
        16,
        cutVectors(6)
          .slice(1)
          .map((cut) => [0, ...cut].map(BigInt)),
      ),
    );
    const eager = { leastFacetBudget: 0, mostFacetBudget: 0 };
    for (const changes of [{}, eager, { ...eager, leastOrderToDecompose: Infinity }])
      expect(
        withThresholds(changes, () =>
          cone
            .computeOrbits()
            .map(({ size }) => Number(size))
            .sort((a, b) => a - b),
        ),
      ).to.eql([30, 60, 60, 60]);
  });

  it('has an isomorphism only to vectors that a linear map reaches', () => {
    const coloured = (...rows: number[][]) =>
      new ColouredVectors({
        vectors: rows.map((row) => row.map(BigInt)),
        scales: rows.map(() => new Rational(1n)),
        kinds: rows.map(() => 0),
      });
    const kite = coloured([1, 0, 0], [1, 1, 1], [1, 0, 3], [1, -1, 1]);
    const images = finish(kite.isomorphismTo(coloured([1, 3, 3], [1, 0, 0], [1, 2, 1], [1, 0, 1])))!;
    expect([images[0], images[2]]).to.eql([1, 0]);
    // Modulo the prime of the colours, these are the kite's own vectors.
    const lookalike = coloured([1, 0, 0], [1, 1, 1], [1, 0, 3 + 1_799_999], [1, -1, 1]);
    expect(lookalike.invariant).to.equal(kite.invariant);
    expect(finish(kite.isomorphismTo(lookalike))).to.equal(undefined);
  });

  it('has orbits that split into all those of a subgroup', () => {
    const groupOf = (...generators: number[][]) =>
      finish(
        Group.generatedBy(
          7,
          generators.map((images) => Uint16Array.from(images)),
        ),
      );
    const turn = [1, 2, 3, 4, 5, 6, 0];
    const [all, dihedral] = [groupOf(turn, [1, 0, 2, 3, 4, 5, 6]), groupOf(turn, [0, 6, 5, 4, 3, 2, 1])];
    // There are four bracelets of three black beads and four white ones.
    expect(splitOrbit({ facet: toRowSet([0, 1, 2]), size: 35n }, all, dihedral)).to.have.length(4);
  });
});

describe('the group', () => {
  it('gives the same counts after a shuffle, positive factors, a redundant row and a unimodular change', () =>
    check(
      fc.property(
        symmetric,
        fc.constantFrom(2n, 2n ** 30n + 1n, 2n ** 70n),
        ({ dice, kind, system }, shear) => {
          const { width } = system.rows;
          const rows = system.rows.toIntegerRows();
          const sum = rows[0].map((entry, j) => entry + rows[rows.length - 1][j]);
          const changed = shuffle([...rows, sum], dice.between(0, 1e6)).map((row) => {
            const factor = BigInt(dice.between(1, 5));
            return row.map((entry, j) => factor * (j > 1 ? entry + shear * row[j - 1] : entry));
          });
          expect(countsOf(systemOf(kind, width, changed))).to.eql(countsOf(system));
        },
      ),
      60,
    ));

  it('has maps that carry the polyhedron onto itself', () =>
    check(
      fc.property(symmetric, ({ system }) => {
        const polyhedron = Polyhedron.ofSystem(system);
        for (const map of polyhedron.computeSymmetry().maps)
          expect(polyhedron.computeImage(map).equals(polyhedron)).to.equal(true);
      }),
      40,
    ));

  it('is the whole affine group of a box with any sides', () => {
    const box = Polyhedron.fromInequalities([
      [0, 1, 0],
      [0, 0, 1],
      [1, -1, 0],
      [1, 0, -2],
    ]);
    const { order, generators, maps } = box.computeSymmetry();
    expect(order).to.equal(8n);
    const { inequalities } = box.toLists() as { inequalities: Rational[][] };
    generators.forEach((images, place) =>
      images.forEach((image, row) =>
        expect(
          Polyhedron.fromInequalities([inequalities[row]])
            .computeImage(maps[place])
            .equals(Polyhedron.fromInequalities([inequalities[image]])),
        ).to.equal(true),
      ),
    );
  });

  it('refuses a permutation that keeps the colours of no linear map', () => {
    const kite = Polyhedron.fromGenerators([
      [0, 0],
      [1, 1],
      [0, 3],
      [-1, 1],
    ]);
    expect(kite.computeSymmetry({ group: { rows: [[0, 3, 2, 1]] } }).order).to.equal(2n);
    expect(() => kite.computeSymmetry({ group: { rows: [[2, 1, 0, 3]] } })).to.throw(
      InputError,
      'generator 1 is no symmetry',
    );
  });
});
