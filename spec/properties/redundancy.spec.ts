import { expect } from 'chai';
import fc from 'fast-check';

import { parseNumber } from '../../lib/algebra/numbers/number-token.js';
import { RowTable } from '../../lib/algebra/numbers/row-table.js';
import { type System, splitRows, systemOf, withApex } from '../../lib/algebra/system.js';
import { convertWhole } from '../../lib/conversion/convert.js';
import { Rational } from '../../lib/index.js';
import { externalFault, listingFault } from '../support/proofs.js';
import { ExternalChecker, checkBatch } from '../../lib/lp/redundancy/external.js';
import type { JudgeSettings } from '../../lib/lp/redundancy/judge.js';
import { listRedundancy, subsystem } from '../../lib/lp/redundancy/listing.js';
import { unpackVerdicts } from '../../lib/lp/redundancy/verdicts.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { anySystems, check, hSystems, rowSet, vSystems } from '../support/properties.js';

/** The other representation, in a form that is the same for equal sets. */
function shapeOf(system: System) {
  const { ordinary, linear } = splitRows(withApex(system));
  const truth = range(system.rows.width).map((column) => BigInt(column === 0));
  const explicit = systemOf(
    system.representation,
    system.rows.width,
    system.representation === 'H' ? [truth, ...ordinary] : ordinary,
    linear,
  );
  return rowSet(finish(convertWhole(explicit)).system);
}

function withRow(system: System, row: bigint[], isLinear: boolean) {
  const { ordinary, linear } = splitRows(withApex(system));
  return systemOf(
    system.representation,
    system.rows.width,
    isLinear ? ordinary : [...ordinary, row],
    isLinear ? [...linear, row] : linear,
  );
}

function verdictsOn(base: System, outside: System, settings?: JudgeSettings) {
  const checker = new ExternalChecker(base, settings);
  try {
    return unpackVerdicts(
      checkBatch(
        { rows: outside.rows, linearity: outside.linearity, firstRow: 1, rowStep: 1 },
        () => checker,
      ),
    );
  } finally {
    checker.dispose();
  }
}

const listing = (system: System, settings?: JudgeSettings) =>
  [...listRedundancy(system, settings)].flatMap((step) =>
    step.type === 'verdicts' ? unpackVerdicts(step.block) : [],
  );

const pairs = fc
  .tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom(hSystems, vSystems))
  .chain(([size, systems]) =>
    fc.tuple(
      systems({ minDimension: size, maxDimension: size }),
      systems({ minDimension: size, maxDimension: size }),
    ),
  );

describe('an external verdict', () => {
  it('agrees with adding the row and converting again', () =>
    check(
      fc.property(pairs, ([base, outside]) => {
        const before = shapeOf(base).join();
        const changes = range(outside.rows.count).map(
          (row) =>
            shapeOf(withRow(base, outside.rows.integers(row), outside.linearity.has(row))).join() !== before,
        );
        expect(verdictsOn(base, outside).map(({ essential }) => essential)).to.eql(changes);
      }),
    ));

  it('has a certificate, from the kernel and from integer pivoting alike', () =>
    check(
      fc.property(pairs, fc.boolean(), ([base, outside], usesKernel) => {
        expect(externalFault(base, outside, verdictsOn(base, outside, { usesKernel }))).to.equal(undefined);
      }),
      300,
    ));

  it('does not depend on the rows before it', () =>
    check(
      fc.property(pairs, ([base, outside]) => {
        const alone = range(outside.rows.count).map((row) => ({
          ...verdictsOn(base, subsystem(outside, [row]))[0],
          row: row + 1,
        }));
        expect(verdictsOn(base, outside)).to.eql(alone);
      }),
    ));

  it('has multipliers that add up to the row', () =>
    check(
      fc.property(pairs, ([base, outside]) => {
        fc.pre(!finish(convertWhole(base)).isEmpty);
        const halved = new RowTable(base.rows.width);
        for (const row of base.rows.toIntegerRows()) halved.append(row, 2n);
        for (const { row, essential, basis, multipliers = [] } of verdictsOn(
          { ...base, rows: halved },
          outside,
          { wantsMultipliers: true },
        )) {
          if (essential) continue;
          const sum = (j: number) =>
            basis.reduce(
              (total, cited, at) =>
                total.add(parseNumber(multipliers[at]).multiply(halved.rationals(cited - 1)[j])),
              new Rational(0n),
            );
          expect(range(halved.width).slice(1).map(sum)).to.eql(outside.rows.rationals(row - 1).slice(1));
        }
      }),
    ));
});

describe('a listing', () => {
  it('keeps rows that define the polyhedron, and none that can be spared', () =>
    check(
      fc.property(anySystems(), (system) => {
        const kept = listing(system).flatMap(({ row, essential }) => (essential ? row - 1 : []));
        const shape = shapeOf(system);
        expect(shapeOf(subsystem(system, kept))).to.eql(shape);
        const isOnlyPoint = (row: number) =>
          system.representation === 'V' &&
          kept.every((other) => system.rows.leadingSign(other) > 0 === (other === row));
        for (const row of kept.filter((index) => !isOnlyPoint(index))) {
          expect(
            shapeOf(
              subsystem(
                system,
                kept.filter((other) => other !== row),
              ),
            ),
          ).not.to.eql(shape);
        }
      }),
    ));

  it('has certificates, and the same verdicts without the kernel', () =>
    check(
      fc.property(anySystems({ maxRows: 12 }), (system) => {
        const [fast, plain] = [true, false].map((usesKernel) => listing(system, { usesKernel }));
        expect(fast.map(({ essential }) => essential)).to.eql(plain.map(({ essential }) => essential));
        for (const verdicts of [fast, plain]) expect(listingFault(system, verdicts)).to.equal(undefined);
      }),
      300,
    ));
});
