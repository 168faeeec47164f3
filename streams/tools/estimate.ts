// The size and the time of a conversion, from samples of its search tree.
import type { System } from '../../lib/algebra/system.js';
import { MOST_NODES_PER_ROW, treeOfCone } from '../../lib/conversion/by-reverse-search.js';
import { type ConversionSettings, convert } from '../../lib/conversion/convert.js';
import { poseCone } from '../../lib/conversion/double-description/cone-problem.js';
import type { ConversionMethod } from '../../lib/conversion/method-names.js';
import { leastWorkToHold } from '../../lib/conversion/policy.js';
import { Presolve } from '../../lib/conversion/presolve.js';
import { type TreeSize, sampleTree } from '../../lib/conversion/reverse-search/estimate.js';
import { SearchKernel } from '../../lib/conversion/reverse-search/search-kernel.js';
import { withoutModelObjective } from '../../lib/formats/problem.js';
import { disposing, PAUSE, type Work } from '../../lib/runtime/steps.js';
import { THRESHOLDS } from '../../lib/runtime/thresholds.js';
import { conversionSettings, convertedSystem } from '../jobs/conversion.js';
import { arithmeticOf } from '../model/settings.js';
import { loadInput, type InputSettings } from '../read/rows.js';
import { threadCount } from '../workers/threads.js';
import type { ToolEvent } from './tool.js';

export interface EstimateSettings extends InputSettings {
  readonly threads?: number;
}

/** A conversion that ends within this time is simply counted. */
const TRIAL_MILLISECONDS = 400;
const SAMPLING_MILLISECONDS = 2500;
const FEWEST_SAMPLES = 4;
const MOST_SAMPLE_WORK = 1e9;
/** Of the samples' logarithms. A few samples cannot support a larger correction. */
const MOST_VARIANCE = 8;
/** The factors by which a range reaches at least, and at most, below its mean. */
const LEAST_DOUBT = 1.3;
const MOST_DOUBT = 30;
/** What printing, and the double description method on a result that suits it, cost for each entry, in a search's units. */
const PRINTING_WORK = 40;
const DESCRIPTION_WORK = 1200;

/** The rows that a short trial of the conversion has found, and whether they are all. */
function* countInTrial(
  system: System,
  settings: ConversionSettings,
): Work<{ rowCount: number; isComplete: boolean; method: ConversionMethod }> {
  const end = performance.now() + TRIAL_MILLISECONDS;
  let rowCount = 0;
  let method: ConversionMethod = 'double-description';
  for (const step of convert(system, settings)) {
    if (step.type === 'search' || step.type === 'phase')
      method = step.type === 'search' ? 'reverse-search' : 'symmetry';
    if (step.type === 'rays') rowCount += step.rows.count;
    if (performance.now() > end) return { rowCount, isComplete: false, method };
    yield PAUSE;
  }
  return { rowCount, isComplete: true, method };
}

/** Ever larger samples, as long as each is quick; and the seconds that a unit of work takes here. */
function* takeSamples(kernel: SearchKernel): Work<{ samples: TreeSize[]; secondsPerWork: number }> {
  const started = performance.now();
  let samples: TreeSize[] = [];
  for (
    let seed = 1, size = 16;
    samples.length < FEWEST_SAMPLES || performance.now() < started + SAMPLING_MILLISECONDS;
    seed++
  ) {
    const before = performance.now();
    samples.push(yield* sampleTree(kernel, size, seed, MOST_SAMPLE_WORK));
    if (performance.now() - before < SAMPLING_MILLISECONDS / 40 && size < 2 ** 14)
      [samples, size] = [[], 2 * size];
  }
  return { samples, secondsPerWork: (performance.now() - started) / 1000 / kernel.exports.work.value };
}

function show(value: number): string {
  return value < 1e15 ? String(Number(value.toPrecision(2))) : value.toExponential(1);
}

/**
 * The mean, and three standard errors on either side in proportion. Such samples are about log-normal: most miss the
 * rare huge subtrees, so that where they scatter widely their plain mean is too small, and their logarithms say by how much.
 */
function withSpread(values: readonly number[], doubt: number): { mean: number; factor: number } {
  const meanOf = (terms: readonly number[]): number =>
    terms.reduce((sum, term) => sum + term, 0) / terms.length;
  if (!(meanOf(values) > 0)) return { mean: 0, factor: Infinity };
  const logs = values.filter((value) => value > 0).map(Math.log);
  const count = Math.max(2, logs.length);
  const variance = Math.min(
    MOST_VARIANCE,
    (meanOf(logs.map((log) => (log - meanOf(logs)) ** 2)) * count) / (count - 1),
  );
  const mean = Math.max(
    meanOf(values),
    (Math.exp(meanOf(logs) + variance / 2) * logs.length) / values.length,
  );
  return {
    mean,
    factor: doubt * Math.exp(3 * Math.sqrt(variance / count + variance ** 2 / (2 * (count - 1)))),
  };
}

function showRange({ mean, factor }: ReturnType<typeof withSpread>): string {
  return `${show(mean)} (likely ${show(mean / factor)} to ${show(mean * factor ** 1.5)})`;
}

export async function* estimateConversion(
  [file]: readonly string[],
  settings: EstimateSettings,
  signal: AbortSignal,
): AsyncGenerator<ToolEvent, void, void> {
  const problem = withoutModelObjective(await loadInput(file, settings, signal));
  yield* problem.warnings;
  const started = performance.now();
  const { system, findRays } = yield* arithmeticOf(problem, settings).setUpConversion(
    convertedSystem(problem),
  );
  const chosen: ConversionSettings = { ...conversionSettings(problem), findRays, wantsIncidence: false };
  const trial = yield* countInTrial(system, chosen);
  const cone = poseCone(system, chosen);
  const tree = trial.isComplete
    ? undefined
    : (yield* treeOfCone(cone, yield* new Presolve(cone).hiddenEquations())).tree;
  if (!tree)
    return yield {
      type: 'text',
      text: `rows: ${trial.rowCount} (counted)\nseconds: ${show((performance.now() - started) / 1000)} (measured)\nmethod: ${trial.method}\n`,
    };

  const { samples, secondsPerWork } = yield* disposing(new SearchKernel(tree), takeSamples);
  const { width } = system.rows;
  const mean = (figure: 'rows' | 'work' | 'nodes'): number =>
    samples.reduce((sum, sample) => sum + sample[figure], 0) / samples.length;
  const searches =
    !findRays && THRESHOLDS.gainToTakeLead * mean('work') < leastWorkToHold(mean('rows'), width);
  const seconds = samples.map(
    ({ rows, work }) =>
      secondsPerWork *
      (searches
        ? (work + PRINTING_WORK * width * rows) / threadCount(settings.threads)
        : DESCRIPTION_WORK * width * rows),
  );
  const rows = withSpread(
    samples.map((sample) => sample.rows),
    LEAST_DOUBT,
  );
  // Samples of a degenerate tree miss most of its rows, and agree with each other in that, so their spread says nothing.
  const isDegenerate = !(mean('nodes') <= MOST_NODES_PER_ROW * mean('rows'));
  const isTrusted =
    samples.every(({ isComplete }) => isComplete) && !isDegenerate && rows.factor < MOST_DOUBT;
  const remarks = [
    ...(isTrusted
      ? []
      : [
          `the samples suggest about ${show(rows.mean)} rows, but ${isDegenerate ? 'the input is so degenerate' : 'they scatter so widely'} that this may be far off`,
        ]),
    ...(findRays ? ['the samples are those of the decimals taken exactly'] : []),
  ];
  const lines = [
    `rows: ${isTrusted ? showRange(rows) : `at least ${trial.rowCount} (only a lower bound)`}`,
    `seconds: ${isTrusted && trial.method !== 'symmetry' ? showRange(withSpread(seconds, searches ? 1.5 : 3)) : `at least ${TRIAL_MILLISECONDS / 1000} (only a lower bound)`}`,
    `method: ${searches && trial.method !== 'symmetry' ? 'reverse-search' : trial.method}`,
  ];
  yield { type: 'text', text: `${[...lines, ...remarks.map((remark) => `* ${remark}`)].join('\n')}\n` };
}
