import type { RowTable } from '../../lib/algebra/numbers/row-table.js';
import type { LabelledRows } from '../../lib/formats/labelled-rows.js';
import type { InputMark } from '../model/events.js';

/** Ends a digest that saw split rows. Version 1 hashed those as fractions, so the two kinds cannot be compared. */
export const SPLIT_MARK = 's';

/** A hash of the numbers read so far, whatever their encoding and however they were batched. */
export class RowDigest {
  rowsRead = 0;
  private readonly cells = process.getBuiltinModule('node:crypto').createHash('sha256');
  private readonly texts = this.cells.copy();
  private readonly tails = this.cells.copy();
  private readonly labels = this.cells.copy();
  private hasSplit = false;
  private hasLabels = false;

  /** @param version of the checkpoint format, by default the present one */
  constructor(private readonly version?: number) {}

  addRows(given: RowTable): this {
    const rows = this.version === 1 ? given.expanded() : given;
    this.rowsRead += rows.count;
    this.cells.update(rows.usedCells());
    for (const row of rows.bigRows.values())
      this.addText(row.map((entry) => (entry === 0n ? '0' : entry.toString(16))).join());
    for (let start = 0, end = 0; rows.tails && start < rows.count; start = ++end) {
      while (end < rows.count && rows.isSplit(end)) end++;
      if (end > start) this.tails.update(rows.tails.subarray(start * rows.stride, end * rows.stride));
      this.hasSplit ||= end > start;
    }
    return this;
  }

  /** Only a file that names its rows has equations that its header does not announce. */
  addLabelled({ rows, names, linearity }: LabelledRows): this {
    if (names) {
      this.labels.update(
        names.map((name, place) => (linearity?.has(place) ? '=' : '') + JSON.stringify(name)).join(''),
      );
      this.hasLabels ||= names.length > 0;
    }
    return this.addRows(rows);
  }

  addText(text: string): this {
    this.texts.update(`${text}\n`);
    return this;
  }

  mark(): InputMark {
    const all = this.cells.copy().update(this.texts.copy().digest());
    if (this.hasSplit) all.update(this.tails.copy().digest());
    if (this.hasLabels) all.update(this.labels.copy().digest());
    return {
      type: 'mark',
      rowsRead: this.rowsRead,
      digest: all.digest('hex').slice(0, 32) + (this.hasSplit ? SPLIT_MARK : ''),
    };
  }
}
