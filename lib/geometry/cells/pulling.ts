// The pulling triangulation: a face is the union of the pyramids from its first vertex over the facets that miss it. All
// faces go by one order of the vertices, so two simplices meet in a face of both.
import { primitive } from '../../algebra/linear/vectors.js';
import { SetFamily } from '../../algebra/sets/set-family.js';
import { type System, systemOf, withApex } from '../../algebra/system.js';
import { InputError } from '../../runtime/errors.js';
import { type Pause, range } from '../../runtime/steps.js';
import { findFaceLattice } from '../faces/face-lattice.js';
import { FaceIndex } from '../faces/faces.js';
import type { Methods } from '../methods.js';
import { normalForm } from '../operations/canonical.js';
import { SIMPLICES_PER_STEP, type SimplicesStep, type VerticesStep } from './simplices.js';

export function* triangulate(
  system: System,
  methods: Methods,
): Generator<Pause | VerticesStep | SimplicesStep, void, void> {
  const lattice = yield* findFaceLattice(system, methods);
  if (!lattice || !lattice.isBounded())
    throw new InputError(`the polyhedron is ${lattice ? 'unbounded' : 'empty'}, so it has no triangulation`);
  const { generators, dimension } = lattice;
  const isGiven = system.representation === 'V';
  const { rows } = isGiven ? withApex(system) : normalForm(systemOf('V', system.rows.width, generators));
  if (!isGiven) yield { type: 'vertices', rows };
  const firstRows = new Map(
    range(rows.count)
      .reverse()
      .map((row) => [primitive(rows.integers(row)).join(), row]),
  );
  const rowOf = generators.map((generator) => firstRows.get(primitive(generator).join()) ?? -1);

  // Many paths lead to each face, so its bases are remembered.
  const index = new FaceIndex();
  const bases: (readonly number[] | undefined)[] = [];
  const simplex = new Int32Array(dimension + 1);
  const apexes: number[] = [];
  const waiting = [{ face: index.numberOf(lattice.whole), depth: 0 }];
  let simplices = new SetFamily(rows.count);
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { face, depth } = next;
    const members = index.faces[face];
    if (members.length + depth > dimension + 1) {
      apexes[depth] = rowOf[members[0]];
      bases[face] ??= lattice
        .facetsOf(members, dimension - depth)
        .flatMap((side) => (side[0] === members[0] ? [] : [index.numberOf(side)]))
        .reverse();
      for (const base of bases[face]) waiting.push({ face: base, depth: depth + 1 });
      continue;
    }
    for (let k = 0; k <= dimension; k++) simplex[k] = k < depth ? apexes[k] : rowOf[members[k - depth]];
    simplices.add(simplex.sort());
    if (simplices.count < SIMPLICES_PER_STEP && waiting.length > 0) continue;
    yield { type: 'simplices', simplices };
    simplices = new SetFamily(rows.count);
  }
}
