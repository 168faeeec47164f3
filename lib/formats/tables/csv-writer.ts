// The rows of a cdd file as CSV with a header.
import { printable } from '../../runtime/errors.js';
import {
  type MatrixLayout,
  type MatrixWriter,
  type RowBatch,
  negatedText,
  variablesOf,
} from '../matrix-writer.js';
import { FIRST_TITLES } from './headings.js';

/**
 * A name as a cell that stays text. A spreadsheet runs what starts like a formula, and rewrites what starts like a
 * number, even within quotation marks; after an apostrophe it does neither. Nor can the name then start a comment.
 */
export function textCell(name: string): string {
  const text = printable(name).replace(/^(?=\s*(?:[-+=@*#%/\uff1d\uff0b\uff0d\uff20]|\.?\d))/, "'");
  return /^[\p{L}_][\p{L}\w.]*$/u.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}

export class CsvWriter implements MatrixWriter {
  private hasHeader = false;
  /** A table has no linearities, so each stands again at the end, negated. */
  private negated = '';

  constructor(private readonly layout: MatrixLayout) {}

  /** The header waits for the first batch, which shows the further columns. */
  head(): string {
    return '';
  }

  batch({ printed, isLinearity, names, figures = new Map() }: RowBatch): string {
    const lines = printed().map((numbers, index) => {
      const more = [
        ...[...figures.values()].map((values) => values[index]),
        ...(names ? [textCell(names[index])] : []),
      ];
      if (isLinearity(index)) this.negated += `${[...numbers.map(negatedText), ...more].join()}\n`;
      return `${[...numbers, ...more].join()}\n`;
    });
    return this.header([...figures.keys(), ...(names ? ['name'] : [])]) + lines.join('');
  }

  tail(): string {
    return this.header([]) + this.negated;
  }

  private header(more: readonly string[]): string {
    if (this.hasHeader) return '';
    this.hasHeader = true;
    const first = FIRST_TITLES[this.layout.representation];
    return `${[first, ...variablesOf(this.layout), ...more.map((title) => title.replaceAll(' ', '_'))].map(textCell).join()}\n`;
  }
}
