// A linear model with names, as MPS, LP and PORTA files state one, and its rows as inequalities.
import type { SourceLocation } from '../errors.js';
import { findOption } from '../format/option-table.js';
import type { OptionUse } from '../format/option-reader.js';
import type { DefaultBound, Space } from '../format/reading.js';
import type { Sense } from '../lp/solution.js';
import { parseNumber } from '../numbers/number-token.js';
import { Rational } from '../numbers/rational.js';
import type { SparseFractions } from '../numbers/row-table.js';
import { SparseTable, sparseSystem } from '../sparse-system.js';
import type { EventQueue } from '../format/event-queue.js';
import { variablesOf } from './matrix-writer.js';
import { Coordinates, isFixed, namesIn } from './model-rows.js';

export const [ZERO, ONE] = [new Rational(0n), new Rational(1n)];
/** The bound of 0 that MPS and LP give a variable. It is an object of its own, which tells it from a written 0. */
export const DEFAULT_LOWER = new Rational(0n);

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

/** Whether only the written rows count, each as it comes. */
export function holdsCuts({ settings }: EventQueue): boolean {
  return settings.base !== undefined && !settings.readsWholeModel;
}

/** The inequality of one end, or the equation of both. */
interface Side {
  readonly name: string;
  readonly terms: Terms;
  readonly end: keyof Interval;
  readonly limit: Rational;
  readonly isLinearity?: boolean;
}

/** The lower end comes first. */
function sidesOf(constraint: Constraint, isBound = false): Side[] {
  const { name, terms, lower, upper } = constraint;
  if (upper && isFixed(constraint))
    return [
      { name: isBound ? `${name} (fixed)` : name, terms, end: 'upper', limit: upper, isLinearity: true },
    ];
  const namesEnd = isBound || (lower && upper);
  const sides: Side[] = [];
  if (lower)
    sides.push({ name: namesEnd ? `${name} (lower bound)` : name, terms, end: 'lower', limit: lower });
  if (upper)
    sides.push({ name: namesEnd ? `${name} (upper bound)` : name, terms, end: 'upper', limit: upper });
  return sides;
}

function boundsOf(variable: Variable, lower: Rational | undefined): Side[] {
  return sidesOf({ ...variable, lower, terms: new Map([[variable, ONE]]) }, true);
}

function addCuts(queue: EventQueue, coordinates: Coordinates, sides: readonly Side[]): void {
  for (const { name, terms, end, limit, isLinearity } of sides)
    queue.addSparse({ row: coordinates.rowOf(terms, end, limit), name, isLinearity });
}

const SHAPE = { representation: 'H', numberType: 'rational', isBare: true } as const;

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
  /** Those of the cuts that have been passed on. */
  private coordinates?: Coordinates;

  /** @param lower the bound that a variable has until it is given another */
  constructor(private readonly lower?: Rational) {}

  /** Variables become coordinates in the order in which they first appear. */
  variable(name: string, location: SourceLocation): Variable {
    let variable = this.variables.get(name);
    if (!variable) this.variables.set(name, (variable = { name, location, lower: this.lower }));
    return variable;
  }

  /**
   * In a file of cuts, passes on the constraints so far and forgets them. Variables that the other polyhedron does not
   * know stand for its coordinates in their order, so the cuts wait until all have appeared. Bare lines declare no order.
   */
  passCuts(queue: EventQueue, at: SourceLocation, { isBare = false } = {}): void {
    const { base } = queue.settings;
    if (!base || !holdsCuts(queue)) return;
    const own = this.coordinates ? [] : [...this.variables.values()];
    if (!this.coordinates && own.length === 0 && !isBare) return;
    const names = this.coordinates?.names ?? namesIn(base, own);
    if (names || isBare) this.emitCuts(queue, at, names ?? base.headings ?? variablesOf(base));
    else if (own.length >= base.width - 1) this.emitCuts(queue, at, this.namesBeside(base));
  }

  /** The rows are the constraints in their order, then the upper ends of ranges, then the bounds. */
  emit(queue: EventQueue, at: SourceLocation, naming: Naming = {}): void {
    const { base, partner } = queue.settings;
    const { space = base ?? partner, namesVariables = true, namesRows = true } = naming;
    const names = this.namesBeside(space);
    if (namesRows && holdsCuts(queue)) return this.emitWrittenBounds(queue, this.emitCuts(queue, at, names));
    const coordinates = new Coordinates(names, this.variables.values());
    const { width } = coordinates;
    const ofConstraints = this.constraints.map((constraint) => sidesOf(constraint));
    const sides = [
      ...ofConstraints.flatMap((both) => both.slice(0, 1)),
      ...ofConstraints.flatMap((both) => both.slice(1)),
      ...[...this.variables.values()].flatMap((variable) => boundsOf(variable, variable.lower)),
    ];
    const rows = sides.map(({ terms, end, limit }): SparseFractions => coordinates.rowOf(terms, end, limit));
    const linearity = new Set(sides.flatMap(({ isLinearity }, row) => (isLinearity ? row : [])));
    const rowNames = namesRows ? sides.map(({ name }) => name) : undefined;
    queue.begin(
      {
        ...SHAPE,
        ...{ width, rowCount: rows.length, linearity },
        names: { variables: namesVariables ? names : undefined, rows: rowNames },
      },
      at,
    );
    if (base) for (const row of rows) queue.addSparse({ row });
    else queue.add({ type: 'system', system: sparseSystem(new SparseTable(width, rows), linearity) });
    queue.end(this.objectiveOption(coordinates));
  }

  private namesBeside(space?: Space): readonly string[] {
    const own = [...this.variables.values()];
    return (space && namesIn(space, own)) ?? own.map(({ name }) => name);
  }

  /** The two ends of a range stand together, since nothing is kept for later. The first call settles the names. */
  private emitCuts(queue: EventQueue, at: SourceLocation, names: readonly string[]): Coordinates {
    if (!this.coordinates) {
      this.coordinates = new Coordinates(names, this.variables.values());
      queue.begin({ ...SHAPE, width: this.coordinates.width, namesRows: true }, at);
    }
    for (const constraint of this.constraints.splice(0))
      addCuts(queue, this.coordinates, sidesOf(constraint));
    return this.coordinates;
  }

  private emitWrittenBounds(queue: EventQueue, coordinates: Coordinates): void {
    const bounds: DefaultBound[] = [];
    for (const variable of this.variables.values()) {
      const { name, location, lower } = variable;
      const column = coordinates.columnOf(variable);
      if (lower === DEFAULT_LOWER) bounds.push({ name, location, column });
      addCuts(queue, coordinates, boundsOf(variable, lower === DEFAULT_LOWER ? undefined : lower));
    }
    queue.add({ type: 'defaults', width: coordinates.width, bounds });
    queue.end();
  }

  /** Both MPS and LP demand an objective, so one without terms says that there is none. */
  private objectiveOption(coordinates: Coordinates): OptionUse | undefined {
    const { objective } = this;
    const spec = objective && findOption(objective.sense);
    if (!spec || [...objective.terms.values()].every(({ numerator }) => numerator === 0n)) return undefined;
    const words = [objective.constant.toString(), ...coordinates.names.map(() => '0')];
    for (const [variable, value] of objective.terms) words[coordinates.columnOf(variable)] = value.toString();
    return { spec, location: objective.location, words };
  }
}

export const INTEGERS_IGNORED =
  'integer variables are taken as real ones, so this is the relaxation of the model';
