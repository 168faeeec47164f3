// A sparse model in decimals needs no frame if noise plays no part in its shape. Its exact answers then stand, but that
// a row is forgiven for cutting too little. Whatever leaves a doubt goes to the frame.
import { type SparseRow, sparseDot } from '../../algebra/linear/modular.js';
import { SparseFactors } from '../../algebra/linear/sparse-factors.js';
import { MatrixBuilder, integerMatrixOf } from '../../algebra/linear/sparse-matrix.js';
import { type Vector, largestOf, negate } from '../../algebra/linear/vectors.js';
import { approximate } from '../../algebra/numbers/approximate.js';
import { abs, quotient } from '../../algebra/numbers/integers.js';
import { seededRandom } from '../../algebra/numbers/random.js';
import { type SparseSystem, SparseTable } from '../../algebra/sparse-system.js';
import type { System } from '../../algebra/system.js';
import { findCutFault } from '../../check/margins.js';
import { mergeAt } from '../../check/merge.js';
import { ALLOWANCES, RELATIVE_ROUNDING, noiseOf } from '../../check/rule.js';
import type { Review, Reviewed } from '../../lp/redundancy/model-judge.js';
import { modelOf } from '../../lp/sparse/choice.js';
import type { Pivoting } from '../../lp/sparse/session.js';
import { variableCount } from '../../lp/sparse/substitution.js';
import { findTightRows } from '../../lp/sparse/tight-rows.js';
import { type Work, seldomPausing, spread } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { doubtWarning } from '../doubts.js';

/** Rows are nearly dependent if moving their entries by the tolerance changes a solution by this part. */
const UNSTABLE = 0.02;
const SAMPLE_ROWS = 64;

function coefficientsOf({ columns, values }: SparseRow): readonly bigint[] {
  return values.slice(Number(columns[0] === 0));
}

/** Whether a coefficient is so small beside the others that it may be a rounded zero. */
function hasNoisyZero(row: SparseRow): boolean {
  const largest = largestOf(coefficientsOf(row));
  return coefficientsOf(row).some((entry) => quotient(abs(entry), largest) < RELATIVE_ROUNDING);
}

/** Whether the row's value on the vector is within the tolerance of its terms, or is rounding beside a term of size 1. */
function cancels(row: SparseRow, vector: Vector, tolerance: number): boolean {
  const value = abs(sparseDot(row, vector));
  if (value === 0n) return true;
  const terms = row.columns.reduce((sum, column, at) => sum + abs(row.values[at] * vector[column]), 0n);
  const unit = largestOf(coefficientsOf(row)) * (vector[0] || largestOf(vector));
  return quotient(value, terms) < tolerance || quotient(value, unit) < RELATIVE_ROUNDING;
}

function areNearlyDependent(given: readonly SparseRow[], width: number, tolerance: number): boolean {
  const all = given.map((row) => ({ columns: row.columns.filter(Boolean), values: coefficientsOf(row) }));
  const { pivotRows } = SparseFactors.modulo(integerMatrixOf(all, width), THRESHOLDS.primes[0]);
  const random = seededRandom(1);
  const factorize = (noise: number, isKept?: (column: number) => boolean): SparseFactors => {
    const matrix = new MatrixBuilder(pivotRows.length, width);
    for (const { columns, values } of Array.from(pivotRows, (id) => all[id])) {
      const largest = largestOf(values);
      columns.forEach((column, at) => {
        if (isKept?.(column) ?? true)
          matrix.add(column, quotient(values[at], largest) * (1 + noise * random()));
      });
      matrix.endRow();
    }
    return new SparseFactors(matrix.build(width));
  };
  const plain = factorize(0);
  const moved = factorize(tolerance, (column) => plain.columnPlaces[column] >= 0);
  if (Math.min(plain.rank, moved.rank) < pivotRows.length) return true;
  const side = Float64Array.from({ length: width }, () => 1 + random());
  const [first, second] = [plain, moved].map((factors) => {
    const weights = new Float64Array(Math.max(width, pivotRows.length));
    weights.set(side);
    factors.solve(weights, true);
    return weights.subarray(0, pivotRows.length);
  });
  const size = first.reduce((sum, weight) => sum + Math.abs(weight), 0);
  return first.some((weight, place) => Math.abs(weight - second[place]) > UNSTABLE * size);
}

/** The model, if it has a point, and if noise neither flattens it nor keeps it from being flat. */
export function* clearModelOf(system: System, tolerance: number): Work<SparseSystem | undefined> {
  const model = modelOf(system);
  if (!model || model.rows.some(hasNoisyZero)) return undefined;
  const tight = yield* seldomPausing(findTightRows(model, (row, vector) => cancels(row, vector, tolerance)));
  if (!tight) return undefined;
  const isThin = tight.length !== (yield* seldomPausing(findTightRows(model)))?.length;
  // Bounds that a nearly dependent pair makes tight would hide that pair, so the rows are tried without them too.
  const groups = [[], tight.filter((id) => variableCount(model.rows[id]) > 1), tight];
  const isUnstable = groups.some((hidden) =>
    areNearlyDependent(
      [...model.linearity, ...hidden].map((id) => model.rows[id]),
      model.width,
      tolerance,
    ),
  );
  return isThin || isUnstable ? undefined : model;
}

/** Forgives a row whose deepest cut is within the tolerance of its own entries, and of the model's width along it. */
export function forgiving({ width, rows }: SparseSystem, tolerance: number): Review {
  const sample = new SparseTable(
    width,
    spread(rows.length, SAMPLE_ROWS).map((id) => rows[id]),
  ).toTable();
  const digits = { allowance: ALLOWANCES * tolerance, noise: noiseOf(sample) };
  return function* (session, row, first): Pivoting<Reviewed | undefined> {
    const { model } = session;
    const valueAt = (point: Vector): number =>
      quotient(sparseDot(row, point), point[0] * largestOf(row.values));
    const isClear = (depth: number): boolean => depth > tolerance && !findCutFault(digits, depth);
    if (hasNoisyZero(row)) return undefined;
    const witness = session.vectorOf(first);
    if (first.status === 'ray') return cancels(row, witness, tolerance) ? undefined : { answer: first };
    if (isClear(-valueAt(witness)) && !cancels(row, witness, RELATIVE_ROUNDING)) return { answer: first };
    const lowest = yield* session.minimize(model.targetOf(row));
    const point = session.vectorOf(lowest);
    if (lowest.status === 'ray') return cancels(row, point, tolerance) ? undefined : { answer: first };
    const depth = -valueAt(point);
    const fault = findCutFault(digits, depth);
    if (depth > tolerance)
      return cancels(row, point, RELATIVE_ROUNDING)
        ? undefined
        : { answer: first, doubt: fault && doubtWarning(fault, tolerance) };
    const highest = yield* session.minimize(model.targetOf({ ...row, values: negate(row.values) }));
    if (highest.status !== 'ray' && depth > tolerance * (depth + valueAt(session.vectorOf(highest))))
      return cancels(row, point, tolerance) ? undefined : { answer: first };
    const normal = approximate([largestOf(row.values), ...coefficientsOf(row)]);
    const distance = (depth * normal[0]) / Math.hypot(...normal.subarray(1));
    return { answer: lowest, merged: mergeAt(0, distance, depth < RELATIVE_ROUNDING) };
  };
}
