// PANDA's symmetries, and the rows that its reduced sections stand for.
import { rankOf } from '../../algebra/linear/factorization.js';
import { type Vector, dot, largestOf, negate, primitive } from '../../algebra/linear/vectors.js';
import { roughBitLength } from '../../algebra/numbers/integers.js';
import { overCommonDenominator } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { Representation } from '../../algebra/system.js';
import type { StatedMap } from '../../conversion/symmetry/subgroup.js';
import { InputError, type LineLocation, type SourceLocation, counted, quote } from '../../runtime/errors.js';
import { range } from '../../runtime/steps.js';
import { toRational } from '../models/coefficients.js';
import { ONE, ZERO } from '../models/model.js';
import { splitWords } from '../words.js';
import { forEachTerm } from './porta-terms.js';

/** A group that is not finite has endless orbits, whose rows grow in number or in length. */
const MOST_ENTRIES_IN_IMAGES = 2 ** 24;
const MOST_ADDED_BITS = 256;
/** A translation adds one image at a time. A row of a finite orbit is far fewer maps away than this times its width. */
const MOST_STEPS_PER_COLUMN = 1000;

/** A line has, for each variable, the affine expression that it goes to. */
export function parseMap(
  text: string,
  location: LineLocation,
  variables: readonly string[],
  representation: Representation,
): StatedMap & { readonly location: SourceLocation } {
  const expressions = splitWords(text);
  const width = variables.length + 1;
  if (expressions.length !== variables.length)
    throw new InputError(
      `a map needs ${counted(variables.length, 'expression')}, each without blanks, and this one has ${expressions.length}`,
      location,
    );
  const entries = range(width * width).map((at) => (at === 0 ? ONE : ZERO));
  expressions.forEach((expression, place) =>
    forEachTerm(expression, location.file, location.line, (value, name) => {
      const column = name === undefined ? 0 : variables.indexOf(name) + 1;
      if (name !== undefined && column === 0) throw unknownVariable(name, variables, location);
      // An inequality is a function of the point, so the transpose acts on it.
      const at = representation === 'V' ? (place + 1) * width + column : column * width + place + 1;
      entries[at] = entries[at].add(toRational(value));
    }),
  );
  const { integers } = overCommonDenominator(entries);
  const matrix = range(width).map((row) => integers.slice(row * width, (row + 1) * width));
  if (rankOf(RowTable.of(width, matrix)) < width)
    throw new InputError('this map has no inverse, so it is no symmetry', location);
  return { of: 'space', matrix, location };
}

export function unknownVariable(name: string, variables: readonly string[], at: SourceLocation): InputError {
  return new InputError(`${quote(name)} is not one of the ${counted(variables.length, 'variable')}`, at);
}

export interface ReducedRow {
  readonly row: Vector;
  readonly isEquation: boolean;
  readonly location: SourceLocation;
}

/** The rows with all their images, each once and in coprime integers. */
export function withImages(reduced: readonly ReducedRow[], maps: readonly StatedMap[]): ReducedRow[] {
  const all: ReducedRow[] = [];
  const seen = new Set<string>();
  for (const { row: first, isEquation, location } of reduced) {
    const mostBits = roughBitLength(largestOf(first)) + MOST_ADDED_BITS;
    let steps = 0;
    const add = (vector: Vector): void => {
      const row = primitive(vector);
      if (seen.has(`${isEquation} ${row.join()}`) || (isEquation && seen.has(`true ${negate(row).join()}`)))
        return;
      seen.add(`${isEquation} ${row.join()}`);
      all.push({ row, isEquation, location });
      if (
        all.length * row.length > MOST_ENTRIES_IN_IMAGES ||
        roughBitLength(largestOf(row)) > mostBits ||
        steps > MOST_STEPS_PER_COLUMN * row.length
      )
        throw new InputError('this row has too many images; do the maps generate a finite group?', location);
    };
    let next = all.length;
    for (add(first); next < all.length; steps++)
      for (const end = all.length; next < end; next++)
        for (const { matrix } of maps) add(matrix.map((factors) => dot(factors, all[next].row)));
  }
  return all;
}
