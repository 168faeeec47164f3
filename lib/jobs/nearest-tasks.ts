// Nearest points as a task for any thread, which also prints them.
import { formatReadably } from '../algebra/numbers/decimals.js';
import type { Rational } from '../algebra/numbers/rational.js';
import { roundedRoot } from '../algebra/numbers/roots.js';
import { RowTable, type RowTableData } from '../algebra/numbers/row-table.js';
import { Projector, type Target } from '../geometry/nearest/projector.js';
import { range } from '../runtime/steps.js';
import type { TaskKind } from '../runtime/workers.js';

export interface NearestJob {
  readonly target: Target;
  readonly isDecimal: boolean;
  readonly takesRoot: boolean;
}

/** Rounding the fraction itself would take as long as finding it. The last of the 15 digits may be off by one. */
function textOfDouble(value: number): string | undefined {
  return Math.abs(value) > 1e-150 && Math.abs(value) < 1e150
    ? String(Number(value.toPrecision(15)))
    : undefined;
}

function decimalText(value: Rational): string {
  return textOfDouble(value.toNumber()) ?? formatReadably(value);
}

function rootText(square: Rational): string {
  return (
    textOfDouble(Math.sqrt(square.toNumber())) ??
    formatReadably(roundedRoot(square.numerator, square.denominator))
  );
}

/** For each point a line: the distance or its square, and the nearest point, with blanks between. */
export const NEAREST_TASKS: TaskKind<NearestJob, RowTableData, string> = {
  name: 'nearest',
  open({ target, isDecimal, takesRoot }) {
    const projector = new Projector(target);
    const textOf = isDecimal ? decimalText : (value: Rational): string => value.toString();
    const lineOf = (points: RowTable, index: number): string => {
      const { point, squaredDistance: square } = projector.nearestTo(points, index);
      const first = takesRoot ? rootText(square) : textOf(square);
      return `${first} ${point.map(textOf).join(' ')}\n`;
    };
    return {
      keepsBuffers: true,
      run(data) {
        const points = RowTable.from(data);
        return range(points.count)
          .map((index) => lineOf(points, index))
          .join('');
      },
      dispose: () => undefined,
    };
  },
};
