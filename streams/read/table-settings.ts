import { InputError } from '../../lib/errors.js';
import type { TableSettings } from '../../lib/format/reading.js';

export type { TableSettings };

export function tableSettingsOf({ from, columns }: TableSettings): TableSettings {
  if (columns && !from)
    throw new InputError('columns can be chosen only in a table: give --from points or --from inequalities');
  return { from, columns };
}
