import { DEFAULT_TOLERANCE } from '../algebra/numbers/decimals.js';
import type { Rational } from '../algebra/numbers/rational.js';
import { hasOnlyWholeNumbers, remotenessOf, roundingOf } from '../algebra/numbers/rounding.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import { storedRows } from '../algebra/sparse-system.js';
import type { System } from '../algebra/system.js';
import { describeAt } from '../runtime/errors.js';
import type { Warning } from '../runtime/steps.js';
import type { Header, Names, NumberType } from './cdd/header-reader.js';
import { type Options, resolveOptions } from './cdd/options.js';
import { PolyhedraParser } from './cdd/polyhedra-parser.js';
import type { Extras, ParseSettings, ReadEvent } from './reading.js';

/** A whole file: a polyhedron and what to do with it. */
export interface Problem extends Extras {
  readonly file: string;
  readonly system: System;
  readonly numberType: NumberType | 'table';
  readonly options: Options;
  readonly names?: Names;
  /** What the header of a table calls the coordinates. */
  readonly headings?: readonly string[];
  /** Where inner points were left out of the system: how many rows the file has, and where each of the others stands. */
  readonly sieve?: { readonly rowCount: number; placeOf(kept: number): number };
  /** In place of the usual one, where the file stores few digits. */
  readonly defaultTolerance?: number;
}

/** A plane through rounded points misses its other points by several times their rounding. */
const NOISE_GROWTH = 8;
const WIDEST_DEFAULT_TOLERANCE = 0.01;

/** With two significant digits, since results print it. */
function toleranceForNoise(noise: number, { representation, rows }: System): number {
  const wanted = NOISE_GROWTH * noise * (representation === 'V' ? remotenessOf(rows) : 1);
  return Math.min(WIDEST_DEFAULT_TOLERANCE, Math.max(DEFAULT_TOLERANCE, Number(wanted.toPrecision(2))));
}

/** Gathers a file's events. The options stand last, so no job can start before the end. */
export class ProblemBuilder {
  private header?: Header;
  private blocks: RowTable[] = [];
  private system?: System;
  private readonly rowNames: (readonly string[])[] = [];

  /** Returns the problem with the last event. */
  add(event: ReadEvent): Problem | undefined {
    if (event.type === 'header') [this.header, this.blocks] = [event.header, []];
    else if (event.type === 'rows') this.blocks.push(event.rows);
    else if (event.type === 'system') this.system = event.system;
    if (event.type === 'rows' && event.names) this.rowNames.push(event.names);
    if (event.type !== 'end' || !this.header) return undefined;
    const { file, numberType, linearity, width, namesRows, headings, noiseOf } = this.header;
    const names = namesRows ? { ...this.header.names, rows: this.rowNames.flat() } : this.header.names;
    const { representation, extras, options } = event;
    const { objective } = extras;
    const system = this.system ?? { representation, rows: RowTable.joined(width, this.blocks), linearity };
    return {
      file,
      system,
      numberType: this.header.isBare ? 'table' : numberType,
      options: resolveOptions(objective ? [objective, ...options] : options, system),
      ...(names && { names }),
      ...(headings && { headings }),
      ...extras,
      ...(noiseOf && { defaultTolerance: toleranceForNoise(noiseOf(system.rows), system) }),
    };
  }
}

/** The problem for a run that is about a conversion. A model's objective gives way to that, and a job that the user wrote does not. */
export function withoutModelObjective<Read extends Problem>(problem: Read): Read {
  const { objective, options, system } = problem;
  if (!objective) return problem;
  const others = [...options.written.values()].filter((use) => use !== objective);
  return { ...problem, options: resolveOptions(others, system) };
}

/** What the rows of an external file must match. */
export function baseOf({
  system,
  names,
  headings,
}: Pick<Problem, 'system' | 'names' | 'headings'>): NonNullable<ParseSettings['base']> {
  return {
    representation: system.representation,
    width: storedRows(system).width,
    variables: names?.variables,
    headings,
  };
}

export function parseProblem(text: string, file: string, settings: ParseSettings = {}): Problem {
  const parser = new PolyhedraParser(file, settings);
  for (const line of text.replace(/(?:\r\n?|\n)$/, '').split(/\r\n?|\n/)) parser.push(line);
  parser.finish();
  const builder = new ProblemBuilder();
  return parser.drain().flatMap((event) => builder.add(event) ?? [])[0];
}

/** How the user wants decimals taken, apart from what the file says. */
export interface ArithmeticChoice {
  /** Takes decimals as exact fractions. */
  readonly exact?: boolean;
  /** In place of the file's `zero_tolerance`, and whatever its number type. */
  readonly tolerance?: number;
}

/** Undefined for an exact computation. `byDefault` says whether a `real` file has a tolerance without asking for one. */
export function toleranceOf(
  { numberType, options, defaultTolerance = options.zeroTolerance }: Problem,
  { exact, tolerance }: ArithmeticChoice,
  byDefault = true,
): number | undefined {
  const isAsked = options.inForce.has('zero_tolerance');
  const follows = numberType === 'real' ? isAsked || byDefault : numberType === 'table' && isAsked;
  const own = isAsked ? options.zeroTolerance : defaultTolerance;
  return (tolerance ?? (follows && !exact ? own : 0)) || undefined;
}

/** Whole numbers carry no noise, so a file that has no others is exact unless the user has set a tolerance. */
export function isExactByItsNumbers({ options, system }: Problem, { tolerance }: ArithmeticChoice): boolean {
  const isWhole = ({ denominator }: Rational): boolean => denominator === 1n;
  return (
    tolerance === undefined &&
    !options.inForce.has('zero_tolerance') &&
    options.objective.every(isWhole) &&
    hasOnlyWholeNumbers(system.rows)
  );
}

/** The warning for a `zero_tolerance` that is not obeyed. */
export function ignoredTolerance(problem: Problem, choice: ArithmeticChoice): Warning[] {
  const use = problem.options.written.get('zero_tolerance');
  if (
    !use ||
    problem.options.zeroTolerance === 0 ||
    choice.tolerance !== undefined ||
    toleranceOf(problem, choice)
  )
    return [];
  const reason = choice.exact
    ? 'the run is exact'
    : `the numbers are ${problem.numberType}; declare them real, or give --tolerance`;
  return [
    { type: 'warning', message: describeAt(use.location, `zero_tolerance is ignored, since ${reason}`) },
  ];
}

/** Whether the numbers may have come from floating point. */
export function hasDecimals({ numberType, system }: Problem): boolean {
  return (numberType === 'real' || numberType === 'table') && roundingOf(system.rows) > 0;
}
