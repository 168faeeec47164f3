import { expect } from 'chai';
import fc from 'fast-check';

import { dot } from '../../lib/algebra/linear/vectors.js';
import { overCommonDenominator } from '../../lib/algebra/numbers/rational.js';
import { systemOf } from '../../lib/algebra/system.js';
import { findSolutionFault } from '../../lib/check/solution.js';
import { findRanges } from '../../lib/geometry/measures/ranges.js';
import { canonicalForm } from '../../lib/geometry/operations/canonical.js';
import { findPointOutside } from '../../lib/geometry/operations/combinations.js';
import { project } from '../../lib/geometry/operations/projection.js';
import { openCheck } from '../../lib/jobs/check-tasks.js';
import { ExactArithmetic } from '../../lib/jobs/exact-arithmetic.js';
import { externalFault, listingFault } from '../support/proofs.js';
import { listRedundancy } from '../../lib/lp/redundancy/listing.js';
import { unpackVerdicts } from '../../lib/lp/redundancy/verdicts.js';
import { solvePrograms } from '../../lib/lp/solve.js';
import { modelOf } from '../../lib/lp/sparse/choice.js';
import { Session } from '../../lib/lp/sparse/session.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { DENSE, SPARSE, modelsWithRows } from '../support/models.js';
import { check, rational, rowSet } from '../support/properties.js';
import { withThresholds } from '../support/thresholds.js';

const USUAL = { usual: {} };
const PROOFS = { wantsMultipliers: true, wantsWitnesses: true };
const WAYS = {
  'in doubles': SPARSE,
  'without refinement': { ...SPARSE, mostRefinements: 0, mostEdgesToWitness: 0, mostWorkForStarts: 0 },
  'by exact pivots alone': { ...SPARSE, mostRefinements: 0, mostPivotsPerVariable: 0 },
  'with unlucky primes': { ...SPARSE, primes: [3, 5, 7] },
};

function checkRows(base, outside, ids = range(outside.rows.count)) {
  const runner = openCheck({ ...finish(new ExactArithmetic().externalBase(base)), ...PROOFS });
  try {
    return ids.map((id) => {
      const linearity = new Set(outside.linearity.has(id) ? [0] : []);
      const { block } = runner.run({
        rows: outside.rows.select([id]),
        firstRow: id + 1,
        rowStep: 1,
        linearity,
      });
      return { ...unpackVerdicts(block)[0], witness: block.witnesses?.[0] };
    });
  } finally {
    runner.dispose();
  }
}

const listing = (system) =>
  [...listRedundancy(system, PROOFS)].flatMap((step) =>
    step.type === 'verdicts' ? unpackVerdicts(step.block) : [],
  );
const marksOf = (verdicts) =>
  verdicts.map(({ essential, multipleOf }) => [essential, multipleOf !== undefined]);
const holds = ({ rows, linearity }, id, point) =>
  linearity.has(id) ? dot(rows.integers(id), point) === 0n : dot(rows.integers(id), point) >= 0n;

for (const [way, thresholds] of Object.entries(WAYS)) {
  describe(`a sparse session, ${way}, beside the dense kernel`, () => {
    const both = (run) => [withThresholds(thresholds, run), withThresholds(DENSE, run)];
    const runs = way === 'in doubles' ? 150 : 50;

    it('gives external rows the same verdicts, with true certificates, in any order', () =>
      check(
        fc.property(modelsWithRows, ([base, outside]) => {
          const [sparse, dense] = both(() => checkRows(base, outside));
          expect(marksOf(sparse)).to.eql(marksOf(dense));
          const backwards = range(outside.rows.count).reverse();
          expect(withThresholds(thresholds, () => checkRows(base, outside, backwards)).reverse()).to.eql(
            sparse,
          );
          expect(externalFault(base, outside, sparse)).to.equal(undefined);
        }),
        runs,
        USUAL,
      ));

    it('lists the same rows, with true certificates', () =>
      check(
        fc.property(modelsWithRows, ([system]) => {
          const [sparse, dense] = both(() => listing(system));
          expect(marksOf(sparse)).to.eql(marksOf(dense));
          expect(listingFault(system, sparse)).to.equal(undefined);
        }),
        runs,
        USUAL,
      ));

    it('solves linear programs alike, one after another', () =>
      check(
        fc.property(modelsWithRows, ([system, { rows }]) => {
          const objectives = range(rows.count).map((id) => ({
            sense: id % 2 ? 'maximize' : 'minimize',
            coefficients: rows.rationals(id),
          }));
          const [sparse, dense] = both(() => finish(solvePrograms(system, objectives)));
          const outcome = ({ status, value }) => [status, value];
          expect(sparse.map(outcome)).to.eql(dense.map(outcome));
          sparse.forEach((solution, id) =>
            expect(findSolutionFault(solution, { system, objective: objectives[id] })).to.equal(undefined),
          );
        }),
        runs,
        USUAL,
      ));

    it('finds the same ranges, and a point outside where one model does not contain another', () =>
      check(
        fc.property(modelsWithRows, ([inner, outer]) => {
          const exact = new ExactArithmetic();
          const [sparse, dense] = both(() => finish(findPointOutside(outer, inner, exact)));
          expect(sparse === undefined).to.equal(dense === undefined);
          if (sparse) {
            const point = overCommonDenominator([rational(1), ...sparse]).integers;
            const contains = (system) => range(system.rows.count).every((id) => holds(system, id, point));
            expect([contains(inner), contains(outer)]).to.eql([true, false]);
          }
          if (finish(exact.isEmpty(inner))) return;
          const ranges = both(() => [...findRanges(inner, exact)].filter(({ type }) => type === 'range'));
          expect(ranges[0]).to.eql(ranges[1]);
        }),
        runs,
        USUAL,
      ));

    it('finds the same normal form, dimension, hidden equations and projection', () =>
      check(
        fc.property(modelsWithRows, ([system]) => {
          const exact = new ExactArithmetic();
          const [sparse, dense] = both(() => [
            finish(canonicalForm(system, 'H')).rows.toIntegerRows(),
            finish(exact.dimensionOf(system)),
            finish(exact.hiddenLinearities(system)),
            rowSet(finish(project(system, system.rows.width > 2 ? [2, 1] : [1], exact))),
          ]);
          expect(sparse).to.eql(dense);
        }),
        runs,
        USUAL,
      ));
  });
}

describe('the models of these properties', () => {
  it('are empty, unbounded and bounded, and some need refinement or exact pivots', () => {
    const met = new Set();
    for (const [system, { rows }] of fc.sample(modelsWithRows, { seed: 1, numRuns: 300 })) {
      const session = new Session(withThresholds(SPARSE, () => modelOf(system)));
      for (const id of range(rows.count))
        met.add(finish(session.minimize(session.model.targetOf(rows.sparse(id)))).status);
      for (const [name, count] of Object.entries(session.fallbacks)) if (count > 0) met.add(name);
    }
    expect([...met]).to.have.members(['infeasible', 'ray', 'bounded', 'refinements', 'exactPivots']);
  });
});

describe('the choice of the sparse session', () => {
  const rowsOf = (variables, count, length) =>
    range(count).map((id) => range(variables + 1).map((j) => BigInt(j > 0 && (j + id) % variables < length)));
  const isChosen = (variables, count, length, equations = 0) =>
    modelOf(
      systemOf('H', variables + 1, rowsOf(variables, count, length), rowsOf(variables, equations, 2)),
    ) !== undefined;

  it('goes by the variables, the equations, the zeros and the rows', () => {
    expect([isChosen(63, 100, 3), isChosen(64, 100, 3)]).to.eql([false, true]);
    expect([isChosen(25, 20, 3, 4), isChosen(25, 20, 3, 5), isChosen(23, 20, 3, 9)]).to.eql([
      false,
      true,
      false,
    ]);
    expect([isChosen(64, 100, 16), isChosen(64, 100, 17), isChosen(64, 64, 64)]).to.eql([true, false, true]);
    expect([isChosen(64, 512, 3), isChosen(64, 513, 3), isChosen(64, 513, 1)]).to.eql([true, false, true]);
  });
});
