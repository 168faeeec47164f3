// Takes variables out of a model, each by one equation, for as long as that does not make the rows denser or much longer.
import { type SparseRow, sparseDot } from '../../algebra/linear/modular.js';
import { type Vector, primitive } from '../../algebra/linear/vectors.js';
import { abs, gcd } from '../../algebra/numbers/integers.js';
import type { SparseSystem } from '../../algebra/sparse-system.js';
import { range } from '../../runtime/steps.js';

/** Longer coefficients cost more in each exact solution than one variable less saves. */
const LARGEST_COEFFICIENT = 2 ** 40;

/** A positive multiple of a row, plus a combination of equations. */
export interface SubstitutedRow extends SparseRow {
  /** The steps whose equations were added. */
  readonly steps: readonly number[];
}

interface Step {
  readonly id: number;
  readonly column: number;
  /** It has no variable that an earlier step took out. */
  readonly equation: SubstitutedRow;
}

export function variableCount({ columns }: SparseRow): number {
  return columns.length - Number(columns[0] === 0);
}

function largestCoefficient({ columns, values }: SparseRow): number {
  let largest = 0;
  for (let at = Number(columns[0] === 0); at < values.length; at++)
    largest = Math.max(largest, Math.abs(Number(values[at])));
  return largest;
}

/** The row times a positive `factor`, plus the multiple of the equation that clears the column. */
function cleared(row: SparseRow, equation: SparseRow, column: number): SparseRow & { factor: bigint } {
  const pivot = equation.values[equation.columns.indexOf(column)];
  const entry = row.values[row.columns.indexOf(column)];
  const shared = pivot === 1n || pivot === -1n ? pivot : pivot < 0n ? -gcd(pivot, entry) : gcd(pivot, entry);
  const factor = pivot / shared;
  const weight = -entry / shared;
  const isKept = factor === 1n;
  const columns: number[] = [];
  const values: bigint[] = [];
  for (let i = 0, k = 0; i < row.columns.length || k < equation.columns.length;) {
    const own = i < row.columns.length ? row.columns[i] : Infinity;
    const other = k < equation.columns.length ? equation.columns[k] : Infinity;
    let value = own > other ? 0n : isKept ? row.values[i++] : factor * row.values[i++];
    if (other <= own) value += weight * equation.values[k++];
    if (own === other && value === 0n) continue;
    columns.push(Math.min(own, other));
    values.push(value);
  }
  return { columns, values, factor };
}

export class Substitution {
  /** The model's rows without the variables that were taken out. The equations that were used are missing. */
  readonly rows: (SubstitutedRow | undefined)[];
  private readonly steps: Step[] = [];
  /** For each column, the step that took it out, or -1. */
  readonly stepOf: Int32Array;
  private readonly rowsByColumn: Set<number>[];

  /** @param equations those that may be used */
  constructor({ width, rows }: SparseSystem, equations: Iterable<number>) {
    this.rows = rows.map(({ columns, values }) => ({ columns, values: primitive(values), steps: [] }));
    this.stepOf = new Int32Array(width).fill(-1);
    this.rowsByColumn = range(width).map(() => new Set());
    rows.forEach(({ columns }, id) => columns.forEach((column) => this.rowsByColumn[column].add(id)));
    for (let open = [...equations], count = -1; this.steps.length > count;) {
      count = this.steps.length;
      open = open.filter((id) => !this.tryEquation(id));
    }
  }

  /** Any row without those variables. Where the equations hold, it is `factor` times the given one. */
  apply(given: SparseRow): SubstitutedRow & { readonly factor: bigint } {
    const { stepOf } = this;
    const steps: number[] = [];
    for (let row = given, factor = 1n; ;) {
      let first = Infinity;
      for (const column of row.columns) if (stepOf[column] >= 0) first = Math.min(first, stepOf[column]);
      if (first === Infinity) return { columns: row.columns, values: row.values, steps, factor };
      const next = cleared(row, this.steps[first].equation, this.steps[first].column);
      steps.push(first);
      factor *= next.factor;
      row = next;
    }
  }

  /** The equations of these steps and of all that went into them; or of all steps. It empties the list. */
  equationsOf(steps = range(this.steps.length)): number[] {
    const isMet = new Uint8Array(this.steps.length);
    const ids: number[] = [];
    for (let step; (step = steps.pop()) !== undefined;) {
      if (isMet[step]) continue;
      isMet[step] = 1;
      ids.push(this.steps[step].id);
      for (const earlier of this.steps[step].equation.steps) steps.push(earlier);
    }
    return ids;
  }

  /** A positive multiple of the vector, with those variables filled in from the equations. They must be zero in it. */
  complete(given: Vector): bigint[] {
    let vector = [...given];
    for (const { equation, column } of this.steps.toReversed()) {
      const pivot = equation.values[equation.columns.indexOf(column)];
      let rest = -sparseDot(equation, vector);
      if (rest % pivot !== 0n) {
        const factor = abs(pivot) / gcd(pivot, rest);
        vector = vector.map((entry) => entry && entry * factor);
        rest *= factor;
      }
      vector[column] = rest / pivot;
    }
    return vector;
  }

  private tryEquation(id: number): boolean {
    const { rows, rowsByColumn } = this;
    const equation = rows[id];
    const column = equation && this.chooseColumn(id, equation);
    if (!equation || !column) return false;
    this.stepOf[column] = this.steps.length;
    this.steps.push({ id, column, equation });
    rows[id] = undefined;
    for (const own of equation.columns) rowsByColumn[own].delete(id);
    for (const other of [...rowsByColumn[column]]) {
      const row = rows[other] as SubstitutedRow;
      const { columns, values } = cleared(row, equation, column);
      rows[other] = { columns, values: primitive(values), steps: [...row.steps, this.stepOf[column]] };
      for (const own of equation.columns)
        if (columns.includes(own)) rowsByColumn[own].add(other);
        else rowsByColumn[own].delete(other);
    }
    return true;
  }

  /** The variable whose removal saves the most entries; or 0. Its bounds become one constraint, unless one variable is left. */
  private chooseColumn(id: number, equation: SparseRow): number {
    const length = variableCount(equation);
    const size = largestCoefficient(equation);
    let best = 0;
    let leastGrowth = length <= 2 ? Infinity : 1;
    // Of two variables that are multiples of each other, the one in fewer rows goes, so that a chain takes few steps.
    const columns = equation.columns.filter(Boolean);
    if (length === 2)
      columns.sort((first, second) => this.rowsByColumn[first].size - this.rowsByColumn[second].size);
    for (const column of columns) {
      const others: SparseRow[] = [];
      let isBounded = false;
      for (const other of this.rowsByColumn[column]) {
        const row = this.rows[other] as SparseRow;
        if (variableCount(row) === 1) isBounded ||= other !== id;
        else if (other !== id && others.push(row) > 3 && length > 5) break;
      }
      const growth = others.length * (length - 2) - (isBounded ? 1 : length);
      if (growth >= leastGrowth) continue;
      if (
        length > 1 &&
        size > 1 &&
        others.some((row) => size * largestCoefficient(row) > LARGEST_COEFFICIENT)
      )
        continue;
      if (length === 2) return column;
      best = column;
      leastGrowth = growth;
    }
    return best;
  }
}
