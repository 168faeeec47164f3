import { readFileSync } from 'node:fs';

import { expect } from 'chai';
import { tap } from 'rxjs';

import { parseProblem } from '../../lib/format/problem.js';
import { range } from '../../lib/steps.js';
import { THRESHOLDS } from '../../lib/thresholds.js';
import { runJob } from '../../streams/jobs/run-job.js';
import { planFiles } from '../../streams/write/file-plan.js';
import { Outputs } from '../../streams/write/outputs.js';
import { writeTo } from '../../streams/write/sink.js';
import { Workspace } from '../support/command.js';
import { Dice, cddText, cube } from '../support/inputs.js';
import { collect } from '../support/streams.js';

describe('long rows that are printed apart', () => {
  const usual = { ...THRESHOLDS };
  afterEach(() => Object.assign(THRESHOLDS, usual));

  /** The result file, and how many batches came with their text. */
  async function printed(text: string, settings: object) {
    const input = new Workspace({ 'p.txt': text }).path('p.txt');
    const problem = parseProblem(text, input);
    const plan = planFiles(problem, { input });
    let batches = 0;
    await collect(
      runJob(problem, { printsRows: true, ...settings }).pipe(
        tap((event) => (batches += Number(event.type === 'rays' && event.text !== undefined))),
        writeTo(() => new Outputs(problem, { plan, format: 'cdd' })),
      ),
    );
    return { file: readFileSync(plan.main, 'utf8'), batches };
  }

  const dice = new Dice(3);
  const rows = range(60).map(() => [1, ...dice.direction(5)]);
  const long = rows.map((row) => row.map((entry) => Math.round(entry * 1e15)));
  const texts = {
    'rounded facets': cddText('V', rows, '', 'real'),
    'rounded vertices': cddText('H', [...rows, ...cube(5)], 'output_digits 17', 'real'),
    'exact facets': cddText('V', long),
    'exact vertices with their incidence counts': cddText('H', [...long, ...cube(5)], '#incidence'),
  };
  for (const [name, text] of Object.entries(texts))
    it(`are the same bytes, for ${name}`, async () => {
      Object.assign(THRESHOLDS, { millisecondsBeforePrintingApart: 0, fewestEntriesToPrintApart: 50 });
      const [one, three] = [await printed(text, { threads: 1 }), await printed(text, { threads: 3 })];
      expect([one.batches, three.batches > 0, one.file === three.file]).to.eql([0, true, true]);
    });
});
