// Nearest points as a task for any thread, which also prints them.
import { formatReadably } from '../algebra/numbers/decimals.js';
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

/** For each point a line: the distance or its square, and the nearest point, with blanks between. */
export const NEAREST_TASKS: TaskKind<NearestJob, RowTableData, string> = {
  name: 'nearest',
  open({ target, isDecimal, takesRoot }) {
    const projector = new Projector(target);
    const lineOf = (points: RowTable, index: number): string => {
      const { point, squaredDistance: square } = projector.nearestTo(points, index);
      const figures = [takesRoot ? roundedRoot(square.numerator, square.denominator) : square, ...point];
      return `${figures.map((figure) => (isDecimal ? formatReadably(figure) : figure.toString())).join(' ')}\n`;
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
