import type { Vector } from '../../algebra/linear/vectors.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { range } from '../../runtime/steps.js';
import { ProgramRows } from '../dense/program-rows.js';

/** Inequalities row . x >= 0, of which the active ones count, with exact signs that doubles decide where they can. */
export class Constraints {
  readonly isActive: Uint8Array;
  private readonly signs: ProgramRows;

  constructor(readonly rows: RowTable) {
    this.signs = new ProgramRows(rows, new Set(), false);
    this.isActive = this.signs.isActive;
  }

  exact(id: number): Vector {
    return this.rows.integers(id);
  }

  /** The first active row below `end` that is negative on the vector, or -1. */
  firstViolated(vector: Vector, end = this.rows.count): number {
    const valueOf = this.signs.valuerAt(vector);
    for (let id = 0; id < end; id++) if (valueOf(id) < 0) return id;
    return -1;
  }

  /** The active row that is most negative on the vector, or -1. */
  badlyViolated(vector: Vector): number {
    const values = range(this.rows.count).map(this.signs.valuerAt(vector));
    return values.reduce((worst, value, id) => (value < (values[worst] ?? 0) ? id : worst), -1);
  }
}
