// How well some chains have mixed, by the effective sample size and the split R-hat of each coordinate (Gelman and others,
// Bayesian Data Analysis, 11.4 and 11.5). The chains are held as sums over batches, which double in size as they grow.
import { range } from '../../runtime/steps.js';

/** The worst figures of any coordinate that varies. */
export interface Mixing {
  /** How many independent points would give a mean as precise. */
  readonly effectiveSize: number;
  /** Near 1 if the halves of all chains agree. */
  readonly rHat: number;
}

const MOST_BATCHES = 128;
const FEWEST_BATCHES = 8;

function meanOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function covarianceOf(values: readonly number[], lag = 0): number {
  const mean = meanOf(values);
  let sum = 0;
  for (let at = lag; at < values.length; at++) sum += (values[at] - mean) * (values[at - lag] - mean);
  return sum / values.length;
}

/** The variance of the mean of all series times their total length, by Geyer's initial positive sequence. */
function longRunVariance(series: readonly number[][], between: number): number {
  const { length } = series[0];
  const at = (lag: number): number => between + meanOf(series.map((own) => covarianceOf(own, lag)));
  let sum = -at(0);
  for (let lag = 0, last = Infinity; lag + 1 < length; lag += 2) {
    last = Math.min(last, at(lag) + at(lag + 1));
    if (last <= 0) break;
    sum += 2 * last;
  }
  return sum;
}

export class MixingWatch {
  /** For each chain and batch, the sum of each coordinate and then the sum of its squares. */
  private batches: Float64Array[][];
  private batchSize = 1;
  private count = 0;

  /** @param scales the rough size of each coordinate's changes; 0 for one that is fixed */
  constructor(
    chainCount: number,
    private readonly scales: Float64Array,
  ) {
    this.batches = range(chainCount).map(() => []);
  }

  /** Takes the next point, which the chains give in turns. */
  add(values: Float64Array, start: number): void {
    const { scales } = this;
    const width = scales.length;
    const chains = this.batches.length;
    if (this.count === chains * MOST_BATCHES * this.batchSize) this.mergeBatches();
    const batch = Math.floor(this.count / (chains * this.batchSize));
    const sums = (this.batches[this.count++ % chains][batch] ??= new Float64Array(2 * width));
    for (let j = 0; j < width; j++) {
      const value = values[start + j] / (scales[j] || 1);
      sums[j] += value;
      sums[width + j] += value * value;
    }
  }

  /** Undefined while the chains are too short to tell. It leaves out the last batches until they are full. */
  judge(): Mixing | undefined {
    const { batchSize, scales, count } = this;
    const half = Math.floor(count / (2 * this.batches.length * batchSize));
    if (2 * half < FEWEST_BATCHES) return undefined;
    const halves = this.batches.flatMap((own) => [own.slice(0, half), own.slice(half, 2 * half)]);
    const length = half * batchSize;
    const judged = halves.length * length;
    let effectiveSize = judged;
    let rHat = 1;
    for (const j of range(scales.length).filter((own) => scales[own] > 0)) {
      const seriesAt = (place: number): number[][] =>
        halves.map((own) => own.map((sums) => sums[place] / batchSize));
      const series = seriesAt(j);
      const means = series.map(meanOf);
      const within = meanOf(seriesAt(scales.length + j).map((own, at) => meanOf(own) - means[at] ** 2));
      const between = (covarianceOf(means) * means.length) / (means.length - 1);
      const variance = within + between;
      rHat = Math.max(rHat, within > 0 ? Math.sqrt((variance * (length - 1)) / (within * length)) : Infinity);
      const spread = Math.max(variance, batchSize * longRunVariance(series, between));
      effectiveSize = Math.min(effectiveSize, spread > 0 ? (judged * variance) / spread : 1);
    }
    return { effectiveSize, rHat };
  }

  /** Why the points cannot be trusted, if so. Short chains differ by chance, which R-hat is allowed. */
  doubtAbout({ effectiveSize, rHat }: Mixing): string | undefined {
    const isPoor = effectiveSize < this.count / 20 || rHat > 1.05 + (8 * this.batches.length) / this.count;
    return isPoor
      ? 'the chains mix poorly, so the points may be far from uniform; take many more'
      : undefined;
  }

  private mergeBatches(): void {
    this.batches = this.batches.map((own) =>
      range(MOST_BATCHES / 2).map((at) => own[2 * at].map((sum, j) => sum + own[2 * at + 1][j])),
    );
    this.batchSize *= 2;
  }
}
