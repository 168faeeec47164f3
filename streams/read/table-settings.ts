import type { Problem } from '../../lib/formats/problem.js';
import type { TableSettings } from '../../lib/formats/reading.js';
import { InputError, quote } from '../../lib/runtime/errors.js';

export type { TableSettings };

export function tableSettingsOf({ from, columns, id }: TableSettings): TableSettings {
  if ((columns || id !== undefined) && !from)
    throw new InputError('columns can be chosen only in a table: give --from points or --from inequalities');
  return { from, columns, id };
}

/** A file is read even without the column, since one flag serves a polyhedron and its external file. One must have it. */
export function requireIds({ file, names }: Pick<Problem, 'file' | 'names'>, { id }: TableSettings): void {
  if (id !== undefined && !names?.hasKeys)
    throw new InputError(`this is no table in text with a column ${quote(String(id))} to name its rows`, {
      file,
    });
}
