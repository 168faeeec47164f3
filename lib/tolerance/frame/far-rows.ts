// Which rows are far: those beyond the first wide gap in the distances of all.
import { axesOf } from '../../algebra/linear/axes.js';

/** A gap of this many doublings sets the far rows apart. Doubles resolve a narrower one in a single frame. */
const GAP_OCTAVES = 12;

/** The largest distance that is near, given one that is. Infinite if no distance is far. */
export function nearLimit(distances: ArrayLike<number>, near: number): number {
  const octaves = new Set<number>();
  for (let at = 0; at < distances.length; at++)
    if (distances[at] > 4 * near && distances[at] < Infinity)
      octaves.add(Math.ceil(Math.log2(distances[at] / near)));
  let last = 2;
  for (const octave of [...octaves].sort((a, b) => a - b)) {
    if (octave - last > GAP_OCTAVES) return near * 2 ** last;
    last = octave;
  }
  return Infinity;
}

/** Of the given offsets from the centre, as few as span them all. Each has the first entry 0. */
export function spanningChords(offsets: readonly Float64Array[]): Float64Array[] {
  const chords = offsets.map((offset) => offset.with(0, 0));
  return axesOf(chords[0]?.length ?? 0, chords, 0).pivots.map((place) => chords[place]);
}
