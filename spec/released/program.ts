// A program written against release 0.1.0. It uses every export and states every public type. It must go on
// compiling under strict TypeScript, and printing `fixtures/0.1.0/program.txt`. Never adapt it to a change.
import { Writable } from 'node:stream';
import * as core from 'cddstream';
import * as streams from 'cddstream/streams';
import * as testing from 'cddstream/testing';
import fc from 'fast-check';
import {
  type MonoTypeOperatorFunction,
  type Observable,
  type OperatorFunction,
  lastValueFrom,
  toArray,
} from 'rxjs';

const { Polyhedron, Rational } = core;
const show = (...values: unknown[]): void => console.log(JSON.stringify(values));
const all = <Value>(source: Observable<Value>): Promise<Value[]> => lastValueFrom(source.pipe(toArray()));

const half: core.Rational = new Rational(2n, 4n);
const parts: bigint[] = [half.numerator, half.denominator, new Rational(3n).denominator];
const order: number = half.compare(half.add(half));
show(parts.join(), order, half.subtract(half), half.multiply(half), half.divide(half), half.toNumber());
show('' + half, `${half}`, half.toString(), half.toJSON(), Object.keys(half));

const entries: core.Numeric[] = [2, -1n, '-1/2'];
const halfspaces: core.Inequalities = {
  inequalities: [[0, 1, 0], [0, 0, half], entries, [9, -0.1, 0]],
  equations: [],
  dimension: 2,
};
const generators: core.Generators = { points: [[0, 0]], rays: [[1, 1]], lines: [[1, 0]], dimension: 2 };
const triangle: core.Polyhedron = Polyhedron.fromInequalities(halfspaces);
const halfplane = Polyhedron.fromGenerators(generators);
const square = Polyhedron.fromGenerators([
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
]);
const nothing = Polyhedron.fromCdd('begin\n2 3 real\n-1 1 0\n0.5 -1 0\nend\n', 'nothing');

for (const shape of [triangle, halfplane, square, nothing]) {
  const kind: 'H' | 'V' = shape.representation;
  const lists: Required<core.Inequalities<core.Rational>> | Required<core.Generators<core.Rational>> =
    shape.toLists();
  const rows: core.Rational[][][] = [
    shape.computeVertices(),
    shape.computeRays(),
    shape.computeLines(),
    shape.computeFacets(),
    shape.computeEquations(),
  ];
  const volume: core.Volume = shape.computeVolume();
  const info: core.PolyhedronInfo = shape.computeInfo();
  const faces: readonly number[] = info.fVector;
  show(
    kind,
    shape.ambientDimension,
    shape.toCdd(),
    lists,
    rows,
    shape.computeDimension(),
    volume,
    info,
    faces,
  );
  show(shape.isEmpty(), shape.contains([0.5, '1/2']), shape.equals(square), shape.removeRedundancy().toCdd());
  const made: core.Polyhedron[] = [
    shape.computeCanonical(),
    shape.computeCanonical('V'),
    shape.computeProjection([2]),
    shape.computeIntersection(square),
    shape.computeMinkowskiSum(square),
  ];
  show(made.map((result) => result.toCdd()));
  const solutions: core.Solution[] = [shape.maximize([1, 1, 2]), shape.minimize([0, 0, 1])];
  show(solutions.map((solution) => (solution.status === 'optimal' ? solution.value : solution.status)));
}
for (const shape of [triangle, square]) {
  const families: number[][][] = [
    shape.computeIncidence(),
    shape.computeAdjacency(),
    shape.computeFacetAdjacency(),
  ];
  const best = shape.maximize([1, 1, 2]);
  const multipliers: readonly core.Multiplier[] = best.status === 'unbounded' ? [] : best.multipliers;
  show(families, { ...best }, multipliers, shape.computeDrawing({ format: 'off' }).split('\n', 2));
}
show(square.computeDrawing().startsWith('<svg'), square.computeDrawing({ title: 'one' }).includes('>one<'));

for (const attempt of [
  () => Polyhedron.fromCdd('begin\nx'),
  () => square.contains([1]),
  () => new Rational(1n, 0n),
]) {
  try {
    attempt();
  } catch (error) {
    if (!(error instanceof core.InputError)) throw error;
    const location: core.SourceLocation | undefined = error.location;
    show(
      error.name,
      error instanceof core.CddError,
      error instanceof core.DimensionError,
      location,
      typeof error.reason,
    );
  }
}
show(new core.ResourceError('full').name, new core.InputError('bad', { file: 'f', line: 2 }).message);

async function* text(...pieces: string[]): AsyncGenerator<string> {
  yield* pieces;
}
const reading: streams.ReadOptions = { from: 'points' };
const running: streams.RunOptions = { threads: 1 };
const source: streams.ByteSource = text('0,0\n2,0\n', '0,2\n');
const [base]: core.Polyhedron[] = await all(streams.readPolyhedron(source, reading));
const outside = (): Observable<streams.InputEvent> =>
  streams.readExternal(text('1 3 3\n1 1/2 0.5\n2 4 0\n'), base);
const check: OperatorFunction<streams.InputEvent, streams.ResultEvent> = streams.checkExternal(base, running);
const verdicts: streams.Verdict[] = await all(outside().pipe(check, streams.toVerdicts()));
show(
  verdicts.map(({ row, essential, basis, multipleOf }) => [row, essential, essential || basis, multipleOf]),
);

const converted: Observable<streams.ResultEvent> = streams.convert(triangle, running);
const found: string[] = [];
for await (const row of streams.iterate(converted.pipe(streams.toRows()), new AbortController().signal)) {
  const { kind, values }: streams.ResultRow = row;
  found.push(`${kind} ${values.join()}`);
}
const types: string[] = (await all(converted)).map((event) => event.type);
show(
  found.sort(),
  types.at(-1),
  (await all(converted.pipe(streams.toCddText()))).join('').split('\n').sort(),
);
for (const write of [streams.writeCdd, streams.writeNdjson]) {
  let written = '';
  const sink: MonoTypeOperatorFunction<streams.ResultEvent> = write(
    new Writable({ write: (chunk, _, done) => done(void (written += chunk)) }),
  );
  await all(streams.convert(Polyhedron.fromGenerators([[1, 2]])).pipe(sink));
  show(written);
}

const shapes: testing.ShapeOptions = { minDimension: 2, maxDimension: 2, maxRows: 2, hugeNumbers: false };
const pointSets: fc.Arbitrary<testing.PointSet>[] = [
  testing.polytopes(shapes),
  testing.degeneratePolytopes(shapes),
  testing.flatPolytopes(shapes),
];
const generatorSets: fc.Arbitrary<testing.GeneratorSet> = testing.generatorSets();
const systems: fc.Arbitrary<testing.InequalitySystem> = testing.inequalitySystems();
const drawn: fc.Arbitrary<object>[] = [...pointSets, generatorSets, systems, testing.cones()];
show(drawn.map((arbitrary) => Object.keys(fc.sample(arbitrary, 1)[0])));
const assertions: (() => void)[] = [
  () => testing.assertFacets(generators, { inequalities: [[0, 0, 2]] }),
  () =>
    testing.assertGenerators(halfspaces, {
      points: [
        [0, 0],
        [2, 0],
      ],
    }),
  () => testing.assertSameSet(square, triangle),
  () => testing.assertEuler([8, 12, 6]),
];
for (const assertion of assertions) {
  try {
    show(assertion());
  } catch (error) {
    show(error instanceof testing.InvariantError);
  }
}
