// An exact run on decimals may find no point only because they were rounded.
import { largestOf } from '../../lib/algebra/linear/vectors.js';
import { DEFAULT_TOLERANCE } from '../../lib/algebra/numbers/decimals.js';
import { quotient } from '../../lib/algebra/numbers/integers.js';
import { Rational } from '../../lib/algebra/numbers/rational.js';
import type { Solution } from '../../lib/algebra/program.js';
import { storedRows } from '../../lib/algebra/sparse-system.js';
import type { Problem } from '../../lib/formats/problem.js';
import { describeAt } from '../../lib/runtime/errors.js';
import type { Warning } from '../../lib/runtime/steps.js';
import type { JobSettings } from '../model/settings.js';

/** Whether the file's numbers are decimals that nobody has said how to take. */
export function mayBeRounded({ numberType, options }: Problem, { exact, tolerance }: JobSettings): boolean {
  return (
    numberType === 'table' && !exact && tolerance === undefined && !options.inForce.has('zero_tolerance')
  );
}

/** The multipliers add the rows up to a negative constant. This warns if that is tiny beside the rows themselves. */
export function nearMissWarnings({ file, system }: Problem, solution: Solution): Warning[] {
  if (solution.status !== 'infeasible') return [];
  const table = storedRows(system);
  let miss = new Rational(0n);
  let size = 0;
  let hasFraction = false;
  for (const { row, value } of solution.multipliers) {
    const { columns, values, denominator } = table.sparse(row);
    if (columns[0] === 0) miss = miss.subtract(value.multiply(new Rational(values[0], denominator)));
    size += Math.abs(value.toNumber()) * quotient(largestOf(values), denominator);
    hasFraction ||= denominator > 1n;
  }
  const share = miss.toNumber() / size;
  if (!hasFraction || !(share < DEFAULT_TOLERANCE)) return [];
  const reason = `the rows that contradict each other miss by only ${share.toExponential(0)} of their size, which may be the rounding of their decimals; try --tolerance ${DEFAULT_TOLERANCE.toExponential()}`;
  return [{ type: 'warning', message: describeAt({ file }, reason) }];
}
