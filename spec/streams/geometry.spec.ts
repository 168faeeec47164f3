import { expect } from 'chai';
import { type Observable, from, take } from 'rxjs';

import { DimensionError, InputError, Polyhedron } from '../../lib/index.js';
import { holdSource } from '../../streams/flow/backpressure.js';
import {
  listDelaunay,
  listFaces,
  listLatticePoints,
  listTriangulation,
  listVoronoi,
  nearestPoints,
  samplePoints,
} from '../../streams/index.js';
import { until } from '../support/command.js';
import { cube } from '../support/inputs.js';
import { collect, failureOf, itBehavesAsAnOperator, settled } from '../support/streams.js';

const box = Polyhedron.fromInequalities(cube(3));

describe('the streams of geometry', () => {
  it('give what the methods give', async () => {
    expect(await collect(samplePoints(box, { seed: 2 }).pipe(take(20)))).to.deep.equal(
      box.computeSample(20, { seed: 2 }),
    );
    expect(await collect(listFaces(box, { dimension: 1 }))).to.deep.equal(box.computeFaces({ dimension: 1 }));
    expect(await collect(listTriangulation(box))).to.deep.equal(box.computeTriangulation());
    expect(await collect(listDelaunay(box))).to.deep.equal(box.computeDelaunay());
    expect(await collect(listLatticePoints(box))).to.deep.equal(box.computeLatticePoints());
    const cells = await collect(listVoronoi(box, { within: box }));
    expect(cells.map(({ cell }) => JSON.stringify(cell.computeVolume()))).to.deep.equal(
      Array(8).fill('{"kind":"finite","value":"1"}'),
    );
    expect(await collect(from([[3, 0, 2]]).pipe(nearestPoints(box)))).to.deep.equal([
      box.computeNearestPoint([3, 0, 2]),
    ]);
  });

  it('wait for a slow consumer', async () => {
    const vast = Polyhedron.fromInequalities(cube(3).map((row) => row.with(0, 1e6)));
    for (const source of [
      samplePoints(box, { threads: 1 }),
      listLatticePoints(vast),
    ] as Observable<unknown>[]) {
      let count = 0;
      const subscription = source.subscribe(() => (count++, holdSource(new Promise(() => undefined))));
      await until(() => count > 0);
      expect(await settled(() => count)).to.equal(1);
      subscription.unsubscribe();
    }
  });

  it('fail on subscription for a bad argument', async () => {
    expect(await failureOf(samplePoints(box, { seed: -1 }))).to.be.instanceOf(InputError);
    expect(await failureOf(listFaces(box, { threads: 0 }))).to.be.instanceOf(InputError);
    expect(await failureOf(from([[1, 2]]).pipe(nearestPoints(box)))).to.be.instanceOf(DimensionError);
  });
});

itBehavesAsAnOperator(
  'nearestPoints',
  (index) => [index, 0, 2],
  () => nearestPoints(box),
);
