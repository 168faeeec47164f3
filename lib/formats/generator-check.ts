import type { RowTable } from '../algebra/numbers/row-table.js';
import { InputError, type SourceLocation, describeAt } from '../runtime/errors.js';
import type { Warning } from '../runtime/steps.js';

const NEITHER_0_NOR_1 =
  'this generator starts with neither 0 nor 1, so it is taken as a point in homogeneous coordinates and divided by its first entry; is the leading column of 1s missing?';

/** Watches the first column for what would be wrong if the rows are generators, which a last line may decide. */
export class GeneratorCheck {
  fault?: InputError;
  warning?: Warning;

  constructor(private readonly locate: () => SourceLocation) {}

  /** Looks at a row of the table, by default the last. */
  observe(rows: RowTable, isLine: boolean, index = rows.count - 1): void {
    const sign = rows.leadingSign(index);
    if (sign === 0 || this.fault) return;
    if (sign < 0) {
      this.fault = new InputError(
        'a generator must not have a negative first entry: a point starts with 1 and a ray with 0',
        this.locate(),
      );
    } else if (isLine) {
      this.fault = new InputError(
        'a generator listed under linearity is a line, and must start with 0',
        this.locate(),
      );
    } else if (!this.warning && !startsWithOne(rows, index)) {
      this.warning = {
        type: 'warning',
        message: describeAt(this.locate(), NEITHER_0_NOR_1),
        topic: 'first-column',
      };
    }
  }
}

function startsWithOne(rows: RowTable, index: number): boolean {
  const at = index * rows.stride;
  if (rows.isSplit(index) && rows.cells[at] === -rows.ensureTails()[at]) return true;
  if (!rows.isShort(index)) return rows.integers(index)[0] === rows.denominator(index);
  return rows.cells[index * rows.stride] === rows.cells[index * rows.stride + rows.width];
}
