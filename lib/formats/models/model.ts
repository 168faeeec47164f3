// A linear model with names, as MPS, LP and PORTA files state one, and its rows as inequalities.
import { Rational } from '../../algebra/numbers/rational.js';
import { RowTable, type SparseFractions } from '../../algebra/numbers/row-table.js';
import type { Sense } from '../../algebra/program.js';
import { SparseTable, sparseSystem } from '../../algebra/sparse-system.js';
import type { StatedGenerator } from '../../conversion/symmetry/subgroup.js';
import type { SourceLocation } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import type { OptionUse } from '../cdd/option-reader.js';
import { findOption } from '../cdd/option-table.js';
import type { EventQueue } from '../event-queue.js';
import { variablesOf } from '../matrix-writer.js';
import type { DefaultBound, Space } from '../reading.js';
import { parseCoefficient, toRational } from './coefficients.js';
import { Coordinates, type Side, namesIn } from './model-rows.js';
import { type ObjectiveSide, SolverReadings } from './solver-readings.js';
import { NO_TERM, type Sum, TermStore } from './term-store.js';

export const ZERO = new Rational(0n);
export const ONE = new Rational(1n);
/** The bound of 0 that MPS and LP give a variable. It is an object of its own, which tells it from a written 0. */
export const DEFAULT_LOWER = new Rational(0n);

/** A missing end is infinite. */
export interface Interval {
  lower?: Rational;
  upper?: Rational;
}

export interface Variable extends Interval {
  readonly name: string;
  /** Its place among the variables, in the order in which they first appear. */
  readonly number: number;
  /** Where it first appears. */
  readonly location: SourceLocation;
}

export interface Constraint extends Interval, Sum {
  readonly name: string;
}

export function emptyConstraint(name: string, lower?: Rational, upper?: Rational): Constraint {
  return { name, lastTerm: NO_TERM, lower, upper };
}

/** Solvers write infinity as a word, as a power of ten from 1e30, or as the largest double. Any other number means itself. */
const INFINITE = /^[-+]?(?:inf(?:inity)?|1(?:\.0*)?e\+?0*(?:[3-9]\d|[1-9]\d\d)|1\.797\d*e\+?308)$/i;

/** A number, or the sign of an infinite one. */
export type Limit = Rational | 1 | -1;

export function parseLimit(word: string, file: string, line: number): Limit {
  if (INFINITE.test(word)) return word.startsWith('-') ? -1 : 1;
  return toRational(parseCoefficient(word, file, line));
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

/** The lower end comes first. */
function sidesOf(sum: Constraint, isBound = false): Side[] {
  const { name, lower, upper } = sum;
  if (lower && upper && lower.compare(upper) === 0)
    return [{ name: isBound ? `${name} (fixed)` : name, sum, end: 'upper', limit: upper, isLinearity: true }];
  const namesEnd = isBound || (lower && upper);
  const sideAt = (end: keyof Interval, limit: Rational): Side => ({
    name: namesEnd ? `${name} (${end} bound)` : name,
    sum,
    end,
    limit,
    isLinearity: false,
  });
  if (!lower) return upper ? [sideAt('upper', upper)] : [];
  return upper ? [sideAt('lower', lower), sideAt('upper', upper)] : [sideAt('lower', lower)];
}

const SHAPE = { representation: 'H', numberType: 'rational', isBare: true } as const;

/** What a sparse row takes in memory, counted in the cells of a dense one. */
const CELLS_PER_SPARSE_ROW = 16;
const CELLS_PER_SPARSE_TERM = 3;

/** For a format whose rows have no names, and whose variables are declared. */
interface Declaration {
  /** All the variables, in their order. */
  readonly variables: readonly string[];
  /** If not, they are coordinates, whatever the other polyhedron calls them. */
  readonly areNamed: boolean;
  readonly symmetries?: readonly StatedGenerator[];
}

export class Model {
  readonly variables = new Map<string, Variable>();
  readonly terms = new TermStore();
  readonly constraints: Constraint[] = [];
  objective?: {
    readonly sense: Sense;
    readonly sum: Sum;
    readonly constant: Rational;
    readonly location: SourceLocation;
    readonly side?: ObjectiveSide;
  };
  private readonly byNumber: Variable[] = [];
  /** Those of the cuts that have been passed on. */
  private coordinates?: Coordinates;

  /** @param lower the bound that a variable has until it is given another */
  constructor(private readonly lower?: Rational) {}

  /** Variables become coordinates in the order in which they first appear. */
  variable(name: string, location: SourceLocation): Variable {
    let variable = this.variables.get(name);
    if (variable) return variable;
    variable = { name, number: this.byNumber.length, location, lower: this.lower, upper: undefined };
    this.variables.set(name, variable);
    this.byNumber.push(variable);
    return variable;
  }

  /**
   * In a file of cuts, passes on the constraints so far and forgets them. Variables that the other polyhedron does not
   * know stand for its coordinates in their order, so the cuts wait until all have appeared. Bare lines declare no order.
   */
  passCuts(queue: EventQueue, at: SourceLocation, { isBare = false } = {}): void {
    const { base } = queue.settings;
    if (!base || !holdsCuts(queue)) return;
    const own = this.byNumber;
    if (!this.coordinates && own.length === 0 && !isBare) return;
    const names = this.coordinates?.names ?? namesIn(base, own);
    if (names || isBare) this.emitCuts(queue, at, names ?? base.headings ?? variablesOf(base));
    else if (own.length >= base.width - 1) this.emitCuts(queue, at, this.namesBeside(base));
  }

  emit(queue: EventQueue, at: SourceLocation, declaration?: Declaration): void {
    const { base, partner } = queue.settings;
    for (const name of declaration?.variables ?? []) this.variable(name, at);
    const names =
      declaration?.areNamed === false
        ? declaration.variables
        : this.namesBeside(base ?? partner, declaration?.variables);
    if (!declaration && holdsCuts(queue))
      return this.emitWrittenBounds(queue, this.emitCuts(queue, at, names));
    const coordinates = new Coordinates(names, this.byNumber, this.terms);
    const { width } = coordinates;
    const mostRows = this.constraints.length + this.byNumber.length;
    const isDense =
      !base &&
      width <= LIMITS.columns &&
      (width - CELLS_PER_SPARSE_ROW) * mostRows <= CELLS_PER_SPARSE_TERM * this.terms.count;
    const dense = isDense ? new RowTable(width, mostRows + this.byNumber.length) : undefined;
    const sparse: SparseFractions[] = [];
    const linearity = new Set<number>();
    const rowNames: string[] = [];
    const readings = new SolverReadings(at.file, this.objective?.side);
    let rowCount = 0;
    this.forEachSide((side) => {
      if (dense) coordinates.appendTo(dense, side);
      else sparse.push(coordinates.rowOf(side));
      if (side.isLinearity) linearity.add(rowCount);
      if (!declaration) {
        rowNames.push(side.name);
        readings.see(side, rowCount);
      }
      rowCount++;
    });
    const variables = declaration?.areNamed === false ? undefined : names;
    const rows = declaration ? undefined : rowNames;
    queue.begin({ ...SHAPE, width, rowCount, linearity, names: { variables, rows } }, at);
    if (base) for (const row of sparse) queue.addSparse({ row });
    else if (dense) queue.add({ type: 'system', system: { representation: 'H', rows: dense, linearity } });
    else queue.add({ type: 'system', system: sparseSystem(new SparseTable(width, sparse), linearity) });
    for (const warning of readings.warnings()) queue.add(warning);
    queue.end({
      objective: this.objectiveOption(coordinates),
      remarks: readings.remarks(),
      symmetries: declaration?.symmetries,
    });
  }

  /** The rows are the constraints in their order, then the upper ends of ranges, then the bounds. */
  private forEachSide(visit: (side: Side) => void): void {
    const upperEnds: Side[] = [];
    // Each constraint leaves the list, so that its memory is free for the rows.
    this.constraints.reverse();
    for (let constraint = this.constraints.pop(); constraint; constraint = this.constraints.pop()) {
      const sides = sidesOf(constraint);
      if (sides.length > 0) visit(sides[0]);
      if (sides.length > 1) upperEnds.push(sides[1]);
    }
    upperEnds.forEach(visit);
    for (const variable of this.byNumber) this.boundsOf(variable, variable.lower).forEach(visit);
  }

  private boundsOf({ name, number, upper }: Variable, lower: Rational | undefined): Side[] {
    const bounds = emptyConstraint(name, lower, upper);
    this.terms.add(bounds, number, 1);
    return sidesOf(bounds, true);
  }

  private namesBeside(space?: Space, own: readonly string[] = [...this.variables.keys()]): readonly string[] {
    return (space && namesIn(space, this.byNumber)) ?? own;
  }

  /** The two ends of a range stand together, since nothing is kept for later. The first call settles the names. */
  private emitCuts(queue: EventQueue, at: SourceLocation, names: readonly string[]): Coordinates {
    if (!this.coordinates) {
      this.coordinates = new Coordinates(names, this.byNumber, this.terms);
      queue.begin({ ...SHAPE, width: this.coordinates.width, namesRows: true }, at);
    }
    for (const constraint of this.constraints.splice(0))
      addCuts(queue, this.coordinates, sidesOf(constraint));
    this.terms.clear();
    return this.coordinates;
  }

  private emitWrittenBounds(queue: EventQueue, coordinates: Coordinates): void {
    const bounds: DefaultBound[] = [];
    for (const variable of this.byNumber) {
      const { name, number, location, lower } = variable;
      const column = coordinates.columnOf(number);
      if (lower === DEFAULT_LOWER) bounds.push({ name, location, column });
      addCuts(queue, coordinates, this.boundsOf(variable, lower === DEFAULT_LOWER ? undefined : lower));
    }
    queue.add({ type: 'defaults', width: coordinates.width, bounds });
    queue.end();
  }

  /** Both MPS and LP demand an objective, so one without terms says that there is none. */
  private objectiveOption(coordinates: Coordinates): OptionUse | undefined {
    const { objective } = this;
    const spec = objective && findOption(objective.sense);
    if (!spec) return undefined;
    const terms = this.terms.collect(objective.sum);
    if ([...terms.values()].every(({ numerator }) => numerator === 0n)) return undefined;
    const words = [objective.constant.toString(), ...coordinates.names.map(() => '0')];
    for (const [variable, value] of terms) words[coordinates.columnOf(variable)] = value.toString();
    return { spec, location: objective.location, words };
  }
}

function addCuts(queue: EventQueue, coordinates: Coordinates, sides: readonly Side[]): void {
  for (const side of sides)
    queue.addSparse({ row: coordinates.rowOf(side), name: side.name, isLinearity: side.isLinearity });
}

export const INTEGERS_IGNORED =
  'integer variables are taken as real ones, so this is the relaxation of the model';
