import { existsSync } from 'node:fs';
import type { Problem } from '../../lib/formats/problem.js';
import { InputError } from '../../lib/runtime/errors.js';

/** The external file of a check: the one given, or else the one beside the input. */
export function findExternal(input: string, { options }: Problem, given?: string): string {
  if (given === '-' && input === '-')
    throw new InputError('the polyhedron and the external rows cannot both come from standard input');
  if (given === undefined && input === '-')
    throw new InputError(
      `${options.job} needs --external PATH when the polyhedron comes from standard input`,
      options.jobLocation,
    );
  const plain = `${input.replace(/\.gz$/, '')}.external`;
  const candidates = given === undefined ? [`${input}.external`, plain, `${plain}.gz`] : [given];
  const found = candidates.find((path) => path === '-' || existsSync(path));
  if (found !== undefined) return found;
  throw given === undefined
    ? new InputError(
        `the external file ${candidates[0]} does not exist; create it, or name another with --external`,
        options.jobLocation,
      )
    : new InputError('the external file does not exist', { file: given });
}
