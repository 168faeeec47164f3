// The size and the time of a conversion, from samples of its search tree.
import { treeOfCone } from '../../lib/conversion/by-reverse-search.js';
import { type ConversionSettings, convert } from '../../lib/conversion/convert.js';
import { suitsSearch } from '../../lib/conversion/policy.js';
import { poseCone } from '../../lib/dd/cone-problem.js';
import type { ArithmeticChoice } from '../../lib/format/problem.js';
import { type TreeSize, sampleTree, withKernel } from '../../lib/search/estimate.js';
import type { SearchKernel } from '../../lib/search/search-kernel.js';
import { PAUSE, type Work } from '../../lib/steps.js';
import type { System } from '../../lib/system.js';
import { conversionSettings, convertedSystem } from '../jobs/conversion.js';
import { arithmeticOf } from '../model/settings.js';
import { loadProblem } from '../read/rows.js';
import { type TableSettings, tableSettingsOf } from '../read/table-settings.js';
import { threadCount } from '../workers/threads.js';
import type { ToolEvent } from './tool.js';

export interface EstimateSettings extends TableSettings, ArithmeticChoice {
  readonly option?: readonly string[];
  readonly threads?: number;
}

/** A conversion that ends within this time is simply counted. */
const TRIAL_MILLISECONDS = 400;
const SAMPLING_MILLISECONDS = 2500;
const FEWEST_SAMPLES = 4;
const MOST_SAMPLE_WORK = 1e9;
/** Of the samples' logarithms. A few samples cannot support a larger correction. */
const MOST_VARIANCE = 8;
/** What printing, and the double description method on a result that suits it, cost for each entry, in a search's units. */
const [PRINTING_WORK, DESCRIPTION_WORK] = [40, 1200];

/** The rows, if the conversion is over within the trial. */
function* countAtOnce(system: System, settings: ConversionSettings): Work<number | undefined> {
  const end = performance.now() + TRIAL_MILLISECONDS;
  let rowCount = 0;
  for (const step of convert(system, settings)) {
    if (step.type === 'rays') rowCount += step.rows.count;
    if (performance.now() > end) return undefined;
    yield PAUSE;
  }
  return rowCount;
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
 * The mean, and two standard errors on either side in proportion. Such samples are about log-normal: most miss the
 * rare huge subtrees, so that where they scatter widely their plain mean is too small, and their logarithms say by how much.
 */
function withSpread(values: readonly number[], doubt = 1): string {
  const meanOf = (terms: readonly number[]): number =>
    terms.reduce((sum, term) => sum + term, 0) / terms.length;
  if (!(meanOf(values) > 0)) return 'unknown';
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
  const factor = doubt * Math.exp(2 * Math.sqrt(variance / count + variance ** 2 / (2 * (count - 1))));
  return `${show(mean)} (likely ${show(mean / factor)} to ${show(mean * factor ** 1.5)})`;
}

export async function* estimateConversion(
  file: string,
  settings: EstimateSettings,
  signal: AbortSignal,
): AsyncGenerator<ToolEvent, void, void> {
  const problem = await loadProblem(file, signal, {
    ...tableSettingsOf(settings),
    extraOptions: settings.option,
  });
  yield* problem.warnings;
  const started = performance.now();
  const { system, findRays } = yield* arithmeticOf(problem, settings).setUpConversion(
    convertedSystem(problem),
  );
  const chosen: ConversionSettings = { ...conversionSettings(problem), findRays, wantsIncidence: false };
  const counted = yield* countAtOnce(system, chosen);
  const tree = counted === undefined ? (yield* treeOfCone(poseCone(system, chosen))).tree : undefined;
  if (!tree)
    return yield {
      type: 'text',
      text: `rows: ${counted ?? 0} (counted)\nseconds: ${show((performance.now() - started) / 1000)} (measured)\nmethod: double-description\n`,
    };

  const { samples, secondsPerWork } = yield* withKernel(tree, takeSamples);
  const { width } = system.rows;
  const mean = (figure: 'rows' | 'work' | 'nodes'): number =>
    samples.reduce((sum, sample) => sum + sample[figure], 0) / samples.length;
  const searches = !findRays && suitsSearch({ rows: mean('rows'), work: mean('work') }, width);
  const seconds = samples.map(
    ({ rows, work }) =>
      secondsPerWork *
      (searches
        ? (work + PRINTING_WORK * width * rows) / threadCount(settings.threads)
        : DESCRIPTION_WORK * width * rows),
  );
  const remarks = [
    ...(samples.every(({ isComplete }) => isComplete)
      ? []
      : ['the samples did not reach the bottom of the tree, so the figures may be far too small']),
    ...(mean('nodes') > 100 * mean('rows')
      ? ['the input is very degenerate, so the figures are rough, and the time may be far longer']
      : []),
    ...(findRays ? ['the figures are those of the decimals taken exactly'] : []),
  ];
  const lines = [
    `rows: ${withSpread(samples.map(({ rows }) => rows))}`,
    `seconds: ${withSpread(seconds, searches ? 1.3 : 3)}`,
    `method: ${searches ? 'reverse-search' : 'double-description'}`,
  ];
  yield { type: 'text', text: `${[...lines, ...remarks.map((remark) => `* ${remark}`)].join('\n')}\n` };
}
