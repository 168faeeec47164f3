// Verdicts as CSV.
import { textCell } from '../../lib/formats/tables/csv-writer.js';
import { unpackVerdicts } from '../../lib/lp/redundancy/verdicts.js';
import { printable } from '../../lib/runtime/errors.js';
import type { HeaderEvent, Origin, VerdictsEvent } from '../model/events.js';
import { hasNamedVerdicts, judgedNames, rowNamesOf } from './names.js';

/** A number, a date or a code that starts with a digit. No spreadsheet runs it as a formula. */
const HARMLESS_KEY = /^(?:\d[\w.:/ -]*|-[\d.]+)$/;

/** A table's key gets no apostrophe where it can do without, so that it still joins the verdicts to the table. */
function nameCell(name: string, { names }: Origin): string {
  return names?.hasKeys && HARMLESS_KEY.test(name) ? name : textCell(name);
}

export class VerdictTable {
  /** A verdict may cite thousands of rows, so each name is escaped once: to start a quoted cell, and to go on with it. */
  private readonly cited?: readonly { readonly first: string; readonly later: string }[];

  constructor(private readonly header: HeaderEvent) {
    this.cited = rowNamesOf(header)?.map((name) => ({
      first: nameCell(name, header.input).replace(/^"(.*)"$/, '$1'),
      later: printable(name).replaceAll('"', '""'),
    }));
  }

  head(): string {
    const name = hasNamedVerdicts(this.header) ? 'name,' : '';
    return `row,${name}verdict,basis,multiple_of${this.cited ? ',basis_names,multiple_of_name' : ''}\n`;
  }

  linesOf(event: VerdictsEvent): string {
    const { header } = this;
    const names = judgedNames(event, header);
    const judged = (header.result === 'listing' && header.external) || header.input;
    const lines = unpackVerdicts(event.block).map(({ row, essential, basis, multipleOf }, place) => {
      const name = names ? `${nameCell(names[place], judged)},` : '';
      const cited = this.cellOf(basis) + this.cellOf(multipleOf ? [multipleOf] : []);
      return `${row},${name}${essential ? 'essential' : 'redundant'},${basis.join(' ')},${multipleOf ?? ''}${cited}\n`;
    });
    return lines.join('');
  }

  /** With the comma before it. A name may have blanks, so a semicolon sets it apart. */
  private cellOf(rows: readonly number[]): string {
    const { cited } = this;
    if (!cited) return '';
    const names = rows.map((row, place) => (place === 0 ? cited[row - 1].first : cited[row - 1].later));
    return rows.length === 0 ? ',' : `,"${names.join('; ')}"`;
  }
}
