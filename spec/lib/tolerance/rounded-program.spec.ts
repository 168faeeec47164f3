import { expect } from 'chai';

import { product, solveFor } from '../../../lib/algebra/linear/doubles.js';
import { PAUSE, finish, range } from '../../../lib/runtime/steps.js';
import { RoundedProgram } from '../../../lib/tolerance/frame/rounded-program.js';
import { Dice, cube } from '../../support/inputs.js';
import { withThresholds } from '../../support/thresholds.js';

const doubles = (rows: number[][]) => rows.map((row) => Float64Array.from(row));
const expectClose = (found: ArrayLike<number>, expected: ArrayLike<number>) =>
  range(expected.length).forEach((j) => expect(found[j]).to.be.closeTo(expected[j], 1e-9));

describe('a program on rounded rows', () => {
  const dice = new Dice(5);
  const rows = doubles([...range(40).map(() => [1, ...dice.direction(6)]), ...cube(6)]);
  const cost = Float64Array.from(dice.direction(6));
  const relativeErrors = ({ ids, weights }) =>
    range(rows.length).map((id) => (weights[ids.indexOf(id)] ?? 0) / Math.max(...weights));

  function expectOptimum(spoil) {
    const program = new RoundedProgram(6, rows);
    const proven = finish(program.lowest(cost));
    const guess = withThresholds({ widestForUpdates: 0 }, () => finish(program.guessLowest(cost)));
    const other = withThresholds({ widestForUpdates: 0 }, () =>
      finish(program.guessLowest(cost.map((entry) => -entry))),
    );
    expect(guess.weights).to.eql([]);
    program.guessLowest = function* () {
      yield PAUSE;
      return spoil({ guess, other });
    };
    const found = finish(program.nearlyLowest(cost, 1e-13));
    program.dispose();
    expectClose(found.point, proven.point);
    expectClose(relativeErrors(found), relativeErrors(proven));
  }

  it('gives a good guess the weights of the exact optimum', () => expectOptimum(({ guess }) => guess));

  it('refuses a vertex that is not optimal', () => expectOptimum(({ other }) => other));

  it('refuses a point that is off its rows', () => {
    for (const factor of [1.001, 0.999])
      expectOptimum(({ guess }) => ({ ...guess, point: guess.point.map((entry) => factor * entry) }));
  });
});

describe('solveFor', () => {
  it('finds the weights that make each target, also where a leading entry is zero', () => {
    const dice = new Dice(2);
    const vectors = doubles(range(4).map((k) => dice.direction(7).with(k, 0)));
    const weights = doubles(range(3).map(() => dice.direction(4)));
    const columns = doubles(range(7).map((j) => vectors.map((vector) => vector[j])));
    const targets = doubles(weights.map((own) => columns.map((column) => product(column, own))));
    solveFor(vectors, targets).forEach((found, t) => expectClose(found, weights[t]));
  });
});
