import { gzipSync } from 'node:zlib';

import { expect } from 'chai';
import fc from 'fast-check';
import { lastValueFrom } from 'rxjs';

import { systemText } from '../../../lib/formats/cdd/matrix-text.js';
import { InputError } from '../../../lib/index.js';
import { type ReadSettings, readEvents, readProblem } from '../../../streams/read/rows.js';
import { check } from '../../support/properties.js';
import { chunked, collect, failureOf } from '../../support/streams.js';

const TEXT =
  '* café\nV-representation\nlinearity 1 3\nbegin\n3 3 real\n1\u00a00.5 -2\n1 1/3 123456789012345678901\n0 1e-2 0\nend\nrandom 5\nequality\n1 2\n';
const ROWS =
  'V-representation\nlinearity 1  3\nbegin\n3  3  rational\n 1 1/2 -2\n 1 1/3 123456789012345678901\n 0 1/100 0\nend\n';
const FORMS = {
  'UTF-8': Buffer.from(TEXT),
  'UTF-8 with a mark': Buffer.from(`\ufeff${TEXT}`),
  'UTF-16': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
  'UTF-16 without a mark': Buffer.from(TEXT, 'utf16le'),
  'big-endian UTF-16': Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16(),
  'Latin-1': Buffer.from(TEXT, 'latin1'),
  CRLF: Buffer.from(TEXT.replaceAll('\n', '\r\n')),
  'CR, without the last': Buffer.from(TEXT.trim().replaceAll('\n', '\r')),
  gzip: gzipSync(TEXT),
  'gzip of UTF-16, in two members': Buffer.concat(
    [TEXT.slice(0, 50), TEXT.slice(50)].map((part) => gzipSync(Buffer.from(part, 'utf16le'))),
  ),
};

const read = (bytes: string | Uint8Array, settings?: ReadSettings, size = 1 << 16) =>
  readProblem(chunked(Buffer.from(bytes), size), settings);
const rowsIn = async (...given: Parameters<typeof read>) =>
  systemText((await lastValueFrom(read(...given))).system);

describe('the readers', () => {
  for (const [name, bytes] of Object.entries(FORMS)) {
    it(`read ${name} in chunks of any size`, async () => {
      for (const size of [1, 2, 3, 7, 1000]) {
        const { system, options } = await lastValueFrom(read(bytes, {}, size));
        expect([systemText(system), options.written.get('partial_enumeration')?.location.line]).to.eql([
          ROWS,
          11,
        ]);
      }
    });
  }

  it('name a truncated gzip file, a damaged one and a spreadsheet', async () => {
    const damaged = Buffer.from(FORMS.gzip).fill(0, FORMS.gzip.length - 8);
    expect((await failureOf(read(FORMS.gzip.subarray(0, -4)))).message).to.match(
      /^stream:\d+: the gzip file is truncated/,
    );
    expect((await failureOf(read(damaged))).message).to.match(/^stream:\d+: the gzip file is damaged/);
    expect((await failureOf(read('PK\x03\x04rest'))).message).to.match(/^stream:1: .*spreadsheet/);
  });

  it('refuse an endless line', async () => {
    async function* endless() {
      for (yield 'begin\n'; ;) yield '1'.repeat(1 << 20);
    }
    expect((await failureOf(readProblem(endless()))).message).to.match(
      /^stream:2: the line is longer than the limit/,
    );
  });

  const TRIANGLE = 'V-representation\nbegin\n3  3  rational\n 1 0 0\n 1 3/2 0\n 1 0 -2\nend\n';
  const TABLES = [
    '0 0\n1.5 0\n0 -2',
    'x,y\n0,0\n1.5,0\n0,-2\n',
    'Corners of a triangle\n\n"x 1";"y"\n"0";0\n3/2; 0;\n;;\n0;-2 \n',
    '# made today\nx\ty\n0\t0\n1.5\t0\t\n0\t\u22122\n',
    'x1 x2\n0 0 # origin\n1.5 0\n0 -2\n',
    TRIANGLE,
  ];
  for (const table of TABLES)
    it(`read the table ${JSON.stringify(table)}`, async () =>
      void expect(await rowsIn(table, { from: 'points' })).to.equal(TRIANGLE));

  it('read a table of inequalities with the constant first', async () => {
    expect(await rowsIn('b,x\n1,-1\n0,1', { from: 'inequalities' })).to.equal(
      'H-representation\nbegin\n2  2  rational\n 1 -1\n 0 1\nend\n',
    );
  });

  const DOUBTS: [string, RegExp][] = [
    ['1,5 2,5\n', /:1: .*decimal comma/],
    ['x,y\n1,5,2,5\n', /:2: .*decimal comma/],
    [',x,y\n0,1,2\n', /:1: .*row labels/],
    ['1,O\n3,4', /:1: "O" is not a number/],
    ['NaN,NaN\n3,4', /:1: .*not a finite/],
    ['1,2\n3,4,5', /:2: the row has 3 numbers but the first row has 2/],
    ['1,2,3\n4,,6', /:2: cell 2 is empty/],
    ['1,2\n"3,4', /:2: /],
    ['x,y\n', /:1: the table has no row/],
  ];
  for (const [table, message] of DOUBTS) {
    it(`refuse the table ${JSON.stringify(table)}`, async () =>
      void expect((await failureOf(read(table, { from: 'points' }))).message).to.match(message));
  }

  it('read external rows without a header, and pass over none in silence', async () => {
    const external = (text: string) =>
      readEvents(chunked(Buffer.from(text), 5), { base: { representation: 'H', width: 3 } });
    const events = await collect(external('my rows\n1 0 1 is the first of them\n* skip\n2 1/2 0 # last'));
    expect(
      events.flatMap((event) => (event.type === 'rows' ? event.rows.toIntegerRows().map(String) : [])),
    ).to.eql(['1,0,1', '4,1,0']);
    const faults = [
      '1 O 1\n2 1 0\n',
      '1 x y\n2 1 0\n',
      '1 0 1\n2 1\n0 1 1\n',
      '1 0\n',
      '1,0,1\n',
      '1 0 1\nbegin\n',
      'V-representation\n1 0 1\n',
      '',
    ];
    const lines = await Promise.all(
      faults.map(async (text) => ((await failureOf(external(text))) as InputError).location?.line),
    );
    expect(lines).to.eql([1, 1, 2, 1, 1, 2, 2, 1]);
  });

  it('answer any mutation of a valid file with a result or a located error', () => {
    const snippets = [
      '\n',
      '\r',
      ' ',
      '/',
      '-',
      '.',
      'e',
      'e99999',
      '0',
      ',',
      '"',
      '*',
      '\0',
      'end',
      'begin',
      '*****',
      '99999999999',
      'linearity',
      'hull',
      'maximize',
    ];
    const insertion = fc.oneof(
      fc.constantFrom(...snippets).map((text) => Buffer.from(text)),
      fc.uint8Array({ maxLength: 3 }),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), insertion), { minLength: 1, maxLength: 4 });
    const settings = fc.constantFrom<ReadSettings>(
      {},
      { from: 'points' },
      { base: { representation: 'V', width: 3 } },
    );
    const seeds = fc.constantFrom(...Object.values(FORMS), ...TABLES.map((table) => Buffer.from(table)));
    return check(
      fc.asyncProperty(
        seeds,
        edits,
        settings,
        fc.integer({ min: 5, max: 200 }),
        async (seed, changes, chosen, size) => {
          const bytes = changes.reduce(
            (all, [at, removed, added]) =>
              Buffer.concat([
                all.subarray(0, at % (all.length + 1)),
                added,
                all.subarray((at % (all.length + 1)) + removed),
              ]),
            seed,
          );
          const outcome = await lastValueFrom(read(bytes, chosen, size)).catch((error) => error);
          if (outcome instanceof Error)
            expect(outcome)
              .to.be.instanceOf(InputError)
              .with.property('message')
              .that.matches(/^stream:[1-9]\d*: [^\n]+$/);
          else expect(await rowsIn(systemText(outcome.system))).to.equal(systemText(outcome.system));
        },
      ),
      1500,
    );
  });
});
