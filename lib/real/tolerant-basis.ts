import type { RowTable } from '../numbers/row-table.js';
import type { Cancellation } from './cancellation.js';

/** Gauss-Jordan elimination in doubles, where a row that is dependent within the tolerance counts as dependent. */
export class TolerantBasis {
  /** The vectors on which every inserted row is zero. */
  readonly lines: Float64Array[];
  /** For each independent row, a vector that is 1 on it and 0 on the others. */
  readonly edges: Float64Array[] = [];
  private readonly row: Float64Array;

  constructor(
    private readonly rows: RowTable,
    private readonly cancellation: Cancellation,
  ) {
    this.row = new Float64Array(rows.width);
    this.lines = Array.from(this.row, (_, own) => this.row.map((_, j) => Number(j === own)));
  }

  insert(index: number): boolean {
    const { row, cancellation } = this;
    this.rows.approximateInto(index, row);
    const place = this.lines.findIndex((line) => cancellation.dot(row, line) !== 0);
    if (place < 0) return false;
    const [line] = this.lines.splice(place, 1);
    const element = cancellation.dot(row, line);
    const edge = line.map((entry) => entry / element);
    for (const other of [...this.lines, ...this.edges])
      cancellation.subtract(other, cancellation.dot(row, other), edge);
    this.edges.push(edge);
    return true;
  }
}
