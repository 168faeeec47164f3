// The certificates of a linear program within a tolerance.
import { largestSize, product } from '../algebra/linear/doubles.js';
import { Rational } from '../algebra/numbers/rational.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import type { Objective, Solution } from '../algebra/program.js';
import { reachAround, toDoubles } from './reach.js';
import { Row } from './row.js';
import { RELATIVE_ROUNDING, type Rule, localSize } from './rule.js';
import { type Leniency, type SolutionCheck, findSolutionFault } from './solution.js';

/** A certificate whose terms cancel to within this many allowances may be an accident of the noise. */
const SUSPICIOUS = 50;

/** The largest coordinate of a point or direction, in the units of the columns. */
function extentOf({ units }: Rule, vector: readonly Rational[]): number {
  return largestSize(toDoubles(vector).map((entry, j) => entry * units[j + 1]));
}

function rowOf(entries: readonly Rational[]): Row {
  const table = new RowTable(entries.length);
  table.appendRationals(entries);
  return new Row(table, 0);
}

/**
 * Whether the answer stays about the same when each row moves by this relative error. Moving the rows gains their
 * multipliers times the move, and turning them gains that times the distance of the point.
 */
export function survives(
  rule: Rule,
  { coefficients }: Objective,
  solution: Solution,
  relativeError: number,
): boolean {
  const cost = rowOf(coefficients).values;
  const size = rule.sizeInUnits(cost);
  if (solution.status === 'infeasible') return false;
  if (solution.status === 'unbounded') {
    const direction = rowOf([new Rational(0n), ...solution.direction]).values;
    return Math.abs(product(cost, direction)) > relativeError * size * extentOf(rule, solution.direction);
  }
  let terms = 0;
  let nearest = 0;
  for (const { row, value } of solution.multipliers) {
    if (row >= rule.input.rows.count) continue;
    const values = rule.input.rows.valuesOf(row);
    terms += Math.abs(value.toNumber()) * rule.sizeInUnits(values);
    nearest = Math.max(nearest, Math.abs(values[0]) / rule.sizeInUnits(values) || 0);
  }
  return (
    terms === 0 ||
    (relativeError * terms <= size && relativeError * extentOf(rule, solution.point) <= nearest)
  );
}

/** Whether an exact answer is the tolerant one too. */
export function isClearOfNoise(rule: Rule, objective: Objective, solution: Solution): boolean {
  return survives(rule, objective, solution, SUSPICIOUS * rule.allowance);
}

/** Why the certificates miss by more than the allowance; undefined if they do not. The rule is that of the program's rows. */
export function findRoundedSolutionFault(
  rule: Rule,
  solution: Solution,
  check: SolutionCheck,
): string | undefined {
  const { allowance, units } = rule;
  const scales = units.subarray(1);
  const length = solution.status === 'unbounded' ? extentOf(rule, solution.direction) : 0;
  const point = solution.status === 'optimal' ? solution.point : undefined;
  const reach =
    point?.length === scales.length
      ? reachAround(rule.input.rows, point, allowance)
      : scales.map((unit) => length / unit);
  const place = point?.length === scales.length ? rowOf([new Rational(1n), ...point]) : undefined;
  const primal = (entries: readonly Rational[]): number => {
    const row = rowOf(entries);
    const byReach = product(reach, row.values.subarray(1).map(Math.abs));
    // A loose box makes the reach long, and the rule allows no more than the point's own size.
    return (
      allowance *
      (place ? Math.min(Math.max(byReach, rule.sizeFor(row, place)), localSize(row, place)) : byReach)
    );
  };
  const ofValue = check.objective ? primal(check.objective.coefficients) : 0;
  const leniency: Leniency = {
    primal,
    dual(sizes) {
      const size = rule.sizeInUnits(Float64Array.from(sizes));
      return sizes.map((own, j) =>
        j === 0 ? allowance * own + RELATIVE_ROUNDING * size + ofValue : allowance * size * units[j],
      );
    },
  };
  return findSolutionFault(solution, check, leniency);
}
