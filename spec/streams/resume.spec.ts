import { expect } from 'chai';
import { lastValueFrom, takeWhile } from 'rxjs';

import { Polyhedron } from '../../lib/index.js';
import { awaitMap, checkExternal, convert, toRows, toVerdicts, writeCdd } from '../../streams/index.js';
import { Workspace, body } from '../support/command.js';
import { SQUARE, momentCurve } from '../support/inputs.js';
import { collect, failureOf } from '../support/streams.js';
import { setTimeout as sleep } from 'node:timers/promises';

describe('a job with a checkpoint', () => {
  it('gives only the new verdicts, and writes them all', async () => {
    const space = new Workspace();
    const check = checkExternal(Polyhedron.fromInequalities(SQUARE), {
      threads: 1,
      checkpoint: space.path('saved'),
    });
    const rows = [
      [3, -1, -1],
      [1, -1, -1],
    ];
    await failureOf(check([rows[0], [1]]));
    const verdicts = await collect(check(rows).pipe(writeCdd(space.path('all.fis')), toVerdicts()));
    expect(verdicts.map(({ row }) => row)).to.eql([2]);
    expect([body(space.read('all.fis')).length, space.list()]).to.eql([2, ['all.fis']]);
  });

  it('goes on with a conversion, loses no row, and refuses other options', async () => {
    const space = new Workspace();
    const polytope = Polyhedron.fromGenerators(momentCurve(22, 10).map((row) => row.slice(1)));
    const options = { threads: 1, method: 'reverse-search', checkpoint: space.path('saved') } as const;
    let given = 0;
    await lastValueFrom(
      convert(polytope, options).pipe(
        awaitMap((event) => sleep(event.type === 'rays' ? 300 : 0, event)),
        toRows(),
        takeWhile(() => ++given > 0 && !space.has('saved')),
      ),
    );
    const refusal = await failureOf(convert(polytope, { ...options, relations: ['incidence'] }));
    expect(refusal.message).to.contain('other options');
    const rest = await collect(convert(polytope, options).pipe(writeCdd(space.path('all.ine')), toRows()));
    const all = body(space.read('all.ine')).slice(1);
    expect(all.length - rest.length).to.be.within(1, given);
    expect(rest.map(({ values }) => values.join(' '))).to.eql(all.slice(-rest.length));
  });
});
