// A biased random order (Amenta, Choi and Rote, 2003): random rounds keep the changes of a triangulation small, and within
// each round a curve through space keeps the next site near the last.
import { shuffle } from '../../algebra/numbers/random.js';
import { range } from '../../runtime/steps.js';
import type { Sites } from './sites.js';

const BITS_OF_KEY = 48;
const GROWTH = 4;

/** The number of the values that are smaller than each, as a part of all. Far outliers do not squeeze those together. */
function ranksOf(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  return values.map((value) => {
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < value) low = middle + 1;
      else high = middle;
    }
    return low / sorted.length;
  });
}

export function insertionOrder({ count, dimension, ambient, coordinates }: Sites): number[] {
  const ranks = range(dimension).map((j) =>
    ranksOf(new Float64Array(count).map((_, site) => coordinates[site * ambient + j])),
  );
  // Morton's curve takes the bits of the coordinates in turns.
  const keys = new Float64Array(count);
  for (let bit = 0; bit < BITS_OF_KEY && dimension > 0; bit++) {
    const rests = ranks[bit % dimension];
    for (let site = 0; site < count; site++) {
      const digit = Math.floor((rests[site] *= 2));
      rests[site] -= digit;
      keys[site] = 2 * keys[site] + digit;
    }
  }
  const rest = shuffle(range(count), 1);
  const rounds: number[][] = [];
  while (rest.length > 0)
    rounds.unshift(
      rest.splice(Math.floor(rest.length / GROWTH)).sort((first, second) => keys[first] - keys[second]),
    );
  return rounds.flat();
}
