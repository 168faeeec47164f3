import type { RowTable } from '../algebra/numbers/row-table.js';

/** Rows, with what a file says of each only as it comes. */
export interface LabelledRows {
  readonly rows: RowTable;
  readonly names?: readonly string[];
  /** The places in `rows` of the equations that the header does not announce. */
  readonly linearity?: ReadonlySet<number>;
}

export function sliceRows(
  { rows, names, linearity = new Set() }: LabelledRows,
  start: number,
  end = rows.count,
): LabelledRows & Required<Pick<LabelledRows, 'linearity'>> {
  return {
    rows: start === 0 && end === rows.count ? rows : rows.slice(start, end),
    names: names?.slice(start, end),
    linearity: new Set(
      [...linearity].flatMap((place) => (place >= start && place < end ? place - start : [])),
    ),
  };
}
