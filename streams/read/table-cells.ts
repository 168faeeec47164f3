// From the text of a table's record to its cells.
import { CsvError, parse } from 'csv-parse/sync';

import { isDatum } from '../../lib/formats/tables/headings.js';
import { splitWords, startsComment } from '../../lib/formats/words.js';
import { range } from '../../lib/runtime/steps.js';

/** In the order of preference. Blanks come last, since they also pad the others. */
export const DELIMITERS = [';', '\t', ',', '|'];

/** The first delimiter that stands outside quotes. */
export function findDelimiter(record: string): string | undefined {
  const unquoted = record.replace(/"[^"]*("|$)/g, '');
  return DELIMITERS.find((delimiter) =>
    (delimiter === '\t' ? unquoted.trim() : unquoted).includes(delimiter),
  );
}

/** Undefined while a quoted cell is still open. Empty cells at the end, with which a spreadsheet pads a row, are dropped. */
export function splitRecord(record: string, delimiter?: string): string[] | undefined {
  let cells: string[];
  try {
    // Without quotes, csv-parse would only split at the delimiter, and take ten times as long.
    if (!record.includes('"')) cells = delimiter ? record.split(delimiter) : splitWords(record);
    else {
      const padded = delimiter
        ? record.replace(new RegExp(`(^|[${delimiter}]) +"`, 'g'), '$1"')
        : record.trim().replace(/\s+/g, ' ');
      [cells] = parse(padded.trimEnd().replace(new RegExp(`" +(?=[${delimiter ?? '\0'}])`, 'g'), '"'), {
        delimiter: delimiter ?? ' ',
        relax_quotes: true,
      });
    }
  } catch (error) {
    if (error instanceof CsvError && error.code === 'CSV_QUOTE_NOT_CLOSED') return undefined;
    throw error;
  }
  cells = cells.map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** A spreadsheet's `#N/A` starts like a comment. */
export function isComment(text: string): boolean {
  return startsComment(text.trimStart()) && !isDatum(text.trimStart().split(/[\s,;|]/, 1)[0]);
}

/** The places of the columns with this name: in the same letter case if there are any, and else in another. */
export function placesOfName(name: string, names: readonly string[]): number[] {
  const exact = range(names.length).filter((place) => names[place] === name);
  return exact.length > 0
    ? exact
    : range(names.length).filter((place) => names[place].toLowerCase() === name.toLowerCase());
}
