import { type Job, originOf, runSteps } from './job.js';

export const topesJob: Job = (problem, _, { arithmetic }) =>
  runSteps(function* () {
    yield { type: 'header', result: 'topes', input: originOf(problem) };
    let rowCount = 0;
    for (const step of arithmetic.listTopes(problem.system)) {
      if (step.type === 'topes') rowCount += step.count;
      yield step;
    }
    yield { type: 'summary', result: 'topes', rowCount };
  });
