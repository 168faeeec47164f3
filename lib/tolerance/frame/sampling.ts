// Points that span a polyhedron with an interior, by linear programs.
import { reject } from '../../algebra/linear/axes.js';
import { largestSize, lengthOf, normalize, product, unitDoubles } from '../../algebra/linear/doubles.js';
import { DOUBLE_NOISE } from '../../check/columns.js';
import { type Work, range, spread, disposing } from '../../runtime/steps.js';
import type { Hull } from './hull.js';
import { RoundedProgram } from './rounded-program.js';

/** Without `proves`, the points are guesses, which may give a size but must not call anything flat. */
export interface Sampling {
  readonly tolerance: number;
  readonly proves: boolean;
}

export interface Sample {
  readonly points: readonly Float64Array[];
  /** If not, the points are those of a part around the vertices. */
  readonly isBounded: boolean;
}

/** The lowest vertex; undefined if there is none, or only one that rows parallel but for noise make far away. */
function* lowest(
  program: RoundedProgram,
  cost: Float64Array,
  { tolerance, proves }: Sampling,
  near?: Float64Array,
): Work<Float64Array | undefined> {
  const optimum = yield* proves ? program.lowest(cost) : program.guessLowest(cost);
  if (!optimum || !near) return optimum?.point;
  const { point, ids } = optimum;
  const slacks = ids.map((id) => program.rows[id][0] + product(program.rows[id].subarray(1), near));
  const distance = lengthOf(point.map((entry, j) => entry - near[j]));
  return tolerance * distance <= Math.max(...slacks, DOUBLE_NOISE * lengthOf(near)) ? point : undefined;
}

/** The two ends of the polyhedron along each of a row of directions, each across all the chords found before. */
function* findEnds(
  program: RoundedProgram,
  sampling: Sampling,
  near?: Float64Array,
): Work<Float64Array[] | undefined> {
  const { dimension } = program;
  const ends: Float64Array[] = [];
  const chords: Float64Array[] = [];
  while (chords.length < dimension) {
    const across =
      range(dimension)
        .map((j) => unitDoubles(dimension, j))
        .find((unit) => lengthOf(reject(unit, chords)) ** 2 > 0.5 / dimension) ?? unitDoubles(dimension, 0);
    normalize(across);
    const low = yield* lowest(program, across, sampling, near);
    const high =
      low &&
      (yield* lowest(
        program,
        across.map((entry) => -entry),
        sampling,
        near,
      ));
    if (!low || !high) return undefined;
    ends.push(low, high);
    const chord = reject(
      high.map((entry, j) => entry - low[j]),
      chords,
    );
    chords.push(normalize(chord) > DOUBLE_NOISE * lengthOf(high) ? chord : across);
  }
  return ends;
}

/** Vertices on some of the rows. Their costs rise along every ray, so that none is far out. */
function* findVertices(
  program: RoundedProgram,
  { rows, rise }: Hull,
  sampling: Sampling,
): Work<Float64Array[]> {
  const vertices: Float64Array[] = [];
  for (const id of spread(rows.length, 2 * rise.length + 2)) {
    const vertex = yield* lowest(
      program,
      rise.map((entry, j) => rows[id][j + 1] + Math.sqrt(sampling.tolerance) * entry),
      sampling,
    );
    if (vertex) vertices.push(vertex);
  }
  return vertices;
}

/** @param spreadOf turns the spread of the vertices around one of them into the size of the part to sample */
export function* samplePolyhedron(
  hull: Hull,
  sampling: Sampling,
  spreadOf: (spread: number, vertex: Float64Array) => number,
): Work<Sample> {
  const { rows, rise } = hull;
  const dimension = rise.length;
  if (dimension === 0) return { points: [rise], isBounded: true };
  const { ends, vertices } = yield* disposing(new RoundedProgram(dimension, rows), function* (program) {
    const near =
      (yield* lowest(program, rise, sampling)) ??
      (yield* lowest(program, new Float64Array(dimension), sampling)) ??
      new Float64Array(dimension);
    const ends = yield* findEnds(program, sampling, near);
    return { ends, vertices: ends ?? [near, ...(yield* findVertices(program, hull, sampling))] };
  });
  if (ends) return { points: ends, isBounded: true };
  const [centre] = vertices;
  const reach =
    2 *
    spreadOf(
      Math.max(...vertices.map((vertex) => largestSize(vertex.map((entry, j) => entry - centre[j])))),
      centre,
    );
  return { points: (yield* findEndsInBox(rows, centre, reach, sampling)) ?? vertices, isBounded: false };
}

/** The ends of the part of the polyhedron that lies within `reach` of the centre in each coordinate. */
export function findEndsInBox(
  rows: readonly Float64Array[],
  centre: Float64Array,
  reach: number,
  sampling: Sampling,
): Work<Float64Array[] | undefined> {
  const box = range(centre.length).flatMap((j) =>
    [1, -1].map((side) =>
      new Float64Array(centre.length + 1).with(0, reach - side * centre[j]).with(j + 1, side),
    ),
  );
  return disposing(new RoundedProgram(centre.length, [...rows, ...box]), (program) =>
    findEnds(program, sampling),
  );
}
