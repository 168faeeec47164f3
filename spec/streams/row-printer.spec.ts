import { expect } from 'chai';

import { range } from '../../lib/runtime/steps.js';
import { THRESHOLDS } from '../../lib/runtime/thresholds.js';
import { Workspace } from '../support/command.js';
import { Dice, cddText, cube } from '../support/inputs.js';
import { runToFile } from '../support/streams.js';

describe('long rows that are printed apart', () => {
  const usual = { ...THRESHOLDS };
  afterEach(() => Object.assign(THRESHOLDS, usual));

  /** The result file, and how many batches came with their text. */
  async function printed(text: string, settings: object) {
    const input = new Workspace({ 'p.txt': text }).path('p.txt');
    const { events, text: file } = await runToFile(input, { printsRows: true, ...settings });
    return { file, batches: events.filter((event) => event.type === 'rays' && event.text).length };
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
