// The faces of a polyhedron, each as the input rows that it has or lies on.
import type { Vector } from '../../algebra/linear/vectors.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { SetFamily, isSubset } from '../../algebra/sets/set-family.js';
import { type System, homogenizedRows } from '../../algebra/system.js';
import { InputError } from '../../runtime/errors.js';
import { PAUSE, type Pause, type Work, disposing, range } from '../../runtime/steps.js';
import type { Methods } from '../methods.js';
import { coneDimension } from '../relations/adjacency.js';
import { findDominated } from '../relations/dominance.js';
import { FaceLattice } from './face-lattice.js';
import type { Face, FaceLevels } from './faces.js';

export interface FacesStep {
  readonly type: 'faces';
  readonly dimension: number;
  /** Rows count from 0. */
  readonly faces: SetFamily;
}

interface Labelled {
  readonly lattice: FaceLattice;
  /** The rows of the polyhedron itself. */
  readonly whole: readonly number[];
  /** Adds the rows of a proper face to the family. */
  label(face: Face, codimension: number, family: SetFamily): void;
}

const FACES_PER_STEP = 1024;

/** The two representations, and for each row the rows of the other on it. */
interface Pair {
  /** The rows that the user wrote, and then any implicit one. */
  readonly rows: RowTable;
  readonly count: number;
  /** Without the linearities. */
  readonly others: readonly Vector[];
  readonly linearityCount: number;
  readonly byRow: SetFamily;
}

function* pairOf(system: System, methods: Methods): Work<Pair> {
  // With 1 >= 0 written out no system is a cone, so the apex is listed like any vertex.
  const rows = homogenizedRows(system);
  const result = yield* methods.convert({ ...system, rows }, { wantsIncidence: true });
  const { incidence, linearityCount } = result;
  if (result.isEmpty || !incidence) throw new InputError('the polyhedron is empty, so it has no faces');
  const others = result.system.rows.toIntegerRows().slice(linearityCount);
  return { rows, count: system.rows.count, others, linearityCount, byRow: incidence.byRow };
}

/** A face lies on the rows that hold all its generators. */
function* labelInequalities(
  { rows, count, others: generators, linearityCount, byRow }: Pair,
  methods: Methods,
): Work<Labelled> {
  const holdsAll = (row: number): boolean => byRow.size(row) === byRow.universe;
  const dominated = new Set((yield* findDominated(byRow)).map(({ row }) => row));
  const facets = range(rows.count).filter((row) => !holdsAll(row) && !dominated.has(row));
  const whole = range(count).filter(holdsAll);
  const { starts, members } = byRow.select(range(count)).transpose();
  const shared = new Int32Array(count);
  return {
    lattice: new FaceLattice(
      generators,
      facets.map((row) => rows.integers(row)),
      linearityCount,
      byRow.select(facets).transpose(),
      methods.workers,
    ),
    whole,
    label(face, codimension, family) {
      let size = 0;
      for (let at = starts[face[0]]; at < starts[face[0] + 1]; at++) shared[size++] = members[at];
      // No face lies on fewer facets than its codimension.
      for (let place = face.length - 1; place > 0 && size > whole.length + codimension; place--) {
        let kept = 0;
        for (let k = 0, at = starts[face[place]], end = starts[face[place] + 1]; k < size && at < end;) {
          const lead = shared[k] - members[at];
          if (lead === 0) shared[kept++] = shared[k];
          if (lead <= 0) k++;
          if (lead >= 0) at++;
        }
        size = kept;
      }
      for (let k = 0; k < size; k++) family.push(shared[k]);
      family.close();
    },
  };
}

/** Every row on the boundary is a generator of the lattice, be it extreme or not, which leaves the faces as they are. */
function labelGenerators(
  { rows, count, others: facets, linearityCount, byRow }: Pair,
  methods: Methods,
): Labelled {
  const kept = range(rows.count).filter((row) => byRow.size(row) > 0 || byRow.universe === 1);
  const lines = kept.filter((row) => byRow.size(row) === byRow.universe);
  const generators = kept.filter((row) => byRow.size(row) < byRow.universe);
  const byGenerator = byRow.select(generators);
  const lineCount = rows.width - linearityCount - coneDimension(byGenerator);
  return {
    lattice: new FaceLattice(
      generators.map((row) => rows.integers(row)),
      facets,
      lineCount,
      byGenerator,
      methods.workers,
    ),
    whole: range(count),
    label(face, _, family) {
      let line = 0;
      for (const generator of face) {
        const row = generators[generator];
        while (line < lines.length && lines[line] < row) family.push(lines[line++]);
        // The last row may be the unwritten apex of a cone.
        if (row < count) family.push(row);
      }
      while (line < lines.length) family.push(lines[line++]);
      family.close();
    },
  };
}

function* descend(levels: FaceLevels): Work<void> {
  for (let face = 0, total = levels.count; face < total; face++) {
    levels.split(face);
    if (face % 256 === 0) yield PAUSE;
  }
  levels.descend();
}

/** The faces of a low dimension are high ones of the dual, and are reached there without the many in the middle. */
function* lowFaces(lattice: FaceLattice, dimension: number): Work<Face[]> {
  const { byGenerator } = lattice;
  const dominated = new Set((yield* findDominated(byGenerator)).map(({ row }) => row));
  const byFacet = byGenerator.transpose();
  const extreme = byGenerator.select(lattice.whole.filter((generator) => !dominated.has(generator)));
  const points = range(byFacet.count).map(() => [1n]);
  const dual = new FaceLattice(points, [], 0, extreme.transpose());
  const facetsAt = byGenerator.toArrays();
  return yield* disposing(dual.levels(false), function* (levels) {
    for (let level = 0; level <= dimension; level++) yield* descend(levels);
    const faces = range(levels.count).map((face) => {
      const facets = levels.membersOf(face);
      const least = facets.reduce((best, facet) => (byFacet.size(facet) < byFacet.size(best) ? facet : best));
      return [...byFacet.at(least)].filter((generator) => isSubset(facets, facetsAt[generator]));
    });
    return faces.filter((face) => lattice.hasPoint(face));
  });
}

/** Those of the given dimension, or else all proper faces from the facets down. The empty set throws. */
export function* listFaces(
  system: System,
  methods: Methods,
  wanted?: number,
): Generator<Pause | FacesStep, void, void> {
  if (wanted !== undefined && !(Number.isInteger(wanted) && wanted >= 0))
    throw new InputError('the dimension must be a whole number from 0');
  const pair = yield* pairOf(system, methods);
  const labelled =
    system.representation === 'H' ? yield* labelInequalities(pair, methods) : labelGenerators(pair, methods);
  const { lattice, whole } = labelled;
  const { count } = system.rows;
  const top = lattice.dimension + lattice.lineCount;
  const lowest = wanted ?? lattice.lineCount;
  if (wanted === top) yield { type: 'faces', dimension: top, faces: SetFamily.of(count, [whole]) };
  if (lowest >= top || lowest < lattice.lineCount) return;
  function* stepsOf(
    dimension: number,
    total: number,
    faceAt: (place: number) => Face,
  ): Generator<FacesStep, void, void> {
    for (let start = 0; start < total; start += FACES_PER_STEP) {
      const faces = new SetFamily(count, 8 * FACES_PER_STEP);
      for (let place = start; place < Math.min(total, start + FACES_PER_STEP); place++)
        labelled.label(faceAt(place), top - dimension, faces);
      yield { type: 'faces', dimension, faces };
    }
  }
  if (wanted === lattice.lineCount && system.representation === 'H') {
    const vertices = lattice.whole.filter((generator) => lattice.isPoint(generator));
    return yield* stepsOf(wanted, vertices.length, (place) => [vertices[place]]);
  }
  if (wanted !== undefined && 2 * (wanted - lattice.lineCount) < lattice.dimension - 1) {
    const faces = yield* lowFaces(lattice, wanted - lattice.lineCount);
    return yield* stepsOf(wanted, faces.length, (place) => faces[place]);
  }
  yield* disposing(lattice.levels(false), function* (levels) {
    for (let dimension = top - 1; dimension >= lowest; dimension--) {
      yield* descend(levels);
      if (dimension === (wanted ?? dimension))
        yield* stepsOf(dimension, levels.count, (face) => levels.membersOf(face));
    }
  });
}
