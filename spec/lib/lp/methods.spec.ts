import { expect } from 'chai';

import { RowTable } from '../../../lib/algebra/numbers/row-table.js';
import { parseProblem } from '../../../lib/formats/problem.js';
import { Constraints } from '../../../lib/lp/tableau/constraints.js';
import { type Entry, cddText, crossPolytope } from '../../support/inputs.js';
import { SOLVERS, type Solver, solveBy } from '../../support/solvers.js';

function maximum(rows: Entry[][], objective: string, method: Solver, seed: number) {
  const { system, options } = parseProblem(cddText('H', rows, `maximize ${objective}`), 'f');
  const solution = solveBy(method, system, { sense: 'maximize', coefficients: options.objective }, seed);
  return solution.status === 'optimal' ? String(solution.value) : solution.status;
}

describe('the LP methods', () => {
  const NONNEGATIVE = [1, 2, 3, 4].map((column) => [0, 0, 0, 0, 0].with(column, 1));
  const BEALE = [...NONNEGATIVE, [0, '-1/4', 8, 1, -9], [0, '-1/2', 12, '1/2', -3], [1, 0, 0, -1, 0]];

  for (const method of SOLVERS) {
    it(`${method} ends on Beale's cycling example and on a very degenerate one, in any order`, () => {
      for (let seed = 1; seed <= 25; seed++) {
        expect(maximum(BEALE, '0 3/4 -20 1/2 -6', method, seed)).to.equal('5/4');
        expect(maximum(crossPolytope(6), '0 1 1 0 0 0 0', method, seed)).to.equal('1');
      }
    });

    it(`${method} calls a program with neither a point nor a bound infeasible`, () => {
      expect(
        maximum(
          [
            [-1, 1, 0],
            [0, -1, 0],
          ],
          '0 0 1',
          method,
          1,
        ),
      ).to.equal('infeasible');
    });
  }

  it('does not believe a sign that rounding has turned', () => {
    const long = 2n ** 60n;
    const constraints = new Constraints(
      RowTable.of(3, [
        [-long - 129n, long + 127n, 3n],
        [long + 129n, -long - 127n, -3n],
      ]),
    );
    expect([constraints.firstViolated([1n, 1n, 1n]), constraints.badlyViolated([1n, 1n, 1n])]).to.eql([1, 1]);
  });

  it('sees a violation that doubles round away', () => {
    const big = 10n ** 30n;
    const constraints = new Constraints(
      RowTable.of(2, [
        [big, -big],
        [big + 1n, -big],
        [big, -big - 1n],
      ]),
    );
    expect([constraints.badlyViolated([1n, 1n]), constraints.firstViolated([1n, 1n], 2)]).to.eql([2, -1]);
  });
});
