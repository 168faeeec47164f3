import type { Iteration } from './snapshot.js';

/** The growth is measured over the iterations in which the rays made have grown by this factor. */
const MEASURED_GROWTH = 4;
/** It is trusted for this many times the iterations so far. After that, each is taken to cost the same. */
const TRUSTED_REACH = 2;
/** A steeper rise over those says only that the last few rows were dear. */
const MOST_GROWTH = 256;

/**
 * The factor by which a run's work will have grown at its end, if it goes on growing as a power of the rows added.
 * @param rank the number of iterations that made the first cone
 */
export function expectedGrowth(history: readonly Iteration[], rank: number, lastIteration: number): number {
  if (rank === 0) return 1;
  const made = history[history.length - 1].raysMade;
  let early = rank;
  for (let late = history.length - 1; early < late;) {
    const middle = (early + late + 1) >> 1;
    if (MEASURED_GROWTH * history[middle - 1].raysMade <= made) early = middle;
    else late = middle - 1;
  }
  const added = history.length + 1 - rank;
  const all = lastIteration + 1 - rank;
  const measured = Math.log(made / history[early - 1].raysMade) / Math.log(added / (early + 1 - rank));
  const power = measured > 1 ? measured : 1;
  const reach = Math.min(all, TRUSTED_REACH * added);
  const steepest = Math.min(MOST_GROWTH, (reach / added) ** power);
  return steepest * (1 + (power * (all - reach)) / reach);
}
