import { expect } from 'chai';
import fc from 'fast-check';

import { findSolutionFault } from '../../lib/check/solution.js';
import { Polyhedron } from '../../lib/index.js';
import { interiorProgram } from '../../lib/lp/interior.js';
import { check, hSystems, rational, valueAt } from '../support/properties.js';
import { SOLVERS, solveBy } from '../support/solvers.js';

const programs = fc
  .tuple(
    hSystems({ maxDimension: 5, maxRows: 14 }),
    fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 6, maxLength: 6 }),
    fc.constantFrom('maximize' as const, 'minimize' as const),
  )
  .map(([system, entries, sense]) => ({
    system,
    objective: { sense, coefficients: entries.slice(0, system.rows.width).map(rational) },
  }));

describe('a linear program', () => {
  it('ends with exact certificates: strong duality, Farkas, or a direction', () =>
    check(
      fc.property(programs, fc.constantFrom(...SOLVERS), fc.nat(), ({ system, objective }, method, seed) => {
        expect(findSolutionFault(solveBy(method, system, objective, seed), { system, objective })).to.equal(
          undefined,
        );
      }),
      400,
    ));

  it('has, by every method, the value of the best vertex', () =>
    check(
      fc.property(programs, ({ system, objective }) => {
        const polyhedron = Polyhedron.ofSystem(system);
        const side = objective.sense === 'maximize' ? 1 : -1;
        const gain = (direction: Parameters<typeof valueAt>[1]) =>
          side * valueAt(objective.coefficients, direction, 0).compare(rational(0));
        const values = polyhedron.computeVertices().map((vertex) => valueAt(objective.coefficients, vertex));
        const isUnbounded =
          polyhedron.computeRays().some((ray) => gain(ray) > 0) ||
          polyhedron.computeLines().some((line) => gain(line) !== 0);
        const expected =
          values.length === 0
            ? 'infeasible'
            : isUnbounded
              ? 'unbounded'
              : String(values.sort((a, b) => side * b.compare(a))[0]);
        for (const method of SOLVERS) {
          const solution = solveBy(method, system, objective);
          expect(solution.status === 'optimal' ? String(solution.value) : solution.status).to.equal(expected);
        }
      }),
    ));

  it('finds an interior point exactly where the dimension is full', () =>
    check(
      fc.property(hSystems(), (system) => {
        fc.pre(system.rows.toIntegerRows().every((row) => row.some((entry) => entry !== 0n)));
        const program = interiorProgram(system);
        const solution = program.restate(solveBy('engine', program.system, program.objective));
        const dimension = Polyhedron.ofSystem(system).computeDimension();
        const depth = solution.status === 'optimal' ? solution.value.compare(rational(0)) : 1;
        expect(depth).to.equal(dimension < 0 ? -1 : Number(dimension === system.rows.width - 1));
        expect(findSolutionFault(solution, { system })).to.equal(undefined);
      }),
    ));
});
