import { expect } from 'chai';
import fc from 'fast-check';
import { firstValueFrom } from 'rxjs';

import { range } from '../../lib/runtime/steps.js';
import {
  type ReadOptions,
  checkExternal,
  readExternal,
  readPolyhedron,
  toVerdicts,
  toWarnings,
} from '../../streams/index.js';
import { readEvents } from '../../streams/read/rows.js';
import { MODEL, cutsFile } from '../support/cuts.js';
import { check } from '../support/properties.js';
import { chunked, collect, failureOf } from '../support/streams.js';

const bytesOf = (text: string, size = 2 ** 16) => chunked(Buffer.from(text), size);
const model = await firstValueFrom(readPolyhedron(bytesOf(MODEL)));
const judge = (text: string, options?: ReadOptions, size?: number) =>
  readExternal(bytesOf(text, size), model, options).pipe(checkExternal(model, { threads: 1 }));

describe('named cuts in the library', () => {
  it('give the names of their rows and of those that they cite', async () => {
    for (const run of [
      judge('twice: 2 v + 2 u <= 12\n'),
      judge(cutsFile('twice: 2 v + 2 u <= 12')),
      judge('key,v,u,b\ntwice,-2,-2,12\n', { from: 'inequalities', id: 'key' }),
    ]) {
      const verdicts = await collect(run.pipe(toVerdicts()));
      expect(verdicts).to.have.length(1);
      expect(verdicts[0]).to.deep.include({ name: 'twice', basisNames: ['sum'], multipleOfName: 'sum' });
    }
  });

  it('warn of a default bound', async () => {
    const warnings = await collect(judge(cutsFile('u + v <= 10')).pipe(toWarnings()));
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.contain('default lower bound of 0 on "u"');
  });

  it('refuse a key that the file cannot have', async () => {
    const error = await failureOf(judge('u <= 1\n', { from: 'inequalities', id: 'key' }));
    expect(error.message).to.contain('column "key"');
  });

  it('have the rows that they spell, in any form and however the bytes arrive', async () => {
    const number = fc.integer({ min: -4000, max: 4000 }).map((whole) => whole / 200);
    const rows = fc.array(fc.tuple(number, number, number), { minLength: 1, maxLength: 8 });
    const essence = async (run: ReturnType<typeof judge>) =>
      (await collect(run.pipe(toVerdicts()))).map(({ values, essential }) => `${values} ${essential}`);
    await check(
      fc.asyncProperty(rows, fc.integer({ min: 1, max: 99 }), async (cuts, size) => {
        const lines = cuts.map(([b, u, v], at) => `k${at}: ${v} v + ${u} u >= ${-b}`);
        const table = `v,b,u\n${cuts.map(([b, u, v]) => [v, b, u]).join('\n')}`;
        const expected = await essence(checkExternal(model, { threads: 1 })(cuts));
        for (const run of [
          judge(lines.join('\n'), {}, size),
          judge(cutsFile(...lines.map((line) => line.replaceAll(' + ', '\n + '))), {}, size),
          judge(table, { from: 'inequalities' }, size),
        ])
          expect(await essence(run)).to.eql(expected);
      }),
      40,
      { usual: {} },
    );
  });

  it('come in batches of few cells, however many variables there are', async () => {
    const base = { representation: 'H', width: 2000 } as const;
    const text = cutsFile(...range(3000).map((at) => `x${1 + (at % 1999)} <= 1`));
    const counts = (await collect(readEvents(bytesOf(text), { base }))).flatMap((event) =>
      event.type === 'rows' ? event.rows.count : [],
    );
    expect(counts.reduce((sum, count) => sum + count)).to.equal(3000);
    expect(Math.max(...counts) * base.width).to.be.below(2 ** 19);
  });
});
