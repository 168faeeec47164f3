// The subcommand that takes points as they come, and prints the nearest point of the polyhedron for each.
import { variablesOf } from '../../lib/formats/matrix-writer.js';
import { textCell } from '../../lib/formats/tables/csv-writer.js';
import { FIRST_TITLES } from '../../lib/formats/tables/headings.js';
import { prepareTarget } from '../../lib/geometry/nearest/projector.js';
import { NEAREST_TASKS } from '../../lib/jobs/nearest-tasks.js';
import { DimensionError, InputError, counted } from '../../lib/runtime/errors.js';
import { range } from '../../lib/runtime/steps.js';
import { ONE_THREAD } from '../../lib/runtime/workers.js';
import { iterate } from '../flow/iterate.js';
import { readBytes, sourceName } from '../read/bytes.js';
import { decompress } from '../read/decompress.js';
import { peek } from '../read/peek.js';
import { readEvents } from '../read/rows.js';
import { type Given, isDecimal } from './given.js';
import { Records, jsonLine, recordFormatOf } from './records.js';
import type { ToolEvent } from './tool.js';

/** A task has about this many entries of the polyhedron's rows, over all its points. */
const ENTRIES_PER_TASK = 1e5;
const MOST_POINTS_IN_TASK = 256;

export async function* printNearest(given: Given): AsyncGenerator<ToolEvent, void, void> {
  const { systems, files, space, settings, methods, signal } = given;
  const format = recordFormatOf(given, 'nearest points');
  const takesRoot = settings.decimal === true;
  const title = takesRoot ? 'distance' : 'squaredDistance';
  const titles = [title.replace('D', '_d'), ...variablesOf(space)];
  const records = new Records(given, 'nearest', format === 'csv' ? `${titles.map(textCell).join()}\n` : '');
  const record = (line: string, index: number): string => {
    const [figure, ...point] = line.split(' ');
    return jsonLine({ type: 'nearest', row: records.count + index + 1, [title]: figure, point });
  };
  yield records.progress('points');
  const target = yield* prepareTarget(systems[0], methods);
  const size = Math.min(
    MOST_POINTS_IN_TASK,
    Math.ceil(ENTRIES_PER_TASK / (target.rows.count * space.width + 1)),
  );
  const table = settings.from === 'inequalities' ? {} : { from: settings.from, columns: settings.columns };
  const name = sourceName(files[1]);
  // Our own tables of points say so in their first title.
  const ownTitle = `${FIRST_TITLES.V},`;
  const [head, bytes] = await peek(
    iterate(readBytes(files[1]).pipe(decompress()), signal),
    ownTitle.length,
    (start) => start.includes('\n'),
  );
  const isOurs = !table.columns && head.toString('latin1', 0, ownTitle.length) === ownTitle;
  const events = readEvents(bytes, {
    name,
    base: { ...space, representation: 'V' },
    ...table,
    from: isOurs ? 'generators' : (table.from ?? 'points'),
  });
  const queue = (methods.workers ?? ONE_THREAD).queue(NEAREST_TASKS, {
    target,
    isDecimal: isDecimal(given),
    takesRoot,
  });
  try {
    for await (const event of iterate(events, signal)) {
      if (event.type === 'warning') yield event;
      if (event.type !== 'rows') continue;
      const { rows, firstRow } = event;
      const end = range(rows.count).find((index) => rows.leadingSign(index) <= 0) ?? rows.count;
      for (let start = 0; start < end; start += size)
        queue.push(rows.slice(start, Math.min(end, start + size)));
      // An answer never waits for more input.
      for (let start = 0; start < end; start += size) {
        const text = yield* queue.shift();
        const count = Math.min(size, end - start);
        if (format === 'ndjson') yield* records.add(text.split('\n', count).map(record).join(''), count);
        else yield* records.add(format === 'csv' ? text.replaceAll(' ', ',') : text, count);
      }
      if (end < rows.count)
        throw new InputError('this is a direction, and only a point has a nearest point', {
          file: name,
          row: firstRow + end,
        });
    }
  } catch (error) {
    if (!(error instanceof DimensionError)) throw error;
    const reason = `each point needs ${counted(space.width - 1, 'coordinate')}, and only with --from generators a 1 before them`;
    throw new DimensionError(reason, error.location);
  } finally {
    queue.close();
  }
  yield* records.close();
}
