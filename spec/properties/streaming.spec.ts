import { expect } from 'chai';
import fc from 'fast-check';

import { systemText } from '../../lib/formats/cdd/matrix-text.js';
import { Polyhedron } from '../../lib/index.js';
import { checkExternal, convert, readExternal, toCddText, writeCdd } from '../../streams/index.js';
import { Workspace, body } from '../support/command.js';
import { Dice, cddText } from '../support/inputs.js';
import { anySystems, check, hSystems } from '../support/properties.js';
import { chunked, collect } from '../support/streams.js';

const verdictText = async (base: Polyhedron, text: string, chunkSize: number, threads: number) =>
  (
    await collect(
      readExternal(chunked(Buffer.from(text), chunkSize), base).pipe(
        checkExternal(base, { threads }),
        toCddText(),
      ),
    )
  ).join('');

describe('a streamed run', () => {
  it('shows live exactly the rows of its file, and both read back', () => {
    const space = new Workspace();
    return check(
      fc.asyncProperty(anySystems(), async (system) => {
        const polyhedron = Polyhedron.ofSystem(system);
        const live = (
          await collect(convert(polyhedron).pipe(writeCdd(space.path('result')), toCddText()))
        ).join('');
        expect(body(live).slice(1)).to.eql(body(space.read('result')).slice(1));
        for (const text of [live, space.read('result')])
          expect(Polyhedron.fromCdd(text).equals(polyhedron)).to.equal(true);
      }),
      60,
    );
  });

  it('gives the same bytes wherever its chunks end', () => {
    const shape = { minDimension: 3, maxDimension: 3 };
    return check(
      fc.asyncProperty(
        hSystems(shape),
        hSystems(shape),
        fc.integer({ min: 1, max: 40 }),
        async (system, outside, size) => {
          const [base, text] = [Polyhedron.ofSystem(system), systemText(outside)];
          expect(await verdictText(base, text, size, 1)).to.equal(await verdictText(base, text, 1 << 16, 1));
        },
      ),
      60,
    );
  });

  it('gives the same bytes on any number of threads', () =>
    check(
      fc.asyncProperty(fc.integer(), fc.integer({ min: 2, max: 4 }), async (seed, threads) => {
        const dice = new Dice(seed);
        const base = Polyhedron.fromInequalities(dice.halfspaces(300, 9, 1000));
        const rows = cddText(
          'H',
          dice
            .halfspaces(40000, 9, 1300, 2500)
            .map((row, index) => (index % 500 ? row : row.map((entry) => `${entry}e20`))),
        );
        expect(
          (await verdictText(base, rows, 50000, threads)) === (await verdictText(base, rows, 1 << 16, 1)),
        ).to.equal(true);
        const hull = Polyhedron.fromGenerators(dice.zeroOnePoints(42, 11).map((point) => point.slice(1)));
        const [many, one] = [
          await collect(convert(hull, { threads }).pipe(toCddText())),
          await collect(convert(hull, { threads: 1 }).pipe(toCddText())),
        ];
        expect(many.join('') === one.join('')).to.equal(true);
      }),
      2,
      // Worker threads always have the usual thresholds.
      { usual: {} },
    ));
});
