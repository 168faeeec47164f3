import { DEFAULT_STYLE, DEFAULT_TOLERANCE } from '../../algebra/numbers/decimals.js';
import { parseNumber, parseWhole } from '../../algebra/numbers/number-token.js';
import type { Rational } from '../../algebra/numbers/rational.js';
import type { Ordering } from '../../algebra/sets/ordering.js';
import { storedRows } from '../../algebra/sparse-system.js';
import type { System } from '../../algebra/system.js';
import type { MethodName } from '../../lp/solution.js';
import { InputError, type SourceLocation, counted, quote } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import type { OptionUse } from './option-reader.js';
import type { ArgumentKind, GroupMember, OptionName } from './option-table.js';

export type JobName = 'convert' | GroupMember<'job'>;

/** The options in force, checked against the rows. Row numbers count from 0, and columns from 1. */
export interface Options {
  /** The names of the options in force. For those that take no numbers, this is all that there is to know. */
  readonly inForce: ReadonlySet<OptionName>;
  /** Where and how a file or a flag stated them, for messages and copies of the input. The library states none. */
  readonly written: ReadonlyMap<OptionName, OptionUse>;
  readonly job: JobName;
  readonly jobLocation?: SourceLocation;
  readonly objective: readonly Rational[];
  readonly projectionColumns: readonly number[];
  readonly tightRows: readonly number[];
  readonly strictRows: readonly number[];
  readonly ordering?: Ordering;
  readonly method: MethodName;
  readonly zeroTolerance: number;
  readonly outputDigits: number;
}

export const DEFAULT_OPTIONS: Options = {
  inForce: new Set(),
  written: new Map(),
  job: 'convert',
  objective: [],
  projectionColumns: [],
  tightRows: [],
  strictRows: [],
  method: 'dual-simplex',
  zeroTolerance: DEFAULT_TOLERANCE,
  outputDigits: DEFAULT_STYLE.digits,
};

function fail({ spec, location }: OptionUse, reason: string): never {
  throw new InputError(`${spec.name} ${reason}`, location);
}

function failForWantOf(use: OptionUse, needed: string): never {
  fail(use, `needs ${needed}${use.words.length > 0 ? `, not ${quote(use.words.join(' '))}` : ''}`);
}

function readWhole(use: OptionUse, what: string, most: number): number {
  const value = use.words.length === 1 ? parseWhole(use.words[0]) : undefined;
  if (value !== undefined && value >= 1 && value <= most) return value;
  failForWantOf(use, `${what}: one whole number from 1 to ${most}`);
}

function readTolerance(use: OptionUse): number {
  const value = use.words.length === 1 ? parseNumber(use.words[0], use.location).toNumber() : NaN;
  if (value >= 0 && value < 1) return value;
  failForWantOf(use, 'one number that is at least 0 and below 1');
}

function readObjective(use: OptionUse, width: number): Rational[] {
  if (use.words.length !== width) {
    fail(
      use,
      `needs an objective of ${counted(width, 'number')}, the constant and one for each variable, but has ${use.words.length}`,
    );
  }
  return use.words.map((word) => parseNumber(word, use.location));
}

function readIndices(use: OptionUse, noun: string, most: number): number[] {
  const [count, ...indices] = use.words.map(
    (word) => parseWhole(word) ?? fail(use, `needs whole numbers, not ${quote(word)}`),
  );
  if (count === undefined) fail(use, `needs a count and then that many ${noun} numbers`);
  if (count !== indices.length) fail(use, `announces ${counted(count, noun)} but lists ${indices.length}`);
  const outside = indices.find((index) => index < 1 || index > most);
  if (outside !== undefined)
    fail(use, `names ${noun} ${outside}, which is out of range: the ${noun}s are 1 to ${most}`);
  return [...new Set(indices)].sort((first, second) => first - second);
}

/** Checks every use, then lets the last of each group win. */
export function resolveOptions(written: readonly OptionUse[], system: System): Options {
  const { width, count } = storedRows(system);
  const read = {
    seed: (use) => readWhole(use, 'a seed', LIMITS.seed),
    digits: (use) => readWhole(use, 'a count of digits', LIMITS.outputDigits),
    tolerance: readTolerance,
    objective: (use) => readObjective(use, width),
    rows: (use) => readIndices(use, 'row', count).map((row) => row - 1),
    columns: (use) => readIndices(use, 'variable', width - 1),
  } satisfies Record<ArgumentKind, (use: OptionUse) => unknown>;

  const winners = new Map<string, OptionUse>();
  for (const use of written) winners.set(use.spec.group ?? use.spec.name, use);
  for (const use of winners.values()) {
    const { only } = use.spec;
    if (only && only !== system.representation)
      fail(
        use,
        `is for ${only}-representations only, and this is ${only === 'H' ? 'a V' : 'an H'}-representation`,
      );
  }
  for (const use of written) if (use.spec.argument) read[use.spec.argument](use);

  const valueOf = <Value>(group: string, reader: (use: OptionUse) => Value): Value | undefined => {
    const use = winners.get(group);
    return use && reader(use);
  };
  const readOrdering = (use: OptionUse): Ordering | undefined => {
    const rule = use.spec.name as GroupMember<'ordering'>;
    return rule === 'lineshell' ? undefined : rule === 'random' ? { rule, seed: read.seed(use) } : { rule };
  };
  const job = winners.get('job');
  if (job?.spec.name === 'preprojection' && count >= LIMITS.columns) {
    fail(
      job,
      `gives a column for each row, and ${count} are past the limit of ${LIMITS.columns}; "cddstream project" has no such limit`,
    );
  }
  const byName = new Map([...winners.values()].map((use) => [use.spec.name, use]));
  return {
    inForce: new Set(byName.keys()),
    written: byName,
    job: (job?.spec.name ?? DEFAULT_OPTIONS.job) as JobName,
    jobLocation: job?.location,
    objective: job?.spec.argument === 'objective' ? read.objective(job) : [],
    projectionColumns: job?.spec.argument === 'columns' ? read.columns(job) : [],
    tightRows: valueOf('partial_enumeration', read.rows) ?? [],
    strictRows: valueOf('strict_inequality', read.rows) ?? [],
    ordering: valueOf('ordering', readOrdering),
    method: (winners.get('method')?.spec.name ?? DEFAULT_OPTIONS.method) as MethodName,
    zeroTolerance: valueOf('zero_tolerance', read.tolerance) ?? DEFAULT_TOLERANCE,
    outputDigits: valueOf('output_digits', read.digits) ?? DEFAULT_STYLE.digits,
  };
}

export function isLinearProgram(job: JobName): job is 'maximize' | 'minimize' | 'find_interior' {
  return job === 'maximize' || job === 'minimize' || job === 'find_interior';
}

export function isExternalCheck(job: JobName): boolean {
  return job === 'facet_listing_external' || job === 'vertex_listing_external';
}
