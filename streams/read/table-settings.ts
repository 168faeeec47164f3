import { InputError } from '../../lib/errors.js';

/** Rows of coordinates, or rows b, a1, ..., ad of b + a x >= 0. */
export type TableKind = 'points' | 'inequalities';

export interface TableSettings {
  /** Accepts a plain table or CSV of these. */
  readonly from?: TableKind;
  /** The table's columns to read, in this order: by their names in its header, or by numbers from 1. */
  readonly columns?: readonly (string | number)[];
}

export function tableSettingsOf({ from, columns }: TableSettings): TableSettings {
  if (columns && !from)
    throw new InputError('columns can be chosen only in a table: give --from points or --from inequalities');
  return { from, columns };
}
