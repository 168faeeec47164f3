import { expect } from 'chai';
import fc from 'fast-check';

import { overCommonDenominator } from '../../lib/algebra/numbers/rational.js';
import { Projector, prepareTarget } from '../../lib/geometry/nearest/projector.js';
import { Polyhedron, Rational } from '../../lib/index.js';
import { ExactArithmetic } from '../../lib/jobs/exact-arithmetic.js';
import { finish } from '../../lib/runtime/steps.js';
import { Dice } from '../support/inputs.js';
import { anySystems, check, rational, valueAt } from '../support/properties.js';

/** The point is in the set, and no point of the set lies beyond the plane through it that faces the query. */
function expectOptimal(shape: Polyhedron, query: Rational[]) {
  const nearest = shape.computeNearestPoint(query);
  const { point, squaredDistance } = nearest;
  const normal = query.map((entry, j) => entry.subtract(point[j]));
  const objective = [rational(0), ...normal];
  expect(shape.contains(point)).to.equal(true);
  expect(squaredDistance).to.deep.equal(valueAt(objective, normal));
  expect((shape.maximize(objective) as { value: Rational }).value).to.deep.equal(valueAt(objective, point));
  return nearest;
}

describe('the nearest point', () => {
  const fractions = fc
    .tuple(fc.bigInt(-12n, 12n), fc.bigInt(1n, 3n))
    .map(([top, bottom]) => new Rational(top, bottom));

  it('meets the condition of optimality, whatever doubles propose', () =>
    check(
      fc.property(
        anySystems(),
        fc.array(fractions, { minLength: 4, maxLength: 4 }),
        fc.array(fc.nat(), { maxLength: 4 }),
        (system, entries, picks) => {
          const shape = Polyhedron.ofSystem(system);
          const query = entries.slice(0, shape.ambientDimension);
          if (shape.isEmpty())
            return void expect(() => shape.computeNearestPoint(query)).to.throw(/is empty/);
          const nearest = expectOptimal(shape, query);
          const target = finish(prepareTarget(system, new ExactArithmetic()));
          const { integers } = overCommonDenominator([rational(1), ...query]);
          for (const proposal of [
            [],
            target.rows.count > 0 ? picks.map((pick) => pick % target.rows.count) : [],
          ])
            expect(new Projector(target).settle(integers, proposal)).to.deep.equal(nearest);
        },
      ),
      100,
    ));

  it('respects a row that cuts off less than doubles can see', () => {
    const unit = 10n ** 25n;
    for (const nudge of [-1n, 1n]) {
      const corner = Polyhedron.fromInequalities([
        [1, -1, 0],
        [1, 0, -1],
        [2n * unit + nudge, -unit, -unit],
      ]);
      const { point } = expectOptimal(corner, [rational(5), rational(2)]);
      expect(point[1].compare(rational(1))).to.equal(nudge < 0n ? -1 : 0);
    }
  });

  it('is found among many rows in many dimensions, and beyond the range of doubles', () => {
    expectOptimal(
      Polyhedron.fromGenerators([
        [10n ** 400n, 0],
        [0, 10n ** 400n],
      ]),
      [rational(1), rational(2)],
    );
    const dice = new Dice(8);
    const cloud = Polyhedron.fromGenerators(Array.from({ length: 60 }, () => dice.onSphere(10, 1000)));
    for (const shape of [cloud, Polyhedron.fromInequalities(dice.halfspaces(60, 10, 1e6))])
      for (const scale of [1n, 10n ** 400n])
        expectOptimal(
          shape,
          dice.onSphere(10, 3000).map((entry) => rational(BigInt(entry) * scale)),
        );
  });
});
