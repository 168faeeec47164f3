// A program written against commit 79bcb91. It uses what that release added. It must go on compiling under strict
// TypeScript, and printing `fixtures/79bcb91/program.txt`. Never adapt it to a change.
import * as core from 'cddstream';
import * as streams from 'cddstream/streams';
import * as testing from 'cddstream/testing';
import { type Observable, from, lastValueFrom, toArray } from 'rxjs';

const { Polyhedron } = core;
const show = (...values: unknown[]): void => console.log(JSON.stringify(values));
const all = <Value>(source: Observable<Value>): Promise<Value[]> => lastValueFrom(source.pipe(toArray()));
const sorted = (values: readonly unknown[]): string[] => values.map((value) => JSON.stringify(value)).sort();

const within: core.ToleranceOptions = { tolerance: 1e-6 };
const corners = [
  [0, 0],
  [1, 0],
  [0.30000000000000004, 0.7],
  [0, 1],
];
const noisy = Polyhedron.fromGenerators(corners, within);
const square = Polyhedron.fromInequalities([Float64Array.of(1, 1, 0), [1, -1, 0], [1, 0, 1], [1, 0, -1]]);
const triangle = Polyhedron.fromGenerators([
  [0, 0],
  [1, 0],
  [0, 1],
]);
show(
  noisy.computeVertices(),
  noisy.computeVertices({ tolerance: 0 }).length,
  noisy.computeDimension(),
  noisy.equals(triangle),
);
show(
  square.toLists(),
  square.computeCentroid(),
  square.contains(triangle),
  triangle.computePointOutside(square) !== undefined,
);
const ball: core.Ball = square.computeChebyshevBall();
show(ball, square.computePolar().toCdd(), square.computeDifference(triangle).toCdd());
show(
  square
    .computeImage([
      [1, 2, 0],
      [0, 0, 1],
    ])
    .toCdd(),
  square
    .computePreimage([
      [0, 1],
      [0, 2],
    ])
    .toCdd(),
);
const steps: core.Iteration[] = [...square.computeIterations({ order: 'minindex', rays: true })];
show(
  steps.map(({ iteration, lastIteration, row, raysNow, rays }) => [
    iteration,
    lastIteration,
    row,
    raysNow,
    rays?.length,
  ]),
);

const settings: streams.ConvertOptions = { method: 'reverse-search', relations: ['adjacency'], threads: 1 };
const rows: core.ResultRow[] = await all(streams.convert(square, settings).pipe(streams.toRows()));
const relations: streams.RelationRow[] = await all(
  streams.convert(square, settings).pipe(streams.toRelations()),
);
show(
  sorted(rows),
  relations.map(({ relation, rows: neighbours }) => [relation, neighbours.length]),
);
show((await all(streams.convert(square, { order: 'random', seed: 2 }).pipe(streams.toIterations()))).length);
const proofs: streams.CheckOptions = { proofs: true };
const verdicts: streams.RowVerdict[] = [
  ...(await all(
    from([
      [3, -1, -1],
      [1, -1, -1],
    ]).pipe(streams.checkExternal(square, proofs), streams.toVerdicts()),
  )),
  ...(await all(
    streams
      .checkExternal(square)(Float64Array.of(2, 1, 1))
      .pipe(streams.toVerdicts()),
  )),
  ...(await all(streams.listRedundancy(noisy).pipe(streams.toVerdicts()))),
];
show(
  verdicts.map(({ row, essential, values, proof }) => [row, essential, values, proof && Object.keys(proof)]),
);
const method: streams.SolveOptions = { method: 'criss-cross', order: 'lexmax' };
for (const run of [
  streams.maximize(square, [0, 1, 2], method),
  streams.minimize(square, [0, 1, 2]),
  streams.findInterior(square),
]) {
  const [solution]: core.Solution[] = await all(run.pipe(streams.toSolution()));
  show(solution.status === 'optimal' && solution.value);
}
show(
  sorted(await all(streams.listTopes(square).pipe(streams.toTopes()))),
  await all(streams.convert(noisy).pipe(streams.toWarnings())),
);
show(
  await all(
    streams.pullFrom([1, 2]).pipe(streams.awaitMap((value, index) => Promise.resolve(value + index))),
  ),
);
testing.assertFacets({ points: corners }, { inequalities: triangle.computeFacets() }, within);
testing.assertSameSet(noisy, triangle, within);
