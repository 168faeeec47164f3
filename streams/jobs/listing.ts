import { storedRows } from '../../lib/algebra/sparse-system.js';
import { toleranceOf } from '../../lib/formats/problem.js';
import { subsystem } from '../../lib/lp/redundancy/listing.js';
import { essentialRowsOf } from '../../lib/lp/redundancy/verdicts.js';
import { type Job, originOf, proofWishes, runSteps } from './job.js';

export const listingJob: Job = (problem, settings, { arithmetic }) =>
  runSteps(function* () {
    const { system } = problem;
    const { representation } = system;
    yield {
      type: 'header',
      result: 'listing',
      input: originOf(problem),
      representation,
      tolerance: arithmetic.tolerance,
    };
    yield { type: 'phase', name: 'preparing the polyhedron' };
    const kept: number[] = [];
    for (const step of arithmetic.list(system, proofWishes(problem, settings))) {
      if (step.type === 'verdicts') kept.push(...essentialRowsOf(step.block));
      yield step;
    }
    yield {
      type: 'summary',
      result: 'listing',
      rowCount: storedRows(system).count,
      essentialCount: kept.length,
      essentialRows: subsystem(system, kept),
      printsDecimals: toleranceOf(problem, settings) !== undefined,
    };
  });
