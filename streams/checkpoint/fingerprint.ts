import type { Problem } from '../../lib/format/problem.js';
import type { RowTable } from '../../lib/numbers/row-table.js';
import type { InputMark } from '../jobs/events.js';
import { type JobSettings, decimalStyleOf, toleranceOf } from '../jobs/job.js';

/** A hash of the numbers read so far, whatever their encoding and however they were batched. */
export class RowDigest {
  private rowsRead = 0;
  private readonly cells = process.getBuiltinModule('node:crypto').createHash('sha256');
  private readonly texts = this.cells.copy();

  addRows(rows: RowTable): void {
    this.rowsRead += rows.count;
    this.cells.update(rows.usedCells());
    for (const row of rows.bigRows.values()) this.addText(row.map((entry) => entry.toString(16)).join());
  }

  addText(text: string): void {
    this.texts.update(`${text}\n`);
  }

  mark(): InputMark {
    const digest = this.cells.copy().update(this.texts.copy().digest()).digest('hex').slice(0, 32);
    return { type: 'mark', rowsRead: this.rowsRead, digest };
  }
}

/** Tells apart runs whose results may differ: by the rows, the options and the arithmetic, but not by how loud they are. */
export function fingerprintOf(problem: Problem, settings: JobSettings): string {
  const { representation, rows, linearity } = problem.system;
  const options = [...problem.options.uses.values()]
    .filter(({ spec }) => spec.group !== 'dynout' && spec.group !== 'stdout')
    .map(({ spec, words }) => [spec.name, ...words].join(' '));
  const arithmetic = [toleranceOf(problem, settings) ?? 0, decimalStyleOf(problem, settings) !== undefined];
  const shard = settings.shard ? `${settings.shard.index}/${settings.shard.count}` : '';
  const digest = new RowDigest();
  digest.addRows(rows);
  digest.addText(
    JSON.stringify([representation, rows.width, [...linearity], options.sort(), arithmetic, shard]),
  );
  return digest.mark().digest;
}
