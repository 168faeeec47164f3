import { expect } from 'chai';
import { firstValueFrom, map, toArray } from 'rxjs';

import { InputError, Polyhedron } from '../../lib/index.js';
import {
  type ReadOptions,
  checkExternal,
  readExternal,
  readPolyhedron,
  toVerdicts,
} from '../../streams/index.js';
import { Workspace } from '../support/command.js';

describe('names in the library', () => {
  const space = new Workspace({
    'farm.lp': 'Maximize\n corn\nSubject To\n corn + 2 oats + 3 wheat <= 6\nEnd\n',
    'cuts.lp':
      'Minimize\n none:\nSubject To\n loose: wheat <= 2\n tight: corn <= 2\nBounds\n wheat free\n corn free\nEnd\n',
    'points.csv': 'mass,speed\n0,1\n2,3\n',
  });
  const read = (name: string, options?: ReadOptions) =>
    firstValueFrom(readPolyhedron(space.path(name), options));
  const verdictsOn = (base: Polyhedron) =>
    firstValueFrom(
      readExternal(space.path('cuts.lp'), base).pipe(
        checkExternal(base),
        toVerdicts(),
        map(({ name, essential }) => `${name} ${essential}`),
        toArray(),
      ),
    );

  it('come from a model or a header', async () => {
    const ranges = (await read('farm.lp')).computeRanges();
    expect(ranges.map(({ name, greatest }) => `${name} ${greatest}`)).to.deep.equal([
      'corn 6',
      'oats 3',
      'wheat 2',
    ]);
    expect((await read('points.csv', { from: 'points' })).variables).to.deep.equal(['mass', 'speed']);
  });

  it('choose coordinates, and match cuts to a model and to what is made from it', async () => {
    const farm = await read('farm.lp');
    const shadow = farm.computeProjection(['wheat', 1]);
    expect(shadow.variables).to.deep.equal(['wheat', 'corn']);
    for (const base of [farm, shadow, farm.removeRedundancy(), farm.computeCanonical()])
      expect(await verdictsOn(base)).to.deep.equal(['loose false', 'tight true']);
    expect(() => farm.computeProjection(['rye'])).to.throw(InputError, 'no variable "rye"');
  });

  it('are dropped where the coordinates are new, or two polyhedra disagree on them', async () => {
    const farm = await read('farm.lp');
    const unnamed = Polyhedron.fromInequalities([[1, -1, 0, 0]]);
    expect(farm.computeIntersection(unnamed).variables).to.deep.equal(['corn', 'oats', 'wheat']);
    expect(farm.computeIntersection(farm.computeProjection([3, 2, 1])).variables).to.equal(undefined);
    expect(farm.computeImage([[0, 1, 1, 1]]).variables).to.equal(undefined);
    expect(unnamed.computeProjection([2]).variables).to.equal(undefined);
  });
});
