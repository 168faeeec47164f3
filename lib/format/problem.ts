import { describeAt } from '../errors.js';
import type { Rational } from '../numbers/rational.js';
import { hasOnlyWholeNumbers, roundingOf } from '../numbers/rounding.js';
import { RowTable } from '../numbers/row-table.js';
import type { Warning } from '../steps.js';
import type { System } from '../system.js';
import type { Header, NumberType } from './header-reader.js';
import { type Options, resolveOptions } from './options.js';
import { type ParseSettings, PolyhedraParser, type ReadEvent } from './polyhedra-parser.js';

/** A whole file: a polyhedron and what to do with it. */
export interface Problem {
  readonly file: string;
  readonly system: System;
  readonly numberType: NumberType | 'table';
  readonly options: Options;
}

/** Gathers a file's events. The options stand last, so no job can start before the end. */
export class ProblemBuilder {
  private header?: Header;
  private blocks: RowTable[] = [];

  /** Returns the problem with the last event. */
  add(event: ReadEvent): Problem | undefined {
    if (event.type === 'header') [this.header, this.blocks] = [event.header, []];
    else if (event.type === 'rows') this.blocks.push(event.rows);
    if (event.type !== 'end' || !this.header) return undefined;
    const { file, numberType, linearity, width } = this.header;
    const rows = RowTable.joined(width, this.blocks);
    const system = { representation: event.representation, rows, linearity };
    return {
      file,
      system,
      numberType: this.header.isBare ? 'table' : numberType,
      options: resolveOptions(event.options, system),
    };
  }
}

export function parseProblem(text: string, file: string, settings?: ParseSettings): Problem {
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
  { numberType, options }: Problem,
  { exact, tolerance }: ArithmeticChoice,
  byDefault = true,
): number | undefined {
  const isAsked = options.inForce.has('zero_tolerance');
  const follows = numberType === 'real' ? isAsked || byDefault : numberType === 'table' && isAsked;
  return (tolerance ?? (follows && !exact ? options.zeroTolerance : 0)) || undefined;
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
