import { lastValueFrom, toArray } from 'rxjs';

import type { System } from '../../lib/algebra/system.js';
import type { StatedGroup } from '../../lib/conversion/method.js';
import type { StatedGenerator } from '../../lib/conversion/symmetry/subgroup.js';
import { parseGenerators } from '../../lib/formats/cdd/symmetry-text.js';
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

export async function readGroup(
  path: string | undefined,
  { rows }: System,
): Promise<StatedGroup | undefined> {
  return path === undefined ? undefined : { generators: await readGenerators(path), rowCount: rows.count };
}
