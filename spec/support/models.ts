import fc from 'fast-check';

import { RowTable } from '../../lib/algebra/numbers/row-table.js';
import type { System } from '../../lib/algebra/system.js';
import { range } from '../../lib/runtime/steps.js';

/** The thresholds that send all inequalities to the sparse session, or none. */
export const SPARSE = { fewestVariablesOfModel: 0, densestModel: 1, tallestModel: Infinity };
export const DENSE = { fewestVariablesOfModel: Infinity, fewestVariablesOfHardModel: Infinity };

const small = fc.integer({ min: -3, max: 3 }).map(BigInt);
/** Doubles cannot tell these from a power of ten, or from each other. */
const long = fc.tuple(small, small).map(([high, low]) => high * 10n ** 20n + low);

/** Rows of a few terms. Most hold at one point, many of them tightly, and some are ranges, multiples or opposites. */
export function modelRows(variables: number, point: bigint[], hasLongNumbers: boolean) {
  const entry = hasLongNumbers ? fc.oneof(small, long) : small;
  const terms = fc.array(fc.tuple(fc.integer({ min: 1, max: variables }), entry), { maxLength: 4 });
  const slack = fc.constantFrom(0n, 0n, 0n, 0n, 1n, 1n, 2n, 2n, 3n, 5n, 5n, -1n);
  const kind = fc.constantFrom('single', 'single', 'single', 'equation', 'range', 'multiple');
  const group = fc
    .tuple(terms, slack, slack, kind, fc.constantFrom(1n, 1n, 3n))
    .map(([own, first, second, form, denominator]) => {
      const row = range(variables + 1).map(() => 0n);
      for (const [column, value] of own) row[column] = value;
      row[0] = -point.reduce((sum, value, j) => sum + value * row[j + 1], 0n);
      const shifted = (side: bigint, room: bigint) => ({
        row: row.map((value, j) => side * value + (j === 0 ? room : 0n)),
        denominator,
        isEquation: form === 'equation',
      });
      if (form === 'equation') return [shifted(1n, first < 0n && second === 0n ? 1n : 0n)];
      if (form === 'single') return [shifted(1n, first)];
      return [shifted(1n, first), form === 'range' ? shifted(-1n, second) : shifted(2n, 2n * first)];
    });
  return fc.array(group, { maxLength: 3 * variables, size: 'max' }).map((groups): System => {
    const all = groups.flat();
    const rows = new RowTable(variables + 1);
    for (const { row, denominator } of all) rows.append(row, denominator);
    return {
      representation: 'H',
      rows,
      linearity: new Set(range(all.length).filter((id) => all[id].isEquation)),
    };
  });
}

/** A small model, and more rows in its variables. It may be empty, flat or unbounded, and may have lines. */
export const modelsWithRows = fc
  .tuple(fc.array(small, { minLength: 1, maxLength: 7, size: 'max' }), fc.constantFrom(false, false, true))
  .chain(([point, isLong]) =>
    fc.tuple(modelRows(point.length, point, isLong), modelRows(point.length, point, isLong)),
  );
