// Gaussian elimination of a sparse matrix of any shape, in doubles or modulo a prime. Lines with one entry go first and
// need no arithmetic. In the rest, the nucleus, each pivot is chosen to make few new entries (Markowitz).
import { invert, reduce } from './modular.js';
import { MatrixBuilder, type SparseMatrix, transposed } from './sparse-matrix.js';

/** In doubles: a pivot is at least this part of its row's largest entry, and no smaller than the least. */
const PIVOT_THRESHOLD = 0.1;
const LEAST_PIVOT = 1e-11;
/** In doubles: a difference that is this small beside its terms is taken for zero. */
const CANCELLED = 1e-13;
/** In place of the count of a line that has its pivot, or can get none. */
const DONE = 2 ** 30;

export class Elimination {
  readonly pivotRows: number[] = [];
  readonly pivotColumns: number[] = [];
  readonly inverses: Float64Array;
  /** For each pivot: the other entries of its column, and of its row, over the pivot. */
  readonly lower: MatrixBuilder;
  readonly upper: MatrixBuilder;
  private readonly rowCounts: Int32Array;
  private readonly columnCounts: Int32Array;

  /** @param prime 0 for doubles. Otherwise the entries are residues, and none is zero. */
  constructor(
    matrix: SparseMatrix,
    private readonly prime: number,
  ) {
    const { rowCount, columnCount, starts } = matrix;
    const size = Math.min(rowCount, columnCount);
    this.inverses = new Float64Array(size);
    this.lower = new MatrixBuilder(size, starts[rowCount]);
    this.upper = new MatrixBuilder(size, starts[rowCount]);
    this.rowCounts = new Int32Array(rowCount);
    this.columnCounts = new Int32Array(columnCount);
    this.takeSingletons(matrix, transposed(matrix));
    if (this.pivotRows.length < size) this.eliminateNucleus(matrix);
  }

  private beginPivot(row: number, column: number, value: number): number {
    const inverse = this.prime && Math.abs(value) !== 1 ? invert(value, this.prime) : 1 / value;
    this.inverses[this.pivotRows.length] = inverse;
    this.pivotRows.push(row);
    this.pivotColumns.push(column);
    this.rowCounts[row] = this.columnCounts[column] = DONE;
    return inverse;
  }

  private times(first: number, second: number): number {
    return this.prime ? reduce(first * second, this.prime) : first * second;
  }

  private takeSingletons(byRow: SparseMatrix, byColumn: SparseMatrix): void {
    const { rowCounts, columnCounts, lower, upper } = this;
    const loneRows = countEntries(byRow, rowCounts);
    const loneColumns = countEntries(byColumn, columnCounts);
    while (loneRows.length + loneColumns.length > 0) {
      const isColumn = loneColumns.length > 0;
      const line = (isColumn ? loneColumns : loneRows).pop() ?? 0;
      const counts = isColumn ? columnCounts : rowCounts;
      if (counts[line] !== 1) continue;
      const own = isColumn ? byColumn : byRow;
      const crossCounts = isColumn ? rowCounts : columnCounts;
      let place = own.starts[line];
      while (crossCounts[own.columns[place]] === DONE) place++;
      if (Math.abs(own.values[place]) < LEAST_PIVOT) continue;
      const cross = own.columns[place];
      const inverse = this.beginPivot(isColumn ? cross : line, isColumn ? line : cross, own.values[place]);
      const { starts, columns, values } = isColumn ? byRow : byColumn;
      for (let at = starts[cross], end = starts[cross + 1]; at < end; at++) {
        const other = columns[at];
        if (counts[other] === DONE) continue;
        (isColumn ? upper : lower).add(other, this.times(values[at], inverse));
        if (--counts[other] === 1) (isColumn ? loneColumns : loneRows).push(other);
      }
      lower.endRow();
      upper.endRow();
    }
  }

  private eliminateNucleus(matrix: SparseMatrix): void {
    const nucleus = new Nucleus(matrix, this.rowCounts, this.columnCounts, this.prime);
    for (let pivot = nucleus.choosePivot(); pivot; pivot = nucleus.choosePivot()) {
      const { row, column } = pivot;
      const inverse = this.beginPivot(row, column, nucleus.takeEntry(row, column));
      const { columns, values } = nucleus.takeRow(row);
      for (let at = 0; at < columns.length; at++) {
        values[at] = this.times(values[at], inverse);
        this.upper.add(columns[at], values[at]);
      }
      nucleus.spread(columns, values);
      for (const other of nucleus.rowsOf(column)) {
        if (other === row) continue;
        const entry = nucleus.takeEntry(other, column);
        this.lower.add(other, this.times(entry, inverse));
        nucleus.subtract(other, entry, columns);
      }
      nucleus.clear(columns);
      this.lower.endRow();
      this.upper.endRow();
    }
  }
}

/** Returns the rows with one entry. */
function countEntries({ rowCount, starts }: SparseMatrix, counts: Int32Array): number[] {
  const lone: number[] = [];
  for (let row = 0; row < rowCount; row++)
    if ((counts[row] = starts[row + 1] - starts[row]) === 1) lone.push(row);
  return lone;
}

interface Line {
  readonly columns: number[];
  readonly values: number[];
}

function removeAt(items: number[], place: number): void {
  items[place] = items[items.length - 1];
  items.pop();
}

/** The rows, or the columns, that have no pivot yet. */
class OpenLines {
  readonly lines: number[] = [];
  private place = 0;
  private lastLeast = 1;

  constructor(private readonly counts: Int32Array) {}

  /** The next line that is as short as the last one was, or else the shortest; -1 if none has an entry. */
  findShort(): number {
    const { lines, counts } = this;
    let best = -1;
    let least = DONE;
    let { place } = this;
    for (let left = lines.length; left > 0 && least > this.lastLeast; left--) {
      place = (place > 0 ? Math.min(place, lines.length) : lines.length) - 1;
      const count = counts[lines[place]];
      if (count === 0 || count >= DONE) lines.splice(place, 1);
      else if (count < least) {
        least = count;
        best = lines[place];
      }
    }
    this.place = place;
    this.lastLeast = Math.max(2, least);
    return best;
  }
}

/** The rows and columns that have no pivot yet, in lists that can grow. */
class Nucleus {
  private readonly rows: Line[];
  private readonly rowsByColumn: number[][];
  private readonly openRows: OpenLines;
  private readonly openColumns: OpenLines;
  /** The row of the pivot, in full. */
  private readonly pivotRow: Float64Array;
  /** For each column, the last subtraction whose row had an entry there. */
  private readonly metAt: Int32Array;
  private subtractions = 0;

  constructor(
    { rowCount, columnCount, starts, columns, values }: SparseMatrix,
    private readonly rowCounts: Int32Array,
    private readonly columnCounts: Int32Array,
    private readonly prime: number,
  ) {
    this.openRows = new OpenLines(rowCounts);
    this.openColumns = new OpenLines(columnCounts);
    this.rows = new Array<Line>(rowCount);
    this.rowsByColumn = new Array<number[]>(columnCount);
    this.pivotRow = new Float64Array(columnCount);
    this.metAt = new Int32Array(columnCount);
    for (let column = 0; column < columnCount; column++) {
      if (columnCounts[column] === DONE) continue;
      this.openColumns.lines.push(column);
      this.rowsByColumn[column] = [];
    }
    for (let row = 0; row < rowCount; row++) {
      if (rowCounts[row] === DONE) continue;
      this.openRows.lines.push(row);
      // Starting with a fraction makes each list one of doubles, and the loops over them of one kind.
      const line: Line = (this.rows[row] = { columns: [], values: [0.5] });
      line.values.pop();
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        if (columnCounts[columns[at]] === DONE) continue;
        line.columns.push(columns[at]);
        line.values.push(values[at]);
        this.rowsByColumn[columns[at]].push(row);
      }
    }
  }

  rowsOf(column: number): readonly number[] {
    return this.rowsByColumn[column];
  }

  /** The better of the best entries in the shortest row and in the shortest column. */
  choosePivot(): { row: number; column: number } | undefined {
    const { columnCounts } = this;
    for (let row; (row = this.openRows.findShort()) >= 0;) {
      const { columns, values } = this.rows[row];
      const least = this.leastPivotIn(row);
      let column = -1;
      for (let at = 0; at < columns.length; at++)
        if (Math.abs(values[at]) >= least && (column < 0 || columnCounts[columns[at]] < columnCounts[column]))
          column = columns[at];
      if (column < 0) {
        this.takeRow(row);
        continue;
      }
      let fill = (columns.length - 1) * (columnCounts[column] - 1);
      const shortest = fill > 0 ? this.openColumns.findShort() : column;
      if (columnCounts[shortest] >= columnCounts[column]) return { row, column };
      for (const other of this.rowsByColumn[shortest]) {
        const line = this.rows[other];
        const own = (line.columns.length - 1) * (columnCounts[shortest] - 1);
        if (own >= fill || Math.abs(line.values[line.columns.indexOf(shortest)]) < this.leastPivotIn(other))
          continue;
        fill = own;
        row = other;
        column = shortest;
      }
      return { row, column };
    }
    return undefined;
  }

  takeEntry(row: number, column: number): number {
    const { columns, values } = this.rows[row];
    const place = columns.indexOf(column);
    const value = values[place];
    removeAt(columns, place);
    removeAt(values, place);
    return value;
  }

  takeRow(row: number): Line {
    this.rowCounts[row] = DONE;
    for (const column of this.rows[row].columns) this.unlist(row, column);
    return this.rows[row];
  }

  spread(columns: readonly number[], values: readonly number[]): void {
    for (let at = 0; at < columns.length; at++) this.pivotRow[columns[at]] = values[at];
  }

  clear(columns: readonly number[]): void {
    for (const column of columns) this.pivotRow[column] = 0;
  }

  /** Subtracts a multiple of the row that was spread, which has these columns. */
  subtract(row: number, factor: number, pivotColumns: readonly number[]): void {
    const { pivotRow, metAt, prime } = this;
    const { columns, values } = this.rows[row];
    const stamp = ++this.subtractions;
    for (let at = columns.length - 1; at >= 0; at--) {
      const column = columns[at];
      if (pivotRow[column] === 0) continue;
      metAt[column] = stamp;
      const term = factor * pivotRow[column];
      const value = (values[at] = prime ? reduce(values[at] - term, prime) : values[at] - term);
      if (prime ? value !== 0 : Math.abs(value) > CANCELLED * Math.abs(term)) continue;
      removeAt(columns, at);
      removeAt(values, at);
      this.unlist(row, column);
    }
    for (const column of pivotColumns) {
      if (metAt[column] === stamp || pivotRow[column] === 0) continue;
      columns.push(column);
      values.push(prime ? reduce(-factor * pivotRow[column], prime) : -factor * pivotRow[column]);
      this.columnCounts[column] = this.rowsByColumn[column].push(row);
    }
    this.rowCounts[row] = columns.length;
  }

  private leastPivotIn(row: number): number {
    if (this.prime) return 0;
    let largest = 0;
    for (const value of this.rows[row].values) largest = Math.max(largest, Math.abs(value));
    return Math.max(LEAST_PIVOT, PIVOT_THRESHOLD * largest);
  }

  private unlist(row: number, column: number): void {
    const rows = this.rowsByColumn[column];
    removeAt(rows, rows.indexOf(row));
    this.columnCounts[column] = rows.length;
  }
}
