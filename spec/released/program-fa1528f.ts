// A program written against commit fa1528f. It uses what that release added. It must go on compiling under strict
// TypeScript, and printing `fixtures/fa1528f/program.txt`. Never adapt it to a change.
import * as core from 'cddstream';
import * as streams from 'cddstream/streams';
import { type Observable, firstValueFrom, lastValueFrom, toArray } from 'rxjs';

const { Polyhedron } = core;
const show = (...values: unknown[]): void =>
  console.log(
    JSON.stringify(values, (_, value: unknown) => (typeof value === 'bigint' ? `${value}` : value)),
  );
const all = <Value>(source: Observable<Value>): Promise<Value[]> => lastValueFrom(source.pipe(toArray()));
const sorted = (values: readonly unknown[]): string[] => values.map((value) => JSON.stringify(value)).sort();
const summaryOf = (orbits: core.Orbit[]): string[] =>
  orbits.map(({ kind, values, size, incidence }) => `${kind} ${values.length} ${size} ${incidence}`).sort();

const house = Polyhedron.fromGenerators([
  [-1, 0],
  [1, 0],
  [1, 2],
  [0, 3],
  [-1, 2],
]);
const symmetry: core.Symmetry = house.computeSymmetry();
show(symmetry.order, symmetry.generators, symmetry.orbits, symmetry.maps);
show(summaryOf(house.computeOrbits()));

const cube = await firstValueFrom(streams.readPolyhedron('spec/fixtures/fa1528f/cube.ine'));
const turns: core.GroupOptions = { group: { coordinates: [[1, 2, 0]] } };
const mirror: core.GroupOptions = { group: { rows: [[1, 0, 2, 3, 4, 5]] } };
for (const options of [{}, turns, mirror]) {
  const { order, orbits } = await firstValueFrom(streams.findGroup(cube, options));
  show(order, orbits, cube.computeSymmetry(options).order, summaryOf(cube.computeOrbits(options)));
  show(summaryOf(await all(streams.listOrbits(cube, { ...options, threads: 1 }).pipe(streams.toOrbits()))));
}
show(sorted(await all(streams.convert(cube, { method: 'symmetry' }).pipe(streams.toRows()))));

const noisy = Polyhedron.fromGenerators(
  [
    [0, 0],
    [1, 0],
    [0.5, 0.50000001],
    [0, 1],
  ],
  { tolerance: 1e-6 },
);
const merges: (core.Merge | undefined)[] = [
  noisy.computeLargestMerge(),
  house.computeLargestMerge({ tolerance: 1e-6 }),
  ...(await all(streams.convert(noisy).pipe(streams.toMerges()))),
];
show(merges.map((merge) => merge && [merge.distance.toPrecision(1), merge.isRounding]));

const asCuts = async function* (): AsyncGenerator<string> {
  yield await Promise.resolve('3,1,1,1\n2,1,1,1\n');
};
const table: streams.ReadOptions = { from: 'inequalities' };
const verdicts: streams.RowVerdict[] = await all(
  streams.readExternal(asCuts(), cube, table).pipe(streams.checkExternal(cube), streams.toVerdicts()),
);
show(verdicts.map(({ row, essential, name }) => [row, essential, name]));
