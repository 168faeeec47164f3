// The subcommand that prints the least and the greatest value of each coordinate, each as soon as it is known.
import type { Rational } from '../../lib/algebra/numbers/rational.js';
import { variablesOf } from '../../lib/formats/matrix-writer.js';
import { textCell } from '../../lib/formats/tables/csv-writer.js';
import { findRanges } from '../../lib/geometry/measures/ranges.js';
import { printable } from '../../lib/runtime/errors.js';
import { sourceName } from '../read/bytes.js';
import { type Given, figures, isDecimal } from './given.js';
import { type RecordFormat, Records, jsonLine, recordFormatOf } from './records.js';
import type { ToolEvent } from './tool.js';

const LINES: Record<RecordFormat, (name: string, least: string, greatest: string) => string> = {
  cdd: (name, least, greatest) =>
    `${printable(/^[^\s"]+$/.test(name) ? name : JSON.stringify(name))} ${least} ${greatest}\n`,
  csv: (name, least, greatest) => `${textCell(name)},${least},${greatest}\n`,
  ndjson: (name, least, greatest) => jsonLine({ type: 'range', name, least, greatest }),
};

export function* printRanges(given: Given): Generator<ToolEvent, void, void> {
  const format = recordFormatOf(given, 'ranges');
  const head = format === 'csv' ? 'name,least,greatest\n' : { input: sourceName(given.files[0]) };
  const records = new Records(given, 'ranges', head);
  const names = variablesOf(given.space);
  const show = (value: Rational | undefined, infinity: string): string =>
    value ? figures([value], isDecimal(given))[0] : infinity;
  yield { type: 'progress', text: () => `ranges: ${records.count} of ${names.length} coordinates` };
  for (const step of findRanges(given.systems[0], given.methods)) {
    if (step.type !== 'range') yield step;
    else
      yield* records.add(
        LINES[format](names[step.coordinate], show(step.least, '-inf'), show(step.greatest, 'inf')),
        1,
      );
  }
  yield* records.close();
}
