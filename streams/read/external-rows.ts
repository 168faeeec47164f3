import type { RowTable } from '../../lib/algebra/numbers/row-table.js';
import { type Problem, baseOf } from '../../lib/formats/problem.js';
import type { ParseSettings } from '../../lib/formats/reading.js';
import { iterate } from '../flow/iterate.js';
import type { ByteSource } from './bytes.js';
import { readEvents } from './rows.js';
import { type TableSettings, tableSettingsOf } from './table-settings.js';

export interface ExternalRow {
  /** From 1. */
  readonly number: number;
  /** A table of the one row. */
  readonly row: RowTable;
  readonly isLinearity: boolean;
  readonly name?: string;
}

/** The rows of an external file one by one, for the tools that walk it beside a listing. */
export async function* externalRows(
  source: ByteSource,
  problem: Problem,
  signal: AbortSignal,
  table: TableSettings & Pick<ParseSettings, 'readsWholeModel'>,
): AsyncGenerator<ExternalRow, void, void> {
  let linearity: ReadonlySet<number> = new Set();
  for await (const event of iterate(
    readEvents(source, {
      base: baseOf(problem),
      readsWholeModel: table.readsWholeModel,
      ...tableSettingsOf(table),
    }),
    signal,
  )) {
    if (event.type === 'header') linearity = event.header.linearity;
    if (event.type !== 'rows') continue;
    for (let index = 0; index < event.rows.count; index++) {
      const number = event.firstRow + index;
      const isLinearity = linearity.has(number - 1) || event.linearity?.has(index) === true;
      yield { number, row: event.rows.select([index]), isLinearity, name: event.names?.[index] };
    }
  }
}
