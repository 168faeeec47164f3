import { Readable } from 'node:stream';

import { expect } from 'chai';
import { firstValueFrom } from 'rxjs';

import { InputError } from '../../lib/runtime/errors.js';
import { type ReadSettings, readProblem } from '../../streams/read/rows.js';
import { chunked } from './streams.js';

/** Reads bytes or text that arrive in pieces of this size. */
export const read = (content: string | Uint8Array, settings: ReadSettings = {}, size = 1 << 16) =>
  firstValueFrom(
    readProblem(Readable.from(chunked(Buffer.from(content), size)), { name: 'in', ...settings }),
  );

export const warningsOf = async (content: string) =>
  (await read(content)).warnings.map(({ message }) => message).join('\n');

export async function expectFault(content, message: RegExp, settings = {}) {
  const error = await read(content, settings).catch((caught) => caught);
  expect(error, String(message)).to.be.instanceOf(InputError);
  expect(error.message).to.match(message);
}

/** Each row as text, with `=` before a linearity. */
export const linesOf = ({ system: { rows, linearity } }) =>
  Array.from(
    { length: rows.count },
    (_, row) => `${linearity.has(row) ? '= ' : ''}${rows.rationals(row).join(' ')}`,
  );

export function npy(descr: string, shape: string, data: Uint8Array, isFortran = false) {
  const fields = `{'descr': '${descr}', 'fortran_order': ${isFortran ? 'True' : 'False'}, 'shape': (${shape}), }`;
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${fields.padEnd(117)}\n`, 'latin1'), data]);
}

export const bytesOf = (array: ArrayBufferView) => Buffer.from(array.buffer);

export function binaryStl(
  triangles: number[][],
  title = 'solid by its first word',
  count = triangles.length,
) {
  const records = triangles.flatMap((corners) => [
    bytesOf(Float32Array.from([0, 0, 0, ...corners])),
    Buffer.alloc(2),
  ]);
  return Buffer.concat([Buffer.from(title.padEnd(80)), bytesOf(Uint32Array.of(count)), ...records]);
}

export const SAMPLES = {
  mps: `* a remark
NAME sample
OBJSENSE
    MAX
ROWS
 N gain
 L low
 G high
 E up
 E down
 N spare
COLUMNS
 m 'MARKER' 'INTORG'
 x gain 1.1 low 1
 x up 1 spare 4
 m 'MARKER' 'INTEND'
 y high 2 down 1
 z gain -1 low 0.1
RHS
 rhs low 4 high 1
 rhs up 2 down 3
RANGES
 rng low 3 up 1
 rng down -1
BOUNDS
 UP b x 1e30
 MI b y
 UP b y 7
 FX b z 0.5
ENDATA
`,
  lp: `\\* a remark *\\
MINIMISE cost: 2 x - y + 3
such that
 first: x + 2y
   - .5e1 bin(1) =< 4
 -1 <= x - y <= 1/3
 end: 3 x + 1 - x = 2 \\ a remark
Bounds
 -inf <= x <= 5
 y free
Binaries
 bin(1)
End
`,
  ieq: 'DIM = 2\n\nCOMMENT\nany text\n\nUPPER_BOUNDS\n1 1\n\nINEQUALITIES_SECTION\n(  1) - 4/15 x2 +x1 => -1\n2x1 == 3\n\nEND\na table\n',
  poi: 'DIM = 2\nCONE_SECTION\n( 1) 1 -1/2\nEND\n',
  panda: 'Names:\nx y\nMaps:\ny x\nEquations:\n1 1 -2\nReduced Inequalities:\nx -2y <= 1\n',
  normaliz: 'amb_space 2\nvertices 1\n1 0 2\ncone [[1, 1]]\ncone 1 sparse\n2:1;\n',
  obj: '# a remark\nmtllib a.mtl\nv 0 0 0\nv 1.5 0 0 1 0 0\nvn 0 0 1\nv 0 1 \\\n 0\nf 1//1 2//1 3//1\n',
  off: 'COFF\n# a remark\n3 1 0\n0 0 0 1 1 1 1\n1.5 0 0 1 1 1 1\n0 1 0 1 1 1 1\n3 0 1 2\n',
  stl: `solid a\n${' facet normal 0 0 1\n  outer loop\n   vertex 0 0 0\n   vertex 1.5e0 0 0\n   vertex 0 1 0\n  endloop\n endfacet\n'.repeat(2)}endsolid a\n`,
  binaryStl: binaryStl([
    [0, 0, 0, 1.5, 0, 0, 0, 1, 0],
    [0, 0, 0, 0, 1, 0, 1.5, 0, 0],
  ]),
  npy: npy('<f8', '3, 3', bytesOf(Float64Array.of(0, 0, 0, 1.5, 0, 0, 0, 1, 0))),
};
