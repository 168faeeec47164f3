// What the writers of other programs' formats share.
import { RowTable } from '../algebra/numbers/row-table.js';
import type { Representation } from '../algebra/system.js';
import { InputError } from '../runtime/errors.js';
import { range } from '../runtime/steps.js';

export interface MatrixLayout {
  readonly representation: Representation;
  readonly width: number;
  readonly variables?: readonly string[];
  /** Whether the user has asked for decimals or a tolerance, so that a row need not be exact. */
  readonly mayRound?: boolean;
  /** For the formats that have comments. The first is the banner. */
  readonly comments: readonly string[];
}

export interface RowBatch {
  readonly rows: RowTable;
  /** Each row's numbers as a cdd file would print them. */
  readonly printed: () => string[][];
  readonly isLinearity: (index: number) => boolean;
  readonly names?: readonly string[];
  /** Further figures of each row, by their titles. */
  readonly figures?: ReadonlyMap<string, readonly string[]>;
}

/** A file is the head, the batches and the tail. */
export interface MatrixWriter {
  /** If so, the head is asked for last. */
  readonly countsRowsInHead?: boolean;
  head(): string | Uint8Array;
  batch(batch: RowBatch): string | Uint8Array;
  tail(): string | Uint8Array;
  /** After the tail: why the format's own programs would not read the file as this polyhedron. */
  warnings?(): string[];
}

export function variablesOf({
  variables,
  width,
}: Pick<MatrixLayout, 'variables' | 'width'>): readonly string[] {
  return variables ?? range(width - 1).map((j) => `x${j + 1}`);
}

export function negatedText(number: string): string {
  return number.startsWith('-') ? number.slice(1) : number === '0' ? number : `-${number}`;
}

/** As `x1 + 2 x2`; with nothing but zeros, the first variable stands with that coefficient. */
export function sumText(
  coefficients: readonly string[],
  variables: readonly string[],
  separator: string,
): string[] {
  const terms = coefficients.flatMap((coefficient, j) => {
    const size = coefficient.replace(/^-/, '');
    return size === '0'
      ? []
      : `${size === coefficient ? '+' : '-'} ${size === '1' ? '' : size + separator}${variables[j]}`;
  });
  if (variables.length === 0) throw new InputError('this format cannot hold an inequality without variables');
  if (terms.length === 0) return [`0${separator}${variables[0]}`];
  return terms.with(0, terms[0].replace(/^\+ /, '').replace(/^- /, '-'));
}
