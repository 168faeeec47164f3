import { combine, primitive } from '../../algebra/linear/vectors.js';
import { Rational, overCommonDenominator } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { storedRows } from '../../algebra/sparse-system.js';
import { type System, splitRows, systemOf } from '../../algebra/system.js';
import { toInequalities } from '../../lp/inequalities.js';
import { findViolator } from '../../lp/redundancy/model-external.js';
import { DimensionError } from '../../runtime/errors.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import { coordinatesOf } from '../faces/face-lattice.js';
import { findExtremes } from '../measures/extremes.js';
import { type Methods, inRepresentation } from '../methods.js';
import { emptySystem } from './canonical.js';

export function requireSameSpace(first: System, second: System): void {
  const dimensions = [first, second].map((system) => storedRows(system).width - 1);
  if (dimensions[0] === dimensions[1]) return;
  throw new DimensionError(
    `the polyhedra lie in different spaces, of dimensions ${dimensions.join(' and ')}`,
  );
}

/** As canonical inequalities. */
export function* intersect(first: System, second: System, methods: Methods): Work<System> {
  requireSameSpace(first, second);
  const a = yield* inRepresentation(first, 'H', methods);
  const b = yield* inRepresentation(second, 'H', methods);
  const rows = RowTable.joined(a.rows.width, [a.rows, b.rows]);
  const linearity = new Set([...a.linearity, ...[...b.linearity].map((row) => a.rows.count + row)]);
  return yield* methods.canonical({ representation: 'H', rows, linearity }, 'H');
}

/** As canonical generators: the sums of the vertices, and the rays and lines of both. */
export function* minkowskiSum(first: System, second: System, methods: Methods): Work<System> {
  requireSameSpace(first, second);
  const a = splitRows(yield* methods.canonical(first, 'V'));
  const b = splitRows(yield* methods.canonical(second, 'V'));
  const [pointsOfA, pointsOfB] = [a, b].map(({ ordinary }) => ordinary.filter(([scale]) => scale > 0n));
  if (pointsOfA.length === 0 || pointsOfB.length === 0) return emptySystem('V', first.rows.width);
  const generators = [...a.ordinary, ...b.ordinary].filter(([scale]) => scale === 0n);
  for (const p of pointsOfA) {
    for (const q of pointsOfB) generators.push(combine(q[0], p, p[0], q).with(0, p[0] * q[0]));
    yield PAUSE;
  }
  return yield* methods.canonical(
    systemOf('V', first.rows.width, generators, [...a.linear, ...b.linear]),
    'V',
  );
}

/** Each inequality, and both halves of each equation. */
function halfspacesOf(system: System): Rational[][] {
  const { rows } = toInequalities(system, false);
  return range(rows.count).map((row) => rows.rationals(row));
}

/** The Pontryagin difference, the x with x + second inside first, as canonical inequalities. */
export function* pontryaginDifference(first: System, second: System, methods: Methods): Work<System> {
  requireSameSpace(first, second);
  const { width } = first.rows;
  if (yield* methods.isEmpty(second)) return systemOf('H', width, []);
  const halfspaces = halfspacesOf(yield* inRepresentation(first, 'H', methods));
  const rows = new RowTable(width);
  for (const [place, lowest] of (yield* findExtremes(second, halfspaces, methods)).entries()) {
    if (lowest.status !== 'optimal') return emptySystem('H', width);
    rows.appendRationals(halfspaces[place].with(0, lowest.value));
  }
  return yield* methods.canonical({ representation: 'H', rows, linearity: new Set() }, 'H');
}

/** A point of the polyhedron, which must not be empty. */
function* anyPoint(system: System, methods: Methods): Work<readonly Rational[]> {
  const zero = range(system.rows.width).map(() => new Rational(0n));
  const [found] = yield* findExtremes(system, [zero], methods);
  return found.status === 'optimal' ? found.point : [];
}

/** Generators of `inner`, of which one is outside `outer` if any of its points is. */
function* suspectsAmong(inner: System, outer: System, methods: Methods): Work<RowTable> {
  if (inner.representation === 'V' || outer.representation === 'V')
    return toInequalities(yield* inRepresentation(inner, 'V', methods), false).rows;
  const rows = new RowTable(inner.rows.width);
  for (const lowest of yield* findExtremes(inner, halfspacesOf(outer), methods)) {
    if (lowest.status === 'optimal') rows.appendRationals([new Rational(1n), ...lowest.point]);
    if (lowest.status === 'unbounded') rows.appendRationals([new Rational(0n), ...lowest.direction]);
  }
  return rows;
}

/** A point of `inner` that is not in `outer`, if there is one. It converts only if `outer` alone is stored as generators. */
export function* findPointOutside(
  outer: System,
  inner: System,
  methods: Methods,
): Work<Rational[] | undefined> {
  requireSameSpace(outer, inner);
  if (yield* methods.isEmpty(inner)) return undefined;
  if (yield* methods.isEmpty(outer)) return [...(yield* anyPoint(inner, methods))];
  const outside = yield* methods.asModel(outer);
  const inside = yield* methods.asModel(inner);
  const violator =
    outside && inside ? yield* findViolator(inside.model, outside.model, inside.review) : 'doubt';
  if (violator !== 'doubt') return violator && coordinatesOf(violator);
  const suspects = yield* suspectsAmong(inner, outer, methods);
  const place = yield* methods.findOutsider(outer, suspects);
  if (place < 0) return undefined;
  const suspect = suspects.integers(place);
  if (suspect[0] > 0n) return coordinatesOf(suspect);
  // Far enough along a direction that `outer` does not share, every point has left it.
  const start = overCommonDenominator([new Rational(1n), ...(yield* anyPoint(inner, methods))]).integers;
  const direction = primitive(suspect);
  for (let steps = 0n; ; steps = steps * steps + 1n) {
    const point = combine(1n, start, steps * start[0], direction);
    if ((yield* methods.findOutsider(outer, RowTable.of(point.length, [point]))) >= 0)
      return coordinatesOf(point);
  }
}
