// Permutations in the cycle notation of GAP, and the comments of a list of orbits.
import type { Symmetry } from '../../conversion/symmetry/description.js';
import { cyclesOf } from '../../conversion/symmetry/permutations.js';
import type { StatedGenerator } from '../../conversion/symmetry/subgroup.js';
import { InputError, type SourceLocation, quote } from '../../runtime/errors.js';

export const ORBITS_REMARK = 'Each row stands for its whole orbit.';
export const ORBIT_COMMENT = /\*\s*orbit size (\d+), incidence (\d+)\s*$/;
export const TOTAL_COMMENT = /^\*(group order|orbits|rows in all): (\d+)\s*$/;

export function orbitComment(size: bigint, incidence: number): string {
  return `  * orbit size ${size}, incidence ${incidence}`;
}

export function totalComments(groupOrder: bigint, count: number, rowsInAll: bigint): string {
  return `*group order: ${groupOrder}\n*orbits: ${count}\n*rows in all: ${rowsInAll}\n`;
}

/** All but the generators are comments, so that the text can be edited and given to `--group`. */
export function symmetryText(symmetry: Symmetry, showsMaps: boolean): string {
  const { order, generators, orbits } = symmetry;
  const lines = generators.flatMap((images, place) => [
    cyclesOf(images)
      .map((cycle) => `(${cycle.map((row) => row + 1).join()})`)
      .join(''),
    ...(showsMaps ? symmetry.maps[place].map((row) => `*map ${place + 1}: ${row.join(' ')}`) : []),
  ]);
  return [
    `*group order: ${order}`,
    `*generators: ${generators.length}`,
    ...lines,
    `*orbits of the rows: ${orbits.length}`,
    ...orbits.map((rows, place) => `*orbit ${place + 1}: ${rows.map((row) => row + 1).join(' ')}`),
    '',
  ].join('\n');
}

/** @param cycles of numbers from 1 */
function fromCycles(cycles: readonly number[][], location: SourceLocation): Map<number, number> {
  const images = new Map<number, number>();
  for (const cycle of cycles) {
    cycle.forEach((number, place) => {
      if (number === 0) throw new InputError('rows and coordinates count from 1', location);
      if (images.has(number - 1))
        throw new InputError(`${number} appears twice in one permutation`, location);
      images.set(number - 1, cycle[(place + 1) % cycle.length] - 1);
    });
  }
  return images;
}

/** Each line has a permutation, or the word `rows` or `coordinates`, which says what the following ones permute. */
export function parseGenerators(lines: readonly string[], file: string): StatedGenerator[] {
  let of: 'rows' | 'coordinates' = 'rows';
  return lines.flatMap((line, place) => {
    const location = { file, line: place + 1 };
    const text = line.replace(/[*#].*/, '').trim();
    const heading = /^(rows|coordinates)\b:?\s*/i.exec(text);
    if (heading) of = heading[1].toLowerCase() as typeof of;
    const list = text
      .slice(heading?.[0].length)
      .replace(/^\[|[\],;\s]+$/g, '')
      .trim();
    return (list === '' ? [] : list.split(/(?<=\))\s*,\s*/)).map((permutation) => {
      if (permutation.replace(/\([\d\s,]*\)\s*/g, '') !== '')
        throw new InputError(
          `${quote(permutation)} is no permutation in cycles, such as (1,2)(3,4,5)`,
          location,
        );
      const cycles = permutation.split(')').map((cycle) => (cycle.match(/\d+/g) ?? []).map(Number));
      return { of, images: fromCycles(cycles, location), location };
    });
  });
}
