import { InputError } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import { RowTable, type SparseFractions } from './numbers/row-table.js';
import type { System } from './system.js';

const ROWS_IN_PART = 16;

/** Inequalities as plain data. */
export interface SparseSystem {
  readonly width: number;
  readonly rows: readonly SparseFractions[];
  readonly linearity: ReadonlySet<number>;
}

/** Rows that are held by their nonzero entries, until somebody needs them in full. */
export class SparseTable {
  readonly count: number;
  private full?: RowTable;

  constructor(
    readonly width: number,
    readonly rows: readonly SparseFractions[],
  ) {
    this.count = rows.length;
  }

  denominator(index: number): bigint {
    return this.rows[index].denominator;
  }

  sparse(index: number): SparseFractions {
    return this.rows[index];
  }

  select(indices: readonly number[]): SparseTable {
    return new SparseTable(
      this.width,
      indices.map((index) => this.rows[index]),
    );
  }

  /** The rows in full, a few at a time. */
  *inParts(): Generator<RowTable, void, void> {
    for (let start = 0; start < this.count; start += ROWS_IN_PART)
      yield new SparseTable(this.width, this.rows.slice(start, start + ROWS_IN_PART)).toTable();
  }

  toTable(): RowTable {
    if (this.full) return this.full;
    if (this.width > LIMITS.columns)
      throw new InputError(
        `the model has ${this.width - 1} variables, and only a linear program may have more than ${LIMITS.columns - 1}`,
      );
    this.full = new RowTable(this.width, this.count);
    for (const row of this.rows) this.full.appendSparse(row.columns, row.values, row.denominator);
    return this.full;
  }
}

/** Kept beside the systems, so that a copy with other rows cannot inherit the old ones. */
const sparseTables = new WeakMap<System, SparseTable>();

/** Inequalities whose `rows` are written out only when they are first read. */
export function sparseSystem(table: SparseTable, linearity: ReadonlySet<number>): System {
  const system: System = {
    representation: 'H',
    linearity,
    get rows() {
      return table.toTable();
    },
  };
  sparseTables.set(system, table);
  return system;
}

/** The rows in the form in which they are held. */
export function storedRows(system: System): RowTable | SparseTable {
  return sparseTables.get(system) ?? system.rows;
}

/** The same rows, held in the same form. */
export function withLinearity(system: System, linearity: ReadonlySet<number>): System {
  const table = sparseTables.get(system);
  return table ? sparseSystem(table, linearity) : { ...system, linearity };
}
