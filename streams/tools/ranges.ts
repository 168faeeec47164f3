// The subcommand that prints the least and the greatest value of each coordinate, each as soon as it is known.
import { formatReadably } from '../../lib/algebra/numbers/decimals.js';
import type { Rational } from '../../lib/algebra/numbers/rational.js';
import type { Merge } from '../../lib/check/merge.js';
import { variablesOf } from '../../lib/formats/matrix-writer.js';
import { baseOf, ignoredTolerance, toleranceOf } from '../../lib/formats/problem.js';
import { textCell } from '../../lib/formats/tables/csv-writer.js';
import { findRanges } from '../../lib/geometry/measures/ranges.js';
import { arithmeticWithin } from '../../lib/jobs/choose-arithmetic.js';
import { InputError, printable } from '../../lib/runtime/errors.js';
import { finalWarnings } from '../jobs/job.js';
import { type InputSettings, loadInput, located } from '../read/rows.js';
import { NodeWorkers } from '../workers/node-workers.js';
import type { ToolEvent } from './tool.js';

export interface RangesSettings extends InputSettings {
  readonly threads?: number;
  readonly decimal?: boolean;
  readonly format: string;
}

interface Layout {
  head?(input: string, variables?: readonly string[]): string;
  line(name: string, least: string, greatest: string): string;
  tail?(rows: number, merged?: Merge): string;
}

function record(fields: object): string {
  return `${JSON.stringify(fields)}\n`;
}

const LAYOUTS: Partial<Record<string, Layout>> = {
  cdd: {
    line: (name, least, greatest) =>
      `${printable(/^[^\s"]+$/.test(name) ? name : JSON.stringify(name))} ${least} ${greatest}\n`,
  },
  csv: {
    head: () => 'name,least,greatest\n',
    line: (name, least, greatest) => `${textCell(name)},${least},${greatest}\n`,
  },
  ndjson: {
    head: (input, variables) => record({ type: 'header', result: 'ranges', input, variables }),
    line: (name, least, greatest) => record({ type: 'range', name, least, greatest }),
    tail: (rows, merged) => record({ type: 'summary', result: 'ranges', merged, rows }),
  },
};

export async function* listRanges(
  [file]: readonly string[],
  settings: RangesSettings,
  signal: AbortSignal,
): AsyncGenerator<ToolEvent, void, void> {
  const layout = LAYOUTS[settings.format];
  if (!layout) throw new InputError(`--format ${settings.format} cannot hold ranges; use csv or ndjson`);
  const problem = await loadInput(file, settings, signal, { keepsHeadings: true });
  yield* [...problem.warnings, ...ignoredTolerance(problem, settings)];
  const names = variablesOf(baseOf(problem));
  const tolerance = toleranceOf(problem, settings, false);
  const show = (value: Rational | undefined, infinity: string): string =>
    !value ? infinity : settings.decimal || tolerance ? formatReadably(value) : value.toString();
  // The head waits for the first range, so that the empty set prints nothing.
  let head = layout.head?.(problem.file, problem.names?.variables) ?? '';
  let done = 0;
  const workers = new NodeWorkers(settings.threads);
  const methods = arithmeticWithin(tolerance, { workers });
  try {
    yield { type: 'progress', text: () => `ranges: ${done} of ${names.length} coordinates` };
    for (const step of findRanges(problem.system, methods)) {
      if (step.type !== 'range') {
        yield step;
        continue;
      }
      const line = layout.line(names[step.coordinate], show(step.least, '-inf'), show(step.greatest, 'inf'));
      yield { type: 'text', text: head + line };
      head = '';
      done++;
    }
    yield* finalWarnings(methods);
    yield { type: 'text', text: head + (layout.tail?.(done, methods.merged) ?? '') };
  } catch (error) {
    throw located(error, problem.file);
  } finally {
    workers.stop();
  }
}
