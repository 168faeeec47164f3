import { Basis } from '../../algebra/linear/basis.js';
import { type Vector, combinationOf, combine, primitive } from '../../algebra/linear/vectors.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { SetFamily } from '../../algebra/sets/set-family.js';
import { type System, systemOf, withApex } from '../../algebra/system.js';
import { InputError, counted } from '../../runtime/errors.js';
import { type Pause, type Warning, range } from '../../runtime/steps.js';
import type { Methods } from '../methods.js';
import { type SpanningSimplex, spanningSimplex } from '../spanning-simplex.js';
import { DelaunayComplex, INFINITY } from './delaunay-complex.js';
import { SIMPLICES_PER_STEP, type SimplicesStep, type VerticesStep } from './simplices.js';
import { Sites } from './sites.js';

/** Points that only lie near a flat hull move onto that of the simplex, and keep its columns. */
function flattened(points: readonly Vector[], { edges, columns }: SpanningSimplex): RowTable {
  const [first] = points;
  const basis = Basis.spanning(
    columns.length,
    edges.map((edge) => columns.map((j) => edge[j])),
  );
  const byPosition = basis.ids.map((id) => edges[id]);
  const moved = points.map((point) => {
    const offset = combine(first[0], point, -point[0], first);
    const along = combinationOf(first.length, byPosition, basis.express(columns.map((j) => offset[j])));
    return primitive(combine(basis.determinant * point[0], first, 1n, along));
  });
  return systemOf('V', first.length, moved).rows;
}

/** The sites are the rows of generators, or the vertices of inequalities. */
export function* findDelaunayComplex(
  given: System,
  methods: Methods,
): Generator<Pause | Warning | VerticesStep, DelaunayComplex, void> {
  const system = given.representation === 'V' ? withApex(given) : yield* methods.canonical(given, 'V');
  const { rows } = system;
  if (rows.count === 0) throw new InputError('the polyhedron is empty, so it has no sites');
  const direction = range(rows.count).find((row) => rows.leadingSign(row) === 0 || system.linearity.has(row));
  if (direction !== undefined)
    throw new InputError(
      `the polyhedron is unbounded${given.representation === 'V' ? ` along row ${direction + 1}` : ''}, and sites must be points`,
    );
  if (given.representation === 'H') yield { type: 'vertices', rows };
  const ambient = rows.width - 1;
  const dimension = methods.tolerance ? yield* methods.dimensionOf(system) : ambient;
  const isNoisy = dimension < ambient;
  const first = spanningSimplex(rows.count, (row) => rows.integers(row), dimension, isNoisy);
  const sites = new Sites(isNoisy ? flattened(rows.toIntegerRows(), first) : rows, first.columns);
  const complex = yield* DelaunayComplex.of(sites, first.corners);
  const isUsed = new Uint8Array(rows.count);
  for (const simplex of complex.simplices())
    for (let at = simplex * complex.size, end = at + complex.size; at < end; at++)
      if (complex.corners[at] !== INFINITY) isUsed[complex.corners[at]] = 1;
  const repeats = range(rows.count).filter((row) => !isUsed[row]);
  if (repeats.length > 0)
    yield {
      type: 'warning',
      message: `left out ${counted(repeats.length, 'site')} for repeating an earlier one; the first is row ${repeats[0] + 1}`,
    };
  return complex;
}

export function* listDelaunay(
  system: System,
  methods: Methods,
): Generator<Pause | Warning | VerticesStep | SimplicesStep, void, void> {
  const complex = yield* findDelaunayComplex(system, methods);
  const { size, corners, sites } = complex;
  const solid = complex.simplices().filter((simplex) => complex.placeOf(simplex, INFINITY) < 0);
  const sorted = new Int32Array(size);
  for (let start = 0; start < solid.length; start += SIMPLICES_PER_STEP) {
    const simplices = new SetFamily(sites.count, size * SIMPLICES_PER_STEP);
    for (const simplex of solid.slice(start, start + SIMPLICES_PER_STEP)) {
      for (let k = 0; k < size; k++) sorted[k] = corners[simplex * size + k];
      simplices.add(sorted.sort());
    }
    yield { type: 'simplices', simplices };
  }
}
