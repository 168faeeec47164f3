import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import {
  concat,
  concatMap,
  defer,
  filter,
  identity,
  lastValueFrom,
  map,
  merge,
  of,
  pipe,
  share,
  take,
  takeUntil,
} from 'rxjs';
import { Polyhedron, ResourceError } from '../../lib/index.js';
import { InputError } from '../../lib/runtime/errors.js';
import { holdSource } from '../../streams/flow/backpressure.js';
import { transform } from '../../streams/flow/iterate.js';
import { paced } from '../../streams/flow/paced.js';
import {
  checkExternal,
  convert,
  iterate,
  readExternal,
  readPolyhedron,
  toCddText,
  toRows,
  toVerdicts,
  writeCdd,
  writeNdjson,
} from '../../streams/index.js';
import { InputEvent } from '../../streams/library/events.js';

import { decompress } from '../../streams/read/decompress.js';
import { splitLines } from '../../streams/read/lines.js';
import { parseFile } from '../../streams/read/rows.js';

import { Workspace, body, rowsOf, until } from '../support/command.js';
import { SQUARE, cddText, cube } from '../support/inputs.js';
import { collect, failureOf, itBehavesAsAnOperator, memorySink, settled } from '../support/streams.js';

const square = Polyhedron.fromInequalities(SQUARE);
const parse = () => parseFile('rows', { base: { representation: 'H', width: 3 } });
const judged = () =>
  pipe(
    parse(),
    map((event) => new InputEvent(event)),
    checkExternal(square, { threads: 1 }),
  );
const row = (index: number) => Buffer.from(`${index} -1 -1\n`);

describe('stream operators', () => {
  itBehavesAsAnOperator('a paced source', identity, () => identity);
  itBehavesAsAnOperator('a source behind plain RxJS', identity, () =>
    pipe(
      map(String),
      concatMap((text) => of(text, text)),
      share(),
    ),
  );
  itBehavesAsAnOperator('transform', identity, () => transform(identity));
  itBehavesAsAnOperator('decompress', () => Buffer.from('plain'), decompress);
  itBehavesAsAnOperator(
    'splitLines',
    () => Buffer.from('a line\r\nand a '),
    () => transform((chunks) => splitLines(chunks)),
  );
  itBehavesAsAnOperator('parseFile', row, parse);
  itBehavesAsAnOperator('checkExternal', row, judged);
  itBehavesAsAnOperator('toVerdicts', row, () => pipe(judged(), toVerdicts()));
  itBehavesAsAnOperator('toCddText', row, () => pipe(judged(), toCddText()));
  itBehavesAsAnOperator('writeCdd', row, () => pipe(judged(), writeCdd(memorySink().stream)));
  itBehavesAsAnOperator('writeNdjson', row, () => pipe(judged(), writeNdjson(memorySink().stream)));

  it('wait for the slowest sink of a shared run', async () => {
    let made = 0;
    const run = paced(function* () {
      for (;;) yield made++;
    }).pipe(share());
    const subscription = merge(
      run,
      run.pipe(map((value) => value === 7 && holdSource(new Promise(() => {})))),
    ).subscribe();
    expect(await settled(() => made)).to.equal(8);
    subscription.unsubscribe();
  });

  it('close a silent input when they are unsubscribed', async () => {
    const input = new PassThrough();
    input.write(gzipSync('1 -1 -1\n'));
    expect(
      await collect(readExternal(input, square).pipe(checkExternal(square), toVerdicts(), take(1))),
    ).to.have.length(1);
    await until(() => input.destroyed);
  });

  it('stop a conversion while its stream is full', async () => {
    let rows = 0;
    const stalled = new Writable({ write: () => undefined });
    const subscription = convert(Polyhedron.fromInequalities(cube(16)))
      .pipe(writeCdd(stalled), toRows())
      .subscribe(() => rows++);
    expect(await settled(() => rows)).to.be.within(1, 10000);
    subscription.unsubscribe();
  });

  it('fail when their stream fails', async () => {
    const broken = new Writable({ write: (_chunk, _encoding, done) => done(new Error('no room')) });
    expect(await failureOf(convert(square).pipe(writeCdd(broken))))
      .to.be.instanceOf(ResourceError)
      .with.property('message')
      .that.contains('no room');
  });

  it('write a file only for a run that ends well', async () => {
    const space = new Workspace({ 'old.ext': 'kept' });
    await collect(convert(square).pipe(writeCdd(space.path('old.ext')), take(2)));
    await failureOf(
      readExternal(Readable.from(['1 0 0\n1 x 0\n']), square).pipe(
        checkExternal(square),
        writeCdd(space.path('bad.fis')),
      ),
    );
    expect([space.list(), space.read('old.ext')]).to.eql([['old.ext'], 'kept']);
    await collect(convert(square).pipe(writeCdd(space.path('old.ext'))));
    expect(rowsOf(space.read('old.ext'))).to.eql(['1 0 0', '1 0 1', '1 1 0', '1 1 1']);
  });

  it('keep a good file from a result that was cut short, thinned or doubled', async () => {
    const space = new Workspace({ old: 'kept' });
    const outside = defer(() => readExternal(Readable.from(['1 0 0\n', '2 0 0\n', '3 0 0\n']), square));
    for (const run of [
      convert(square).pipe(take(2)),
      convert(square).pipe(takeUntil(of(0))),
      convert(square).pipe(filter(({ type }) => type !== 'rays')),
      concat(convert(square), convert(square)),
      outside.pipe(take(2), checkExternal(square)),
    ]) {
      for (const write of [writeCdd, writeNdjson])
        expect((await failureOf(run.pipe(write(space.path('old'))))).message).to.contain('not written');
    }
    expect([space.list(), space.read('old')]).to.eql([['old'], 'kept']);
  });

  it('tell lines from rays when conversions are mixed', async () => {
    const halfplane = convert(Polyhedron.fromInequalities([[-1, 2, 0]]));
    for (const mix of [concat, merge]) {
      const rows = await collect(mix(halfplane, convert(square), halfplane).pipe(toRows()));
      expect(
        rows
          .filter(({ kind }) => kind === 'line' || kind === 'ray')
          .map(({ kind, values }) => `${kind} ${values}`)
          .sort(),
      ).to.eql(['line 0,1', 'line 0,1', 'ray 1,0', 'ray 1,0']);
    }
  });

  it('refuse values that they do not understand', async () => {
    for (const operator of [checkExternal(square), toRows(), toVerdicts()])
      for (const value of ['text', null, { type: 'rows' }])
        expect(await failureOf(of(value).pipe(operator))).to.be.instanceOf(InputError);
  });

  it('work with stream.pipeline and for await', async () => {
    const base = await lastValueFrom(readPolyhedron(Readable.from([cddText('H', SQUARE)])));
    const sink = memorySink();
    await pipeline(
      Readable.from(['1 -1 -1\n', '3 0 -3\n']),
      (bytes) => iterate(readExternal(bytes, base).pipe(checkExternal(base), toCddText())),
      sink.stream,
    );
    expect(body(sink.text())).to.eql(['1 e: 3 4', '2 r: 4 =#4']);
    const rows = [];
    for await (const { kind, values } of iterate(
      convert(Polyhedron.fromInequalities([[-1, 2, 0]])).pipe(toRows()),
    ))
      rows.push(`${kind} ${values}`);
    expect(rows).to.have.members(['line 0,1', 'vertex 1/2,0', 'ray 1,0']);
  });
});
