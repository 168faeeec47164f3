// Polyhedra as the plain objects that programs pass in and get back.
import { parseNumber } from '../algebra/numbers/number-token.js';
import { Rational } from '../algebra/numbers/rational.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import type { Representation, System } from '../algebra/system.js';
import { variablesOf } from '../formats/matrix-writer.js';
import type { Space } from '../formats/reading.js';
import { nearSpelling } from '../formats/spelling.js';
import { DimensionError, InputError, quote } from '../runtime/errors.js';
import { type Warning, range } from '../runtime/steps.js';

/** A string is an integer, a decimal or a fraction such as `'-1/3'`. A number is the decimal that it prints as: 0.1 is 1/10. */
export type Numeric = number | bigint | string | Rational;

/** An array of numbers, or a typed array. */
export type Entries = ArrayLike<Numeric> & Iterable<Numeric>;

/** A description going in, whose rows may also be typed arrays. */
export type Loose<Description> = {
  readonly [Key in keyof Description]: Key extends 'dimension' ? number : readonly Entries[];
};

/** The setting that makes a call tolerant of noise. */
export interface ToleranceOptions {
  /** A distance may count as zero below this part of both the polyhedron's size and the coordinates there, such as 1e-6. Without it, or with 0, all is exact. */
  readonly tolerance?: number;
  /** For a method of `Polyhedron` or a stream of plain values: is told when an answer is in doubt. By default that goes to `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** @internal */
export function toleranceIn(options?: ToleranceOptions): number | undefined {
  const tolerance = options?.tolerance;
  if (tolerance === undefined || (typeof tolerance === 'number' && tolerance >= 0 && tolerance < 1))
    return tolerance;
  throw new InputError('the tolerance must be a number that is at least 0 and below 1');
}

/** @internal */
export function warnerOf(options?: ToleranceOptions): (warning: Warning) => void {
  // eslint-disable-next-line no-console -- a doubt must not pass in silence
  return ({ message }) => (options?.onWarning ?? console.warn)(message);
}

/** @internal */
export function isEntries(value: unknown): value is Entries {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** Each row `[b, a1, ..., ad]` says that b + a1 x1 + ... + ad xd is at least 0, or for an equation is 0. */
export interface Inequalities<Entry = Numeric> {
  readonly inequalities?: readonly (readonly Entry[])[];
  readonly equations?: readonly (readonly Entry[])[];
  /** Of the space. It is needed only where there is no row. */
  readonly dimension?: number;
}

/** The hull of the points, plus the cone of the rays, plus the span of the lines. Without points, rays and lines start at the origin. */
export interface Generators<Entry = Numeric> {
  readonly points?: readonly (readonly Entry[])[];
  readonly rays?: readonly (readonly Entry[])[];
  readonly lines?: readonly (readonly Entry[])[];
  /** Of the space. It is needed only where there is no generator. */
  readonly dimension?: number;
}

/** Each list of a description, with the entry that its rows get in front. The last holds the linearities. */
const LISTS = {
  H: { inequalities: [], equations: [] },
  V: { points: [1n], rays: [0n], lines: [0n] },
} as const;

function toRational(value: Numeric): Rational {
  if (value instanceof Rational) return value;
  if (typeof value === 'bigint') return new Rational(value);
  if (typeof value === 'number' && Number.isInteger(value)) return new Rational(BigInt(value));
  if (typeof value === 'number' || typeof value === 'string') return parseNumber(String(value).trim());
  throw new InputError(`${quote(String(value))} is not a number, a bigint or a string`);
}

export function toRationals(entries: Entries, length: number, name: string): Rational[] {
  if (!isEntries(entries)) throw new InputError(`${name} must be an array`);
  if (entries.length !== length)
    throw new DimensionError(`${name} has ${entries.length} entries where ${length} are needed`);
  try {
    return Array.from(entries, toRational);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.reason}`) : error;
  }
}

/** Rows of one length. */
export function toRationalRows(rows: readonly Entries[], name: string): Rational[][] {
  if (!isEntries(rows)) throw new InputError(`${name} must be an array of rows`);
  return rows.map((row, index) => toRationals(row, rows[0]?.length, `${name}[${index}]`));
}

function columnNamed(name: string, names: readonly string[]): number {
  const place = names.indexOf(name);
  if (place !== names.lastIndexOf(name))
    throw new InputError(`two variables are named ${quote(name)}; choose by number`);
  if (place >= 0) return place + 1;
  const lowerCase = names.map((other) => other.toLowerCase());
  const near = names.length > 0 ? nearSpelling(name, lowerCase) : undefined;
  const hint = near
    ? `did you mean ${quote(names[lowerCase.indexOf(near)])}?`
    : `the variables are ${quote(names.join(', '))}`;
  throw new InputError(`there is no variable ${quote(name)}; ${hint}`);
}

/** @internal Coordinates, given by name or by number from 1, as numbers. They have names if the space or the choice has any. */
export function chooseCoordinates(
  coordinates: readonly (number | string)[],
  space: Space,
): { columns: number[]; variables?: string[] } {
  if (!isEntries(coordinates)) throw new InputError('the coordinates must be an array');
  const names = variablesOf(space);
  const columns = Array.from(coordinates, (own) => (typeof own === 'string' ? columnNamed(own, names) : own));
  const isNamed = space.variables !== undefined || coordinates.some((own) => typeof own === 'string');
  return { columns, variables: isNamed ? columns.map((column) => names[column - 1]) : undefined };
}

export function toSystem(
  representation: Representation,
  description: Loose<Inequalities> | Loose<Generators>,
): System {
  const shape: Readonly<Record<string, readonly bigint[]>> = LISTS[representation];
  const names = Object.keys(shape);
  const given = description as Record<string, readonly Entries[] | undefined>;
  const isObject = typeof description === 'object' && description !== null;
  const unknownKey =
    isObject &&
    Object.keys(given).find(
      (key) => key !== 'dimension' && !(key in shape && Array.isArray(given[key] ?? [])),
    );
  if (!isObject || unknownKey)
    throw new InputError(
      `expected an object with the arrays ${names.join(', ')}${unknownKey ? `, but found ${quote(unknownKey)}` : ''}`,
    );
  const firstRow = names.map((name) => given[name]?.[0]).find((row) => row !== undefined);
  const width =
    description.dimension === undefined
      ? (firstRow?.length ?? NaN) + Number(representation === 'V')
      : description.dimension + 1;
  if (!Number.isInteger(width) || width < 1)
    throw new DimensionError('the dimension is not known: give a row, or `dimension` as a whole number');
  const rows = new RowTable(width);
  for (const name of names) {
    const lead = shape[name].map((entry) => new Rational(entry));
    for (const [index, row] of (given[name] ?? []).entries())
      rows.appendRationals([...lead, ...toRationals(row, width - lead.length, `${name}[${index}]`)]);
  }
  const linearCount = given[names[names.length - 1]]?.length ?? 0;
  return {
    representation,
    rows,
    linearity: new Set(range(linearCount).map((place) => rows.count - linearCount + place)),
  };
}

/** A description coming out: each list is there, and belongs to the caller. */
type Lists<Name extends string> = Record<Name, Rational[][]> & { dimension: number };

export function toInequalityLists({ rows, linearity }: System): Lists<'inequalities' | 'equations'> {
  const listed = (isLinear: boolean): Rational[][] =>
    range(rows.count).flatMap((row) => (linearity.has(row) === isLinear ? [rows.rationals(row)] : []));
  return { inequalities: listed(false), equations: listed(true), dimension: rows.width - 1 };
}

export function toGeneratorLists(system: System): Lists<'points' | 'rays' | 'lines'> {
  const { inequalities: ordinary, equations: linear, dimension } = toInequalityLists(system);
  return {
    points: ordinary
      .filter(([scale]) => scale.numerator > 0n)
      .map(([scale, ...entries]) => entries.map((entry) => entry.divide(scale))),
    rays: ordinary.filter(([scale]) => scale.numerator === 0n).map((row) => row.slice(1)),
    lines: linear.map((row) => row.slice(1)),
    dimension,
  };
}
