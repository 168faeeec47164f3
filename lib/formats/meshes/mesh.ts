import { SINGLE_ROUNDING, digitNoiseOf } from '../../algebra/numbers/rounding.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';

/** The header of a mesh's vertices. Most programs hold them in single precision, which shows in their few digits. */
export const TEXT_MESH = {
  representation: 'V',
  width: 4,
  numberType: 'real',
  noiseOf: (rows: RowTable): number => Math.min(digitNoiseOf(rows), SINGLE_ROUNDING),
} as const;
