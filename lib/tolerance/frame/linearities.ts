import { addMultiple, lengthOf, unitDoubles } from '../../algebra/linear/doubles.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { range } from '../../runtime/steps.js';
import type { Chart } from './frame.js';

/** A frame's lines or equations in reduced echelon form, and the way out of the frame for the other rows. */
export class Linearities {
  /** As seen from the centre. */
  readonly rows: Float64Array[];
  private readonly pivots: number[] = [];
  /** How far a change of 1 in each entry moves a row in the frame. */
  private readonly weights: number[];
  private readonly scratch: Float64Array<ArrayBuffer>;

  constructor(private readonly chart: Chart) {
    const { steps, measures } = chart.frame;
    this.scratch = new Float64Array(steps.length + 1);
    this.weights = range(steps.length).map((j) =>
      Math.hypot(...(chart.kind === 'H' ? steps : measures).map((axis) => axis[j])),
    );
    this.rows = chart.tightPlaces.map((place) => chart.turnBack(unitDoubles(steps.length + 1, place)));
    for (const row of this.rows) {
      const sizes = this.weights.map((weight, j) => weight * Math.abs(row[j + 1]));
      const pivot = 1 + sizes.findLastIndex((size) => size >= Math.max(...sizes) / 2);
      const element = row[pivot];
      row.forEach((entry, j) => (row[j] = entry / element));
      for (const other of this.rows) if (other !== row) addMultiple(other, -other[pivot], row);
      this.pivots.push(pivot);
    }
  }

  toTable(): RowTable {
    const table = new RowTable(this.chart.frame.steps.length + 1);
    for (const row of this.rows) this.chart.leave(row.slice(), table);
    return table;
  }

  /** Appends a row of the frame to the table, with zeros in the pivot columns; a far point keeps its place on its line. */
  leave(coordinates: Float64Array, table: RowTable, negligible = 0): void {
    const { chart, pivots, rows } = this;
    const { origin, offset, isFar } = chart.frame;
    const row = chart.turnBack(coordinates, this.scratch);
    for (let i = 0; i < pivots.length; i++) {
      const centre = chart.kind === 'V' && !isFar ? origin[pivots[i] - 1] + offset[pivots[i] - 1] : 0;
      addMultiple(row, -row[pivots[i]] - row[0] * centre, rows[i]);
    }
    // Left in, such a tiny entry would become the unit to which the row is scaled.
    if (chart.kind === 'H' || row[0] === 0)
      for (let j = 1, least = negligible * lengthOf(coordinates, 1); j < row.length; j++)
        if (Math.abs(row[j]) * this.weights[j - 1] < least) row[j] = 0;
    chart.leave(row, table, negligible * Math.min(lengthOf(coordinates, 1), lengthOf(row, 1)));
  }
}
