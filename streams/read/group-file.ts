import { lastValueFrom, toArray } from 'rxjs';

import { parseGenerators } from '../../lib/formats/cdd/symmetry-text.js';
import type { StatedGenerator } from '../../lib/conversion/symmetry/subgroup.js';
import { sourceName } from './bytes.js';
import { located, readLines } from './rows.js';
import type { StatedGroup } from '../../lib/conversion/method.js';
import type { System } from '../../lib/algebra/system.js';

/** The generators in the file of `--group`. */
export async function readGenerators(path: string): Promise<StatedGenerator[]> {
  const file = sourceName(path);
  try {
    return parseGenerators((await lastValueFrom(readLines(path).pipe(toArray()))).flat(), file);
  } catch (error) {
    throw located(error, file, 1);
  }
}

export async function readGroup(
  path: string | undefined,
  { rows }: System,
): Promise<StatedGroup | undefined> {
  return path === undefined ? undefined : { generators: await readGenerators(path), rowCount: rows.count };
}
