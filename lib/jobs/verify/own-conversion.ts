// What a conversion of the input adds to the finding of the tolerance's checker on a rounded result.
import { isZero } from '../../algebra/linear/vectors.js';
import { DEFAULT_STYLE, DecimalRows } from '../../algebra/numbers/decimals.js';
import type { Rational } from '../../algebra/numbers/rational.js';
import { type System, isCone } from '../../algebra/system.js';
import { type ConversionCheck, findConversionFault } from '../../proofs/conversion.js';
import { type Work, range } from '../../runtime/steps.js';
import { precisionOfExact } from '../../tolerance/print-precision.js';
import type { Arithmetic } from '../arithmetic.js';
import type { Finding } from './tolerant-conversion.js';

/** Fewer than a double has, so that it does not matter how a row was scaled before it was rounded. */
const DIGITS_COMPARED = 13;

/** The rows but for 1 0 ... 0 where it may go unwritten: as an inequality, or as the apex of a cone that has more. */
function writtenRows(input: System, { rows, linearity }: System): number[] {
  const mayOmit = input.representation === 'V' || (isCone(input) && rows.count > 1);
  const isOmitted = (row: number): boolean =>
    !linearity.has(row) && rows.leadingSign(row) > 0 && isZero(rows.integers(row).slice(1));
  const omitted = mayOmit ? range(rows.count).find(isOmitted) : undefined;
  return range(rows.count).filter((row) => row !== omitted);
}

function keysOf(system: System, rows: readonly number[], entriesOf: (row: number) => Rational[]): string[] {
  return rows.map((row) => {
    const values = entriesOf(row).map((entry) => entry.toNumber());
    const unit = Math.abs(values.find(Boolean) ?? 1);
    return [
      system.linearity.has(row),
      ...values.map((value) => (value / unit).toPrecision(DIGITS_COMPARED)),
    ].join();
  });
}

/** Whether the rows of the result are different rows of the exact one, in doubles or as we print them. */
function isRoundedPart(input: System, result: System, exact: System): boolean {
  const keys = keysOf(result, writtenRows(input, result), (row) => result.rows.rationals(row));
  const style = { ...DEFAULT_STYLE, precision: precisionOfExact(input) };
  const printer = new DecimalRows(exact.rows, exact.representation === 'V', style);
  return [(row: number) => printer.rounded(row), (row: number) => exact.rows.rationals(row)].some(
    (entriesOf) => {
      const own = new Set(keysOf(exact, range(exact.rows.count), entriesOf));
      return own.size === exact.rows.count && keys.every((key) => own.delete(key));
    },
  );
}

export function* compareWithConversion(
  input: System,
  result: System,
  arithmetic: Arithmetic,
  finding: Finding,
  check: ConversionCheck,
): Work<Finding> {
  const isExact = arithmetic.tolerance === undefined;
  const isRestricted = (check.strictRows?.length ?? 0) + (check.tightRows?.length ?? 0) > 0;
  const isProbed = finding.fault === undefined && finding.isProbed === true;
  if (
    check.isQuick ||
    isRestricted ||
    !(isExact || isProbed) ||
    result.representation === input.representation
  )
    return finding;
  const { system: own } = yield* arithmetic.convert(input);
  const [given, needed] = [result, own].map((system) => writtenRows(input, system).length);
  if (finding.fault === undefined && !isProbed && given >= needed) return finding;
  const isPart = isExact && isRoundedPart(input, result, own);
  // A conversion that is itself in doubt may have split a row.
  if (given < needed && (isPart || (isProbed && arithmetic.takeWarnings().length === 0)))
    return { fault: `a row is missing: there must be ${needed}, not ${given}` };
  if (!isPart || check.incidenceCounts) return finding;
  return { fault: yield* findConversionFault(input, own, { workers: check.workers }) };
}
