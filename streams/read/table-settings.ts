import { InputError, quote } from '../../lib/errors.js';
import type { Problem } from '../../lib/format/problem.js';
import type { TableSettings } from '../../lib/format/reading.js';

export type { TableSettings };

export function tableSettingsOf({ from, columns, id }: TableSettings): TableSettings {
  if ((columns || id !== undefined) && !from)
    throw new InputError('columns can be chosen only in a table: give --from points or --from inequalities');
  return { from, columns, id };
}

/** A table is read even without the column, since the key may be that of its external file. Call this where there is none. */
export function requireIds({ file, names }: Problem, { id }: TableSettings): void {
  if (id !== undefined && !names?.rows)
    throw new InputError(`there is no column ${quote(String(id))} to name the rows`, { file });
}
