import { expect } from 'chai';
import { from } from 'rxjs';

import { product } from '../../../lib/algebra/linear/doubles.js';
import { RowTable } from '../../../lib/algebra/numbers/row-table.js';
import { toSystem } from '../../../lib/api/descriptions.js';
import { Polyhedron } from '../../../lib/api/polyhedron.js';
import { TolerantArithmetic } from '../../../lib/jobs/tolerant-arithmetic.js';
import { finish, range } from '../../../lib/runtime/steps.js';
import { frameRow, relativeErrorOf } from '../../../lib/tolerance/frame/allowance.js';
import { Chart } from '../../../lib/tolerance/frame/frame.js';
import { checkExternal } from '../../../streams/library/jobs.js';
import { toVerdicts } from '../../../streams/library/unpack.js';
import { Dice, crossPolytope } from '../../support/inputs.js';
import { collect } from '../../support/streams.js';

const verdictsOn = async (base: number[][], rows: number[][]) =>
  (
    await collect(
      from(rows).pipe(checkExternal(Polyhedron.fromInequalities(base, { tolerance: 1e-6 })), toVerdicts()),
    )
  ).map(({ essential }) => essential);
const box = (side: number) => [
  [0, 1, 0],
  [0, 0, 1],
  [side, -1, 0],
  [side, 0, -1],
];

describe('noise that passes the tolerance', () => {
  it('is never merged', () => {
    const dice = new Dice(1);
    for (const digits of [4, 5, 5, 5, 5, 5]) {
      const matrix = range(3).map((i) => range(3).map((j) => Number(i === j) + dice.uniform() / 4));
      const points = crossPolytope(3).map(([, ...signs]) =>
        matrix.map((row) => row.reduce((sum, entry, j) => sum + entry * signs[j], 0).toFixed(digits + 1)),
      );
      const moved = points.map((point) =>
        point.map((entry) => (Number(entry) + (dice.uniform() - 0.5) * 4 * 10 ** -digits).toFixed(digits)),
      );
      expect(
        Polyhedron.fromGenerators(moved, { tolerance: 1e-6 }).computeLargestMerge({
          onWarning: () => undefined,
        })?.distance ?? 0,
      ).to.be.below(3.5e-6);
    }
  });
});

describe('a cut is forgiven only if it is small', () => {
  it('beside the thickness of a wide slab, also at its far end', async () => {
    const slab = [
      ...[...box(1e9), [-1.5, 1, 1], [-2, 1, 3]].map((row) => [...row, 0]),
      [0, 0, 0, 1],
      [1, 0, 0, -1],
    ];
    expect(
      await verdictsOn(slab, [
        [1.01, -1e-10, 0, -1],
        [1.2, -1e-10, 0, -1],
      ]),
    ).to.eql([true, false]);
    const points = [
      [0, 0, 0],
      [1.5, 0, 0],
      [0, 1, 0],
      [1, 1, 0],
      [1e9, 3e8, 0],
    ].flatMap((point) => [point, point.with(2, 1)]);
    const hull = Polyhedron.fromGenerators(points, { tolerance: 1e-6 });
    expect([1.01, 0.99].map((height) => hull.contains([5e8, 1.5e8, height]))).to.eql([false, true]);
  });
  it('beside the coordinates where it occurs', async () =>
    expect(
      await verdictsOn(box(1000.5), [
        [-1e-4, 1, 1],
        [2001 - 1e-4, -1, -1],
      ]),
    ).to.eql([true, false]));

  it('beside the size of the polyhedron, which far away is that of the far part', async () =>
    expect(
      await verdictsOn(
        [...box(1e9), [-1.5, 1, 1], [-2, 1, 3]],
        [
          [1e9 - 10, -1, 0],
          [1e9 - 1e5, -1, 0],
          [-1.501, 1, 1],
        ],
      ),
    ).to.eql([false, true, true]));
});

describe('the allowance of a far point', () => {
  it('is the thickness of a wide slab, times the tolerance', () => {
    const rows = [
      ...[...box(1e9), [-1.5, 1, 1], [-2, 1, 3]].map((row) => [...row, 0]),
      [0, 0, 0, 1],
      [1, 0, 0, -1],
    ];
    const { system, frame } = finish(
      new TolerantArithmetic(1e-6).framed(toSystem('H', { inequalities: rows })),
    );
    const top = frameRow(new Chart(frame, 'H'), system.rows, rows.length - 1);
    const point = frameRow(new Chart(frame, 'V'), RowTable.ofDoubles(4, [[1, 5e8, 5e8, 1.01]]), 0);
    expect(relativeErrorOf(-product(top.direction, point.direction), top, point)).to.be.within(0.002, 0.02);
  });
});
