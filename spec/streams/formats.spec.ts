import { gzipSync } from 'node:zlib';

import { expect } from 'chai';

import { toleranceOf } from '../../lib/formats/problem.js';
import { SAMPLES, binaryStl, bytesOf, expectFault, linesOf, npy, read } from '../support/exchange.js';

const POINTS = { from: 'points' } as const;
const TRIANGLE = ['1 0 0 0', '1 3/2 0 0', '1 0 1 0'];
const named = (problem) => linesOf(problem).map((line, row) => `${problem.names.rows[row]}: ${line}`);

describe('a model', () => {
  it('in MPS has its ranges, bounds, names and objective, exactly', async () => {
    const problem = await read(SAMPLES.mps);
    expect(named(problem)).to.eql([
      'low (lower bound): -1 1 0 1/10',
      'high: -1 0 2 0',
      'up (lower bound): -2 1 0 0',
      'down (lower bound): -2 0 1 0',
      'low (upper bound): 4 -1 0 -1/10',
      'up (upper bound): 3 -1 0 0',
      'down (upper bound): 3 0 -1 0',
      'x (lower bound): 0 1 0 0',
      'y (upper bound): 7 0 -1 0',
      'z (fixed): = 1/2 0 0 -1',
    ]);
    expect([problem.options.job, ...problem.options.objective].join(' ')).to.equal('maximize 0 11/10 0 -1');
    expect(problem.warnings.map(({ message }) => message).join()).to.match(/^in:13: integer variables[^:]*$/);
    expect(toleranceOf(problem, {})).to.equal(undefined);
  });

  it('in fixed columns may have blanks in its names', async () => {
    const line = (...fields) => ` ${fields.map((field, at) => field.padEnd([3, 10, 10, 15][at])).join('')}\n`;
    const text = `NAME\nROWS\n${line('L', 'MY ROW')}COLUMNS\n${line('', 'X 1', 'MY ROW', '2.')}RHS\n${line('', '', 'MY ROW', '5')}BOUNDS\n${line('UP', '', 'X 1', '-1')}ENDATA\n`;
    const problem = await read(text);
    expect(named(problem)).to.eql(['MY ROW: 5 -2', 'X 1 (upper bound): -1 -1']);
    expect(problem.options.job).to.equal('convert');
  });

  it('in LP tells keywords from names', async () => {
    const problem = await read(SAMPLES.lp);
    expect(named(problem)).to.eql([
      'first: 4 -1 -2 5',
      'c2 (lower bound): 1 1 -1 0',
      'end: = 1 -2 0 0',
      'c2 (upper bound): 1/3 -1 1 0',
      'x (upper bound): 5 -1 0 0',
      'bin(1) (lower bound): 0 0 0 1',
      'bin(1) (upper bound): 1 0 0 -1',
    ]);
    expect(problem.options.objective.join(' ')).to.equal('3 2 -1 0');
  });

  it('keeps a long number that is no mark of infinity', async () => {
    const problem = await read(`min\nst\n x <= ${10n ** 40n}\n x <= 1e+30\nend\n`);
    expect(linesOf(problem)).to.eql([`${10n ** 40n} -1`, '0 1']);
  });

  it('takes the coordinates of the polyhedron beside it', async () => {
    const [text, base] = ['min\nst\n x2 <= 1\nbounds\n x2 free\nend\n', { representation: 'H', width: 4 }];
    expect(linesOf(await read(text, { base }))).to.eql(['1 0 -1 0']);
    expect(linesOf(await read(text, { partner: { width: 3, variables: ['x2', 'a'] } }))).to.eql(['1 -1 0']);
    await expectFault(text, /^in:3: the other polyhedron has no variable "x2"/, {
      partner: { width: 2, variables: ['a'] },
    });
  });
});

describe("PORTA's files", () => {
  it('give inequalities, and generators with the origin as the point', async () => {
    expect(linesOf(await read(SAMPLES.ieq))).to.eql(['1 1 -4/15', '= 3 -2 0']);
    expect(linesOf(await read(SAMPLES.poi))).to.eql(['0 1 -1/2', '1 0 0']);
  });

  it("may be in PANDA's form", async () => {
    const problem = await read('INDEX\nrye e1\nINEQUALITY_SECTION\nrye+2e1 <= 4\nEND\n');
    expect([problem.names.variables, linesOf(problem)]).to.eql([['rye', 'e1'], ['4 -1 -2']]);
  });
});

describe('meshes and arrays', () => {
  for (const name of ['obj', 'off', 'stl', 'binaryStl', 'npy'])
    it(`${name} gives its vertices as real input, also packed and byte by byte`, async () => {
      for (const [content, size] of [
        [SAMPLES[name], 1],
        [gzipSync(SAMPLES[name]), 999],
      ]) {
        const problem = await read(content, POINTS, size);
        expect([problem.numberType, linesOf(problem)]).to.eql(['real', TRIANGLE]);
      }
    });

  it('an array may have any type of number, byte order and order of entries', async () => {
    const x87 = (mantissa: bigint, head: bigint) => [mantissa << 62n, head];
    const arrays = {
      i1: Int8Array.of(1, -2, 3, 0),
      i2: Int16Array.of(1, -2, 3, 0),
      i4: Int32Array.of(1, -2, 3, 0),
      i8: BigInt64Array.of(1n, -2n, 3n, 0n),
      f2: Uint16Array.of(0x3c00, 0xc000, 0x4200, 0),
      f4: Float32Array.of(1, -2, 3, 0),
      f8: Float64Array.of(1, -2, 3, 0),
    };
    for (const [type, array] of Object.entries(arrays)) {
      const bytes = bytesOf(array);
      const size = bytes.length / 4;
      const swapped = bytes.map((_, at) => bytes[at + size - 1 - 2 * (at % size)]);
      expect(linesOf(await read(npy(`<${type}`, '2, 2', bytes), POINTS))).to.eql(['1 1 -2', '1 3 0']);
      expect(linesOf(await read(npy(`>${type}`, '2, 2', swapped, true), POINTS, 3))).to.eql([
        '1 1 3',
        '1 -2 0',
      ]);
    }
    const long = BigUint64Array.of(...x87(3n, 0xbfffn), ...x87(0n, 0n));
    expect(linesOf(await read(npy('<f16', '1, 2', bytesOf(long)), POINTS))).to.eql(['1 -3/2 0']);
    const huge = npy('<u8', '1, 2', bytesOf(BigUint64Array.of(5n, 2n ** 64n - 1n)));
    expect(linesOf(await read(huge, { ...POINTS, columns: [2] }))).to.eql([`1 ${2n ** 64n - 1n}`]);
  });

  it('singles far from the origin get the tolerance that their precision needs', async () => {
    const toleranceFor = async (Kind, type) =>
      toleranceOf(await read(npy(type, '2, 1', bytesOf(Kind.of(999.1, 1000.1))), POINTS), {});
    expect(await toleranceFor(Float32Array, '<f4')).to.equal(4.8e-4);
    expect(await toleranceFor(Float64Array, '<f8')).to.equal(1e-6);
  });
});

describe('the format of a file', () => {
  it('is cdd or a table, if only its title looks like another', async () => {
    for (const title of ['NAME cube\nCOLUMNS', 'maximize it\nst', 'OFF', 'solid cube', 'DIM = 1', 'v 1 2 3'])
      expect(linesOf(await read(`${title}\nbegin\n1 2 integer\n1 2\nend\n`, { name: 'a.lp' }))).to.eql([
        '1 2',
      ]);
    for (const header of ['name', 'solid', 'v', 'max', 'index'])
      expect(linesOf(await read(`${header}\n7\n`, POINTS))).to.eql(['1 7']);
  });

  it('follows the content, and the extension only where that says nothing', async () => {
    expect(linesOf(await read(SAMPLES.obj, { name: 'a.mps' }))).to.eql(TRIANGLE);
    expect(linesOf(await read('1 0 0\n1 2 3\n', { name: 'a.OFF.gz' }))).to.eql(['1 1 2 3']);
    expect(linesOf(await read(Buffer.from(SAMPLES.stl, 'utf16le'), { name: 'a.stl' }))).to.eql(TRIANGLE);
  });
});

describe('a damaged or unsupported file', () => {
  const { mps, lp, ieq, poi, obj, off, stl } = SAMPLES;
  const faults: [string | Uint8Array, RegExp, object?][] = [
    [mps.replace('ENDATA\n', ''), /^in:29: the file stops with no ENDATA/],
    [mps.replace('y high', 'y tall'), /^in:17: there is no row "tall"/],
    [mps.replace('BOUNDS', 'QUADOBJ'), /^in:25: the section QUADOBJ is not supported/],
    [mps.replace('MI b', 'SC b'), /^in:27: a semi-continuous/],
    [mps.replace('spare 4', 'low 4'), /^in:15: "x" has a second entry/],
    [lp.replace('End\n', ''), /^in:12: the file stops with no End/],
    [lp.replace('=< 4', '=< 4 5'), /^in:5: "5" follows the right-hand side/],
    [lp.replace('+ 3', '+ [ x^2 ]'), /^in:2: a quadratic term/],
    [lp.replace('Binaries', 'semi-continuous'), /^in:12: "bin\(1\)" is semi-continuous/],
    [ieq.replace('2x1', '2x3'), /^in:11: "x3" is not one of the 2 variables/],
    [ieq.replace('INEQUALITIES', 'INEQUALTIES'), /^in:9: "INEQUALTIES_SECTION" is not a keyword/],
    [poi.replace(' -1/2', ''), /^in:3: the row has 1 number but the dimension is 2/],
    [poi.replace('= 2', '= 999999999'), /^in:1: DIM must be/],
    [obj.replace('3//1', '4//1'), /^in:8: vertex 4 is used here/],
    [obj.replace('1.5', '1,5'), /^in:4: "1,5" has a comma/],
    [off.replace('3 1 0', '2 1 0'), /^in:6: .* is not one of the 1 face on 2 vertices/],
    [
      off.replace('3 1 0', '2000000000 1 0').replace('3 0 1 2\n', ''),
      /^in:6: the file stops after 3 of 2000000000/,
    ],
    [stl.replace(' endfacet\nendsolid a\n', ''), /^in:14: the file stops with no "endsolid"/],
    [binaryStl([[0, 0, 0, 1, 0, 0, 0, 1, 0]], '', 9_000_000), /^in: .* stop in triangle 2 of the 9000000/],
    [binaryStl([[0, 0, 0, 1, NaN, 0, 0, 1, 0]]), /^in: .* triangle 1 has a coordinate that is not/],
    [SAMPLES.npy, /^in: an array does not say what its rows are; give --from/],
    [npy('<f8', '2000000000, 9000', Buffer.alloc(16)), /^in: the data stop after 2 entries/, POINTS],
    [npy('<f8', '2, 1', bytesOf(Float64Array.of(1, NaN))), /^in: row 2: column 1 is not a finite/, POINTS],
    [npy('<c16', '1, 1', Buffer.alloc(16)), /^in: .* the type "<c16"/, POINTS],
    [npy('<f8', '2,', Buffer.alloc(16)), /^in: .* 1 dimension/, POINTS],
    [npy('<f8', '1, 1', Buffer.alloc(16)), /^in: there are bytes after row 1/, POINTS],
  ];
  it('gets one error with the place and the cause', async () => {
    for (const [content, message, settings] of faults) await expectFault(content, message, settings);
  });
});
