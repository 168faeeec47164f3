// The integer points of a polytope.
import { type Vector, combinationOf, dot, largestOf, negate } from '../../algebra/linear/vectors.js';
import { abs } from '../../algebra/numbers/integers.js';
import { Rational, overCommonDenominator } from '../../algebra/numbers/rational.js';
import { roundedRoot } from '../../algebra/numbers/roots.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { fractionOfDouble } from '../../algebra/numbers/split-number.js';
import { type System, splitRows, systemOf } from '../../algebra/system.js';
import { InputError } from '../../runtime/errors.js';
import { PAUSE, type Pause, type Warning, type Work, quietly } from '../../runtime/steps.js';
import { convertWhole } from '../../conversion/convert.js';
import { isEmpty } from '../../lp/solve.js';
import type { Methods } from '../methods.js';
import { EXACT } from './bounds.js';
import { type LatticeFrame, findLatticeFrame } from './lattice-frame.js';
import { LatticeWalk } from './lattice-walk.js';

export interface PointsStep {
  readonly type: 'points';
  /** Each starts with 1. */
  readonly rows: RowTable;
}

const ENTRIES_PER_STEP = 1 << 14;

/** Each facet moves out by the tolerance, times the polytope's thickness there if that is below 1. Each equation becomes a slab. */
function* loosened(given: System, methods: Methods, tolerance: number): Work<System> {
  const generators = yield* methods.canonical(given, 'V');
  const vertices = generators.rows.toIntegerRows();
  if (vertices.length === 0 || vertices.some(([scale]) => scale === 0n)) return generators;
  const { ordinary, linear } = splitRows(yield* methods.canonical(given, 'H'));
  const share = new Rational(...fractionOfDouble(tolerance));
  const movedOut = (row: Vector, isFacet: boolean): Vector => {
    const length = roundedRoot(dot(row.slice(1), row.slice(1)), 1n);
    const slacks = isFacet ? vertices.map((vertex) => new Rational(dot(row, vertex), vertex[0])) : [length];
    const thickness = slacks.reduce((most, slack) => (slack.compare(most) > 0 ? slack : most));
    const [constant, ...normal] = row.map((entry) => new Rational(entry));
    const allowed = share.multiply(thickness.compare(length) < 0 ? thickness : length);
    return overCommonDenominator([constant.add(allowed), ...normal]).integers;
  };
  return systemOf('H', generators.rows.width, [
    ...ordinary.map((row) => movedOut(row, true)),
    ...[...linear, ...linear.map(negate)].map((row) => movedOut(row, false)),
  ]);
}

/** Undefined if there is no point to look for. */
function* frameOf(
  system: System,
  { workers }: Methods,
): Generator<Pause | Warning, LatticeFrame | undefined, void> {
  if (!isEmpty(system)) {
    return yield* findLatticeFrame(
      system.representation === 'H' ? system : (yield* convertWhole(system, { workers })).system,
    );
  }
  yield { type: 'warning', isNote: true, message: 'the polyhedron is empty' };
  return undefined;
}

function requireWithinReach(reaches: readonly bigint[]): void {
  if (largestOf(reaches) >= EXACT)
    throw new InputError(
      'the polyhedron is more than 2^51 lattice steps wide, which is too wide to go through',
    );
}

function* countIn(frame?: LatticeFrame): Work<bigint> {
  if (!frame || frame.reaches.length === 0) return frame ? 1n : 0n;
  requireWithinReach(frame.reaches.slice(0, -1));
  const isLong = largestOf(frame.reaches) >= EXACT;
  const walk = new LatticeWalk(frame);
  let total = 0n;
  let part = 0;
  for (let state = walk.advance(); state !== 'done'; state = walk.advance()) {
    if (state === 'pause') yield PAUSE;
    else if (isLong) total += walk.last.countExactly(walk.point);
    else part += walk.greatest - walk.least + 1;
    if (part > Number.MAX_SAFE_INTEGER / 4) [total, part] = [total + BigInt(part), 0];
  }
  return total + BigInt(part);
}

function* frameWithin(
  system: System,
  methods: Methods,
): Generator<Pause | Warning, LatticeFrame | undefined, void> {
  return yield* frameOf(
    methods.tolerance ? yield* loosened(system, methods, methods.tolerance) : system,
    methods,
  );
}

/** The warning, if the decimals as they stand have another number of points. */
function* noticeOf(system: System, methods: Methods, count: bigint): Work<Warning[]> {
  const exact =
    methods.tolerance && count > 0n ? yield* countIn(yield* quietly(frameOf(system, methods))) : count;
  const message = `the tolerance has changed the answer; the decimals as they stand give the count ${exact}`;
  return exact === count ? [] : [{ type: 'warning', message }];
}

export function* countLatticePoints(
  system: System,
  methods: Methods,
): Generator<Pause | Warning, bigint, void> {
  const count = yield* countIn(yield* frameWithin(system, methods));
  yield* yield* noticeOf(system, methods, count);
  return count;
}

/** Returns a function that adds a run of points to a table: in doubles if all points are short. */
function runWriter({
  basis,
  reaches,
}: LatticeFrame): (rows: RowTable, fixed: Float64Array, first: number, count: number) => void {
  const width = basis[0].length;
  if (
    largestOf(
      combinationOf(
        width,
        basis.map((vector) => vector.map(abs)),
        [1n, ...reaches],
      ),
    ) >= EXACT
  )
    return (rows, fixed, first, count) => {
      for (let k = 0; k < count; k++)
        rows.append(combinationOf(width, basis, [...fixed, first + k].map(BigInt)));
    };
  const vectors = basis.map((vector) => Float64Array.from(vector, Number));
  const step = vectors[basis.length - 1];
  return (rows, fixed, first, count) => {
    const start = rows.extend(count);
    const { cells, stride } = rows;
    for (let j = 0; j < width; j++) {
      let value = first * step[j];
      for (let i = 0; i < fixed.length; i++) value += fixed[i] * vectors[i][j];
      for (let k = 0; k < count; k++, value += step[j]) cells[start + k * stride + j] = value + 0;
    }
    for (let k = 0; k < count; k++) cells[start + k * stride + width] = 1;
  };
}

function* pointsIn(frame: LatticeFrame): Generator<Pause | PointsStep, void, void> {
  const width = frame.basis[0].length;
  if (frame.reaches.length === 0) return yield { type: 'points', rows: RowTable.of(width, frame.basis) };
  requireWithinReach(frame.reaches);
  const walk = new LatticeWalk(frame);
  const writeRun = runWriter(frame);
  const capacity = Math.ceil(ENTRIES_PER_STEP / width);
  let rows = new RowTable(width, capacity);
  const take = (): PointsStep => {
    const step = { type: 'points', rows } as const;
    rows = new RowTable(width, capacity);
    return step;
  };
  for (let state = walk.advance(); state !== 'done'; state = walk.advance()) {
    if (state === 'pause') {
      yield rows.count > 0 ? take() : PAUSE;
      continue;
    }
    for (let first = walk.least, end = walk.greatest + 1; first < end;) {
      const count = Math.min(end - first, capacity - rows.count);
      writeRun(rows, walk.point, first, count);
      first += count;
      if (rows.count === capacity) yield take();
    }
  }
  if (rows.count > 0) yield take();
}

export function* listLatticePoints(
  system: System,
  methods: Methods,
): Generator<Pause | Warning | PointsStep, void, void> {
  const frame = yield* frameWithin(system, methods);
  let count = 0n;
  for (const step of frame ? pointsIn(frame) : []) {
    if (step.type === 'points') count += BigInt(step.rows.count);
    yield step;
  }
  yield* yield* noticeOf(system, methods, count);
}
