import { expect } from 'chai';
import fc from 'fast-check';

import { SetFamily } from '../../../lib/algebra/sets/set-family.js';
import { Closure } from '../../../lib/check/closure.js';
import { convertWhole } from '../../../lib/conversion/convert.js';
import { finish } from '../../../lib/runtime/steps.js';
import { Dice } from '../../support/inputs.js';
import { latticeShape, systemFrom } from '../../support/noisy-shapes.js';
import { check } from '../../support/properties.js';

/** The rows on each facet of a degenerate polytope, or on each vertex. */
const shapes = fc
  .tuple(fc.integer({ min: 1, max: 1e6 }), fc.integer({ min: 2, max: 6 }), fc.boolean())
  .map(([seed, dimension, ofPoints]) => {
    const { points, facets } = latticeShape(new Dice(seed), dimension);
    const system = ofPoints ? systemFrom('V', points) : systemFrom('H', facets);
    const { byRow } = finish(convertWhole(system, { wantsIncidence: true })).incidence;
    return { sets: byRow.transpose().toArrays(), universe: byRow.count, dimension };
  });

function close({ universe, dimension }, sets: number[][], budget = Infinity) {
  const closure = new Closure(SetFamily.of(universe, sets), dimension, budget);
  return { opening: finish(closure.findOpening()), isProven: closure.isProven };
}

describe('the closure of a list of facets', () => {
  it('holds for all of them, and fails for one fewer, one twice, or a face in between', () =>
    check(
      fc.property(shapes, fc.nat(), (shape, pick) => {
        const { sets } = shape;
        const own = sets[pick % sets.length];
        expect(close(shape, sets)).to.eql({ opening: undefined, isProven: true });
        const faulty = [sets.filter((set) => set !== own), [...sets, own], [...sets, own.slice(1)]];
        for (const others of faulty) expect(close(shape, others).opening).to.not.equal(undefined);
      }),
      60,
      { usual: {} },
    ));

  it('says that it has only probed when its budget ends', () => {
    const cube = [0, 1, 2].flatMap((axis) =>
      [0, 1].map((side) => [0, 1, 2, 3, 4, 5, 6, 7].filter((corner) => ((corner >> axis) & 1) === side)),
    );
    expect(close({ universe: 8, dimension: 3 }, cube, 10)).to.eql({ opening: undefined, isProven: false });
  });
});
