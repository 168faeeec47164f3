import { expect } from 'chai';
import fc from 'fast-check';

import { Polyhedron } from '../../lib/index.js';
import { InputError } from '../../lib/runtime/errors.js';
import { range } from '../../lib/runtime/steps.js';
import { systemInFormat } from '../../streams/write/exchange-result.js';
import { OUTPUT_FORMATS } from '../../streams/write/formats.js';
import { SAMPLES, read } from '../support/exchange.js';
import { anySystems, check, hSystems } from '../support/properties.js';

const USUAL = { usual: {} };
const SMALL = { maxDimension: 4, maxRows: 8 };

describe('a polyhedron that is written and read again', () => {
  const names = fc.array(
    fc.oneof(fc.string(), fc.constantFrom('end', 'free', '1e5', '=a', 'e1', 'a,"b"', 'st')),
    { minLength: 9, maxLength: 9 },
  );
  const isWhole = ({ rows }) =>
    range(rows.count).every((row) => rows.isShort(row) && rows.denominator(row) === 1n);
  const systems = {
    lp: hSystems(SMALL),
    porta: anySystems(SMALL),
    csv: anySystems(SMALL).filter(({ rows }) => rows.count > 0),
    npy: anySystems(SMALL).filter(isWhole),
  };
  for (const [format, arbitrary] of Object.entries(systems))
    it(`as ${format} is the same set, whatever its names`, async () => {
      const Writer = await OUTPUT_FORMATS[format].load();
      await check(
        fc.asyncProperty(arbitrary, names, async (system, words) => {
          const variables = words
            .slice(0, system.rows.width - 1)
            .map((word) => (format === 'csv' ? `${word}.` : word));
          const pieces = systemInFormat(Writer, system, { names: { variables } }).pieces.map((piece) =>
            Buffer.from(piece),
          );
          const from = system.representation === 'H' ? 'inequalities' : 'generators';
          const back = await read(Buffer.concat(pieces), { from }, 50);
          expect(Polyhedron.ofSystem(back.system).equals(Polyhedron.ofSystem(system))).to.equal(true);
        }),
        60,
        USUAL,
      );
    });
});

describe('a file with random damage', () => {
  const edits = fc.array(
    fc.tuple(
      fc.nat(),
      fc.nat(9),
      fc.oneof(fc.string({ maxLength: 3 }), fc.constantFrom('\n', '9999999999', '\0', '\xff', '-')),
    ),
    { minLength: 1, maxLength: 3 },
  );
  it('is read, or refused with its name', () =>
    check(
      fc.asyncProperty(fc.constantFrom(...Object.keys(SAMPLES)), edits, async (name, changes) => {
        const bytes = changes.reduce((text, [place, length, insert]) => {
          const at = place % (text.length + 1);
          return Buffer.concat([
            text.subarray(0, at),
            Buffer.from(insert, 'latin1'),
            text.subarray(at + length),
          ]);
        }, Buffer.from(SAMPLES[name]));
        const outcome = await read(bytes, name === 'npy' ? { from: 'points' } : {}).catch((error) => error);
        if (outcome instanceof Error)
          expect(outcome)
            .to.be.instanceOf(InputError)
            .and.match(/^\w+: in:/);
        else expect(outcome.system.rows.cells.every(Number.isFinite)).to.equal(true);
      }),
      1500,
      USUAL,
    ));
});
