import { RowTable } from '../../lib/algebra/numbers/row-table.js';
import type { Mixing } from '../../lib/geometry/sampling/mixing.js';
import { sample } from '../../lib/geometry/sampling/sample.js';
import { InputError, counted } from '../../lib/runtime/errors.js';
import type { Given } from './given.js';
import { PointStream } from './point-stream.js';
import type { ToolEvent } from './tool.js';

function describeMixing(count: number, mixing?: Mixing): string {
  const figures = mixing
    ? `least effective sample size ${Math.floor(mixing.effectiveSize)}, greatest R-hat ${mixing.rHat.toFixed(3)}`
    : 'too few for an effective sample size and R-hat';
  return `${counted(count, 'point')}: ${figures}`;
}

export async function* printSample(given: Given): AsyncGenerator<ToolEvent, void, void> {
  const { count: wanted, seed, format, output = '-' } = given.settings;
  const count = typeof wanted === 'number' ? wanted : Infinity;
  const stream = await PointStream.open(given, 'real');
  if (count === Infinity && stream.waitsForEnd)
    throw new InputError(`--format ${format} starts with the number of points, so give --count`);
  if (count === Infinity && output !== '-')
    throw new InputError('a file would grow without end, so give --count');
  yield stream.records.progress('points');
  const row = new Float64Array(given.space.width).fill(1);
  for (const step of sample(given.systems[0], given.methods, count, seed)) {
    if (step.type === 'points') {
      const rows = new RowTable(row.length, step.points.length);
      for (const point of step.points) {
        row.set(point, 1);
        rows.appendDoubles(row);
      }
      yield* stream.add(rows, () => step.points.map((point) => ` ${[1, ...point].join(' ')}\n`).join(''));
    } else if (step.type !== 'mixing') yield step;
    // An endless run has no last point, so it reports on the way.
    else if (step.count === count || count === Infinity)
      yield { type: 'warning', isNote: true, message: describeMixing(step.count, step.mixing) };
  }
  yield* stream.close();
}
