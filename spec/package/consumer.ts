// What a user of the installed package writes. It must compile under strict TypeScript, and run.
import { InputError, Polyhedron, type Rational, type Solution } from 'cddstream';
import {
  type Verdict,
  awaitMap,
  checkExternal,
  convert,
  iterate,
  readExternal,
  toIterations,
  toVerdicts,
} from 'cddstream/streams';
import { assertFacets, polytopes } from 'cddstream/testing';
import fc from 'fast-check';
import { from, lastValueFrom } from 'rxjs';

const square: Polyhedron = Polyhedron.fromGenerators([
  [0, 0],
  [1n, 0],
  [0, '1'],
  [1, 1],
]);
const facets: Rational[][] = square.computeFacets();
const best: Solution = square.maximize([0, 1, '1/2']);

async function* manyPoints(): AsyncGenerator<string> {
  for (let batch = 0; batch < 200; batch++) yield `${'1 1/2 1/3\n'.repeat(1999)}1 2 2\n`;
}

const essential: Verdict[] = [];
for await (const verdict of iterate(
  readExternal(manyPoints(), square).pipe(checkExternal(square, { threads: 2 }), toVerdicts()),
)) {
  if (verdict.essential) essential.push(verdict);
}

const witness: Rational[] | undefined = await lastValueFrom(
  from([[0.5, 0.5], new Float64Array([2, 0.5])]).pipe(
    checkExternal(square, { proofs: true }),
    toVerdicts(),
    awaitMap(async ({ proof }) => proof?.witness),
  ),
);
const { rays } = await lastValueFrom(convert(square, { order: 'lexmin' }).pipe(toIterations({ rays: true })));
console.log(String(witness), rays?.length, String(square.computePolar().computePolar().computeCentroid()));

fc.assert(
  fc.property(polytopes(), (points) =>
    assertFacets(points, { inequalities: Polyhedron.fromGenerators(points).computeFacets() }),
  ),
  { seed: 1, numRuns: 10 },
);

let line: number | undefined;
try {
  Polyhedron.fromCdd('begin\nnonsense');
} catch (error) {
  if (error instanceof InputError) line = error.location?.line;
}

console.log(facets.length, best.status === 'optimal' && best.value.toString(), essential.length, line);
