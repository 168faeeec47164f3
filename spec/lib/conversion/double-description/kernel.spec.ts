import { expect } from 'chai';
import fc from 'fast-check';
import { primitive } from '../../../../lib/algebra/linear/vectors.js';
import { orderRows } from '../../../../lib/algebra/sets/ordering.js';
import { type System, systemOf } from '../../../../lib/algebra/system.js';
import { type ConversionSettings, convert, convertWhole } from '../../../../lib/conversion/convert.js';
import { GatheringChooser } from '../../../../lib/conversion/double-description/gathering.js';
import { parseProblem } from '../../../../lib/formats/problem.js';
import { findConversionFault } from '../../../../lib/proofs/conversion.js';
import { finish, range } from '../../../../lib/runtime/steps.js';
import {
  Dice,
  type Entry,
  cddText,
  crossPolytope,
  cutVectors,
  momentCurve,
} from '../../../support/inputs.js';
import { check, rowSet } from '../../../support/properties.js';

const system = (kind: 'H' | 'V', rows: Entry[][]) => parseProblem(cddText(kind, rows), 'f').system;
const converted = (input: System, settings?: ConversionSettings) =>
  finish(convertWhole(input, settings)).system;

describe('the cone kernel', () => {
  it('gives in 64 and 128 bits what BigInt gives', () =>
    check(
      fc.property(
        fc.integer(),
        fc.integer({ min: 2, max: 5 }),
        fc.integer({ min: 6, max: 30 }),
        (seed, dimension, bits) => {
          const points = system('V', new Dice(seed).spherePoints(14, dimension, 2 ** bits));
          // Rows past 2^53 leave every product to the filter and every new ray to BigInt.
          const huge = systemOf(
            'V',
            dimension + 1,
            points.rows.toIntegerRows().map((row) => row.map((entry) => entry * 3n ** 40n)),
          );
          expect(converted(points).rows.toIntegerRows()).to.eql(converted(huge).rows.toIntegerRows());
        },
      ),
    ));

  it('keeps exact signs for numbers far past the range of doubles', () => {
    const stretch = 10n ** 700n + 1n;
    const points = system('V', momentCurve(9, 4)).rows.toIntegerRows();
    const stretched = systemOf(
      'V',
      5,
      points.map((row) => row.with(2, row[2] * stretch)),
    );
    const restored = converted(stretched)
      .rows.toIntegerRows()
      .map((row) => primitive(row.with(2, row[2] * stretch)));
    expect(rowSet(systemOf('H', 5, restored))).to.eql(rowSet(converted(systemOf('V', 5, points))));
  });

  const KNOWN: [string, System, number | undefined][] = [
    [
      'the cut polytope on 6 nodes',
      system(
        'V',
        cutVectors(6).map((cut) => [1, ...cut]),
      ),
      368,
    ],
    ['the cross polytope, with patterns of many words', system('H', crossPolytope(8)), 16],
    ['a cyclic polytope, paired by hashing', system('V', momentCurve(18, 6)), 546],
    ['0/1 points, simple and degenerate', system('V', new Dice(1).zeroOnePoints(28, 8)), undefined],
    ['a sphere, which turns to flooding', system('V', new Dice(2).spherePoints(700, 3, 1e6)), 1396],
  ];
  for (const [name, input, count] of KNOWN) {
    it(`converts ${name} to the same rows by every strategy`, () => {
      const result = converted(input);
      if (count) expect(result.rows.count).to.equal(count);
      expect(finish(findConversionFault(input, result))).to.equal(undefined);
      for (const settings of [
        { gathering: 'scan' },
        { gathering: 'flood' },
        { assumesNondegenerate: true },
      ] as const) {
        expect(converted(input, settings).rows.usedCells()).to.eql(result.rows.usedCells());
      }
    });
  }

  it('confirms each match of two ridges by their hashes', () => {
    const settings = { ordering: { rule: 'random', seed: 1 } } as const;
    expect(
      converted(
        system(
          'V',
          momentCurve(70, 6).map(([one, step]) =>
            range(7).map((power) => one * (step + 36n) ** BigInt(power)),
          ),
        ),
        settings,
      ).rows.count,
    ).to.equal(50050);
  });

  it('yields final rows long before its last iteration', () => {
    const steps = [
      ...convert(
        system(
          'V',
          cutVectors(6)
            .slice(1)
            .map((cut) => [0, ...cut]),
        ),
      ),
    ].map(({ type }) => type);
    expect(steps.slice(steps.indexOf('rays')).filter((type) => type === 'iteration')).to.have.length.above(8);
  });

  it('never yields a ray of an empty polyhedron', () => {
    const steps = [
      ...convert(
        system('H', [
          [0, 0, 1],
          [-1, 1, 0],
          [0, -1, 0],
        ]),
      ),
    ];
    expect(steps.filter(({ type }) => type === 'rays')).to.eql([]);
  });

  it('does less work under a restriction', () => {
    const work = (settings: ConversionSettings) =>
      [...convert(system('V', momentCurve(16, 6)), settings)].findLast((step) => step.type === 'iteration')
        ?.raysMade;
    expect(work({ tightRows: [3, 4] })).to.be.below(work({})! / 4);
    expect(work({ strictRows: [3, 4, 9] })).to.be.below(work({})! * 0.7);
  });

  it('sorts rows exactly where doubles would tie', () => {
    const { rows } = system('H', [
      [1, '9007199254740991/9007199254740990'],
      [1, '9007199254740990/9007199254740989'],
      [1, 1],
      ['1/2', 10n ** 30n],
    ]);
    expect(orderRows(rows, { rule: 'lexmin' })).to.eql([3, 2, 0, 1]);
  });

  it('floods only while that is cheaper', () => {
    const chooser = new GatheringChooser({ canFollowEdges: () => 0, knownPairs: () => -1 });
    const after = (floodWork: number) => {
      for (let step = 0; step < 16; step++) chooser.observe(1000, floodWork, 100);
      return chooser.current;
    };
    expect([after(900), after(20), after(20), after(50000)]).to.eql(['scan', 'flood', 'flood', 'scan']);
  });

  it('floods at any price while it can follow edges, and tries again only with many more rays', () => {
    let pairs = 0;
    const chooser = new GatheringChooser({ canFollowEdges: () => 1, knownPairs: () => pairs });
    const after = (rays: number) => {
      for (let step = 0; step < 17; step++) chooser.observe(rays, 0.9 * rays, 100);
      return chooser.current;
    };
    expect(after(1000)).to.equal('flood');
    pairs = -1;
    expect([after(1000), after(3000)]).to.eql(['scan', 'scan']);
    pairs = 0;
    expect(after(4000)).to.equal('flood');
  });
});
