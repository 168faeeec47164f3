/** The largest distance that a tolerance has taken as zero. */
export interface Merge {
  /** In the units of the input. For a ray or a line it is the distance at a length of 1. */
  readonly distance: number;
  /** A row where it occurs, counted from 1. In an external check it may be an external row. */
  readonly row: number;
  /** Whether `row` counts the external rows. */
  readonly isExternal?: boolean;
  /** Whether the distance is as small as the rounding of doubles. */
  readonly isRounding: boolean;
}

/** @internal Of two equal ones, that of the earlier row, so that the order in which they are met does not matter. */
export function largerMerge(first?: Merge, second?: Merge): Merge | undefined {
  if (!first || !second) return first ?? second;
  const lead = first.distance - second.distance || second.row - first.row;
  return { ...(lead >= 0 ? first : second), isRounding: first.isRounding && second.isRounding };
}

/** @internal Three digits are all that the measurement of a distance supports. */
export function mergeAt(row: number, distance: number, isRounding: boolean): Merge {
  return { distance: Number(distance.toPrecision(3)), row: row + 1, isRounding };
}

/** @internal */
export function describeMerge({ distance, row, isExternal }: Merge): string {
  return `distance taken as zero: ${distance.toExponential(2)}, at ${isExternal ? 'external ' : ''}row ${row}`;
}
