import { expect } from 'chai';

import { RowTable } from '../../../../lib/algebra/numbers/row-table.js';
import { ImplicationTester } from '../../../../lib/lp/redundancy/implication.js';
import { range } from '../../../../lib/runtime/steps.js';
import { withThresholds } from '../../../support/thresholds.js';

/** Whether each row follows from those that are left, and how many tests went to the LP engine. */
function listed(rows: RowTable, thresholds) {
  const tester = withThresholds(thresholds, () => new ImplicationTester(rows));
  for (let id = 0; id < rows.count; id++) tester.activate(id, false);
  const verdicts = range(rows.count).map((id) => {
    tester.deactivate(id);
    const isImplied = tester.implies(rows, id);
    if (!isImplied) tester.activate(id);
    return isImplied;
  });
  tester.dispose();
  return { verdicts, exactTests: tester.exactTests };
}

/** Points of a parabola far from its apex, so flat that doubles cannot prove a witness. Each seventh is moved by `lift`. */
const arc = (count: number, lift: bigint) =>
  RowTable.of(
    3,
    range(count).map((place) => {
      const x = 1000n + BigInt(place);
      return [1n, x, 64n * x * x + (place % 7 === 3 ? lift : 0n)].map((entry, j) =>
        j === 2 ? entry + (1n << 34n) * x : entry,
      );
    }),
  );

describe('a tree of boxes around the rows of a listing', () => {
  // A lift of 64 puts the point on the chord of its neighbours.
  for (const lift of [63n, 64n, 65n])
    it(`gives the verdicts of a scan, on points that are lifted by ${lift}`, () => {
      const rows = arc(120, lift);
      const { verdicts } = listed(rows, { fewestRowsForBoxTree: 1, scansBeforeBoxTree: 0 });
      expect(verdicts).to.eql(listed(rows, { fewestRowsForBoxTree: Infinity }).verdicts);
      expect(verdicts).to.eql(range(120).map((place) => place % 7 === 3 && lift >= 64n));
    });

  it('refuses a witness that fails a row by less than doubles can see', () => {
    // The first row is the third plus a huge multiple of the second, which is nearly opposite to the third.
    const huge = 1n << 45n;
    const rows = RowTable.of(3, [
      [0n, -2n, -1n],
      [0n, -1n, 1n],
      [0n, huge - 2n, -huge - 1n],
      [0n, 2n, 1n],
      [-1n, 0n, 2n],
    ]);
    const { verdicts } = listed(rows, { fewestRowsForBoxTree: 1, scansBeforeBoxTree: 0 });
    expect(verdicts).to.eql([true, false, false, false, false]);
  });

  it('spares the engine on a finely sampled curve, also past the largest working set', () => {
    const points = range(2500).map((place) => [1, Math.cos(place * 1e-4), Math.sin(place * 1e-4)]);
    const { verdicts, exactTests } = listed(RowTable.ofDoubles(3, points), {});
    expect([verdicts.includes(true), exactTests < 25]).to.eql([false, true]);
  });
});
