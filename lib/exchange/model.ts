// A linear model with names, as MPS, LP and PORTA files state one, and its rows as inequalities.
import { DimensionError, type SourceLocation, quote } from '../errors.js';
import { findOption } from '../format/option-table.js';
import type { OptionUse } from '../format/option-reader.js';
import type { Space } from '../format/reading.js';
import { toDense } from '../linalg/modular.js';
import type { Sense } from '../lp/solution.js';
import { parseNumber } from '../numbers/number-token.js';
import { Rational, overCommonDenominator } from '../numbers/rational.js';
import { type SparseFractions, SparseTable, sparseSystem } from '../sparse-system.js';
import type { EventQueue } from '../format/event-queue.js';
import { variablesOf } from './matrix-writer.js';

export const [ZERO, ONE] = [new Rational(0n), new Rational(1n)];

/** A missing end is infinite. */
export interface Interval {
  lower?: Rational;
  upper?: Rational;
}

export interface Variable extends Interval {
  readonly name: string;
  /** Where it first appears. */
  readonly location: SourceLocation;
}

export type Terms = Map<Variable, Rational>;

export interface Constraint extends Interval {
  readonly name: string;
  readonly terms: Terms;
}

export function addTerm(terms: Terms, variable: Variable, coefficient: Rational): void {
  terms.set(variable, terms.get(variable)?.add(coefficient) ?? coefficient);
}

/** Solvers write infinity as a word, as a power of ten from 1e30, or as the largest double. Any other number means itself. */
const INFINITE = /^[-+]?(?:inf(?:inity)?|1(?:\.0*)?e\+?0*(?:[3-9]\d|[1-9]\d\d)|1\.797\d*e\+?308)$/i;

/** A number, or the sign of an infinite one. */
export type Limit = Rational | 1 | -1;

export function parseLimit(word: string, at: SourceLocation): Limit {
  return INFINITE.test(word) ? (word.startsWith('-') ? -1 : 1) : parseNumber(word, at);
}

/** Sets one end, and returns false if that is an infinity which no number can reach. */
export function setEnd(interval: Interval, end: keyof Interval, limit: Limit): boolean {
  interval[end] = typeof limit === 'number' ? undefined : limit;
  return limit !== (end === 'lower' ? 1 : -1);
}

/** The row of `side` times (terms - limit) >= 0. */
function rowOf(
  terms: Terms,
  limit: Rational,
  side: bigint,
  columnOf: Map<Variable, number>,
): SparseFractions {
  const entries: [number, Rational][] = [[0, limit]];
  for (const [variable, value] of terms) entries.push([columnOf.get(variable) ?? 0, value]);
  const kept = entries.filter(([, value]) => value.numerator !== 0n).sort(([a], [b]) => a - b);
  const { integers, denominator } = overCommonDenominator(kept.map(([, value]) => value));
  return {
    columns: kept.map(([column]) => column),
    values: integers.map((entry, at) => (kept[at][0] === 0 ? -side : side) * entry),
    denominator,
  };
}

/** For a format whose names are only numbers. */
interface Naming {
  readonly space?: Space;
  readonly namesVariables?: boolean;
  readonly namesRows?: boolean;
}

export class Model {
  readonly variables = new Map<string, Variable>();
  readonly constraints: Constraint[] = [];
  objective?: {
    readonly sense: Sense;
    readonly terms: Terms;
    readonly constant: Rational;
    readonly location: SourceLocation;
  };

  /** @param lower the bound that a variable has until it is given another */
  constructor(private readonly lower?: Rational) {}

  /** Variables become coordinates in the order in which they first appear. */
  variable(name: string, location: SourceLocation): Variable {
    let variable = this.variables.get(name);
    if (!variable) this.variables.set(name, (variable = { name, location, lower: this.lower }));
    return variable;
  }

  /** The rows are the constraints in their order, then the upper ends of ranges, then the bounds. */
  emit(queue: EventQueue, at: SourceLocation, naming: Naming = {}): void {
    const { base, partner } = queue.settings;
    const { space = base ?? partner, namesVariables = true, namesRows = true } = naming;
    const { names, columnOf } = this.coordinates(space);
    const [rows, rowNames, linearity] = [[] as SparseFractions[], [] as string[], new Set<number>()];
    const add = (name: string, terms: Terms, limit: Rational | undefined, side: bigint): void => {
      if (!limit) return;
      rows.push(rowOf(terms, limit, side, columnOf));
      rowNames.push(name);
    };
    const isFixed = ({ lower, upper }: Interval): boolean => !!lower && !!upper && lower.compare(upper) === 0;
    for (const constraint of this.constraints) {
      const { name, terms, lower, upper } = constraint;
      if (isFixed(constraint)) linearity.add(rows.length);
      if (lower && !isFixed(constraint)) add(upper ? `${name} (lower bound)` : name, terms, lower, 1n);
      else add(name, terms, upper, -1n);
    }
    for (const constraint of this.constraints)
      if (constraint.lower && !isFixed(constraint))
        add(`${constraint.name} (upper bound)`, constraint.terms, constraint.upper, -1n);
    for (const variable of this.variables.values()) {
      const { name, lower, upper } = variable;
      const terms = new Map([[variable, ONE]]);
      if (isFixed(variable)) linearity.add(rows.length);
      else add(`${name} (lower bound)`, terms, lower, 1n);
      add(`${name} (${isFixed(variable) ? 'fixed' : 'upper bound'})`, terms, upper, -1n);
    }
    const width = names.length + 1;
    queue.begin(
      {
        ...{ representation: 'H', numberType: 'rational', isBare: true },
        ...{ width, rowCount: rows.length, linearity },
        names: { variables: namesVariables ? names : undefined, rows: namesRows ? rowNames : undefined },
      },
      at,
    );
    if (!base) queue.add({ type: 'system', system: sparseSystem(new SparseTable(width, rows), linearity) });
    for (const row of base ? rows : []) {
      queue.rows.append(toDense(row, width), row.denominator);
      queue.countRow();
    }
    queue.end(this.objectiveOption(width, columnOf));
  }

  /** Beside another polyhedron, a variable is the coordinate of the same name there. Unnamed ones are x1, x2 and so on. */
  private coordinates(space?: Space): { names: readonly string[]; columnOf: Map<Variable, number> } {
    const own = [...this.variables.values()];
    const numbered = space && variablesOf({ width: space.width });
    const isNumbered = own.every(({ name }) => /^x[1-9]\d*$/.test(name));
    const names = space?.variables ?? ((isNumbered && numbered) || own.map(({ name }) => name));
    const columns = new Map(names.map((name, j) => [name, j + 1]));
    const stranger = own.find(({ name }) => !columns.has(name));
    if (stranger)
      throw new DimensionError(
        `the other polyhedron has no variable ${quote(stranger.name)}; it has ${quote(names.join(', '))}`,
        stranger.location,
      );
    return { names, columnOf: new Map(own.map((variable) => [variable, columns.get(variable.name) ?? 0])) };
  }

  /** Both MPS and LP demand an objective, so one without terms says that there is none. */
  private objectiveOption(width: number, columnOf: Map<Variable, number>): OptionUse | undefined {
    const { objective } = this;
    const spec = objective && findOption(objective.sense);
    if (!spec || [...objective.terms.values()].every(({ numerator }) => numerator === 0n)) return undefined;
    const words = [objective.constant.toString(), ...new Array<string>(width - 1).fill('0')];
    for (const [variable, value] of objective.terms) words[columnOf.get(variable) ?? 0] = value.toString();
    return { spec, location: objective.location, words };
  }
}

export const INTEGERS_IGNORED =
  'integer variables are taken as real ones, so this is the relaxation of the model';
