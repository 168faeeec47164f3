import { expect } from 'chai';

import { parseNumber } from '../../../lib/algebra/numbers/number-token.js';
import type { Solution } from '../../../lib/algebra/program.js';
import { findRoundedSolutionFault } from '../../../lib/check/rounded-solution.js';
import { Rule } from '../../../lib/check/rule.js';
import { findSolutionFault } from '../../../lib/check/solution.js';
import { systemFrom } from '../../support/noisy-shapes.js';

const numbers = (...words: string[]) => words.map((word) => parseNumber(word));
const weights = (...words: string[]) => numbers(...words).map((value, row) => ({ row, value }));

describe('a solution in rounded decimals', () => {
  const objective = { sense: 'maximize', coefficients: numbers('0', '1', '1') } as const;
  const faultOf = (rows: number[][], solution: Solution) => {
    const system = systemFrom('H', rows);
    return findRoundedSolutionFault(new Rule(system, 1e-6), solution, { system, objective });
  };
  const corner = [
    [1, -3, 0],
    [1, 0, -3],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const third = '0.33333334';
  const optimum = {
    status: 'optimal',
    value: parseNumber('0.66666667'),
    point: numbers(third, third),
    multipliers: weights(third, third),
  } as const;

  it('passes within the tolerance, though not exactly', () => {
    expect(faultOf(corner, optimum)).to.equal(undefined);
    expect(findSolutionFault(optimum, { system: systemFrom('H', corner), objective })).to.contain(
      'violates row 1',
    );
  });

  for (const [fault, changes] of Object.entries({
    'is not the objective at': { value: parseNumber('0.6667') },
    'violates row 1': { point: numbers('0.3334', '0.33326667') },
    'is not the objective': { point: numbers('0.3333', third) },
    'do not cancel variable 2': { multipliers: weights(third, '0.3334') },
    'does not reach': { multipliers: weights('0.33343333', third, '0.0003') },
  }))
    it(`fails where it ${fault}`, () =>
      expect(faultOf(corner, { ...optimum, ...changes })).to.contain(fault));

  it('proves a program infeasible only by a negative constant', () => {
    const rows = [
      [-1, 3, 0],
      [0, -1, 0],
      [5, 1, 0],
    ];
    const withWeights = (...words: string[]) =>
      faultOf(rows, { status: 'infeasible', multipliers: weights(...words) });
    expect(withWeights(third, '1')).to.equal(undefined);
    for (const words of [['0', '1', '1'], []])
      expect(withWeights(...words)).to.contain('does not give a negative constant');
  });
});
