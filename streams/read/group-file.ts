import { lastValueFrom, toArray } from 'rxjs';

import { parseGenerators } from '../../lib/format/symmetry-text.js';
import type { StatedGenerator } from '../../lib/symmetry/subgroup.js';
import { sourceName } from './bytes.js';
import { located, readLines } from './rows.js';

/** The generators in the file of `--group`. */
export async function readGenerators(path: string): Promise<StatedGenerator[]> {
  const file = sourceName(path);
  try {
    return parseGenerators((await lastValueFrom(readLines(path).pipe(toArray()))).flat(), file);
  } catch (error) {
    throw located(error, file, 1);
  }
}
