// The jobs on a sparse model against a loop over HiGHS, with every answer checked.
import { parseNumber } from '../../lib/algebra/numbers/number-token.js';
import { range } from '../../lib/runtime/steps.js';
import { Workspace, body } from '../support/command.js';
import { Dice } from '../support/inputs.js';
import { generateCuts } from './cuts.js';
import { HighsLoop, marginAt } from './highs-loop.js';
import { type Network, cutsText, generateNetwork, networkText } from './network.js';
import { ourCommand } from './race.js';
import { measure, median } from './timing.js';

export interface ModelSettings {
  seed: number;
  runs: number;
  /** A network has about four reactions for three species. */
  speciesCount?: number;
  cutCount?: number;
}

interface Workload {
  args: string[];
  /** The target is this many times the peer's time, and a second for starting and reading. */
  ratio: number;
  /** Both answers are lists of numbers. */
  peer(loop: HighsLoop): number[];
  read(result: string): number[];
  describe(answer: number[]): string;
}

const isEssential = (line: string) => /^\d+ e:/.test(line);
const sum = (numbers: number[]) => numbers.reduce((total, own) => total + own, 0);

/** The peer runs in this process and is handed its numbers, so its time is that of the solves alone. */
function timePeer(network: Network, { peer }: Workload, runs: number) {
  const results = range(runs).map(() => {
    const started = performance.now();
    const loop = new HighsLoop(network);
    const answer = peer(loop);
    loop.dispose();
    return { answer, seconds: (performance.now() - started) / 1000 };
  });
  return { answer: results[0].answer, seconds: median(results.map(({ seconds }) => seconds)) };
}

export async function* modelFigures(
  isNeeded: (name: string) => boolean,
  { seed, runs, speciesCount = 375, cutCount = 20_000 }: ModelSettings,
) {
  const dice = new Dice(seed);
  const network = generateNetwork(dice, speciesCount);
  const space = new Workspace({ 'network.lp': networkText(network) });
  const workloads: Record<string, () => Workload> = {
    'network-cuts': () => {
      const cuts = generateCuts(dice, network, cutCount);
      space.write('cuts.lp', cutsText(network, cuts));
      return {
        args: ['network.lp', '--external', 'cuts.lp'],
        ratio: 1.5,
        peer: (loop) => loop.judge(cuts).map(Number),
        read: (result) => body(result).map(isEssential).map(Number),
        describe: (answer) => `${sum(answer)} of ${answer.length} essential`,
      };
    },
    'network-listing': () => ({
      args: ['network.lp', '--option', 'facet_listing'],
      ratio: 1,
      peer: (loop) => [loop.countFacets()],
      read: (result) => [body(result).slice(speciesCount).filter(isEssential).length],
      describe: ([count]) => `${count} facets`,
    }),
    'network-ranges': () => ({
      args: ['ranges', 'network.lp'],
      ratio: 1,
      peer: (loop) => loop.ranges().flat(),
      read: (result) => {
        const lines = result.trimEnd().split('\n');
        const ends = new Map(lines.map((line) => [line.split(' ')[0], line.split(' ').slice(1)]));
        return network.variables.flatMap(({ name }) =>
          ends.get(name)!.map((end) => parseNumber(end).toNumber()),
        );
      },
      describe: (answer) => `${answer.length / 2} ranges`,
    }),
  };
  for (const name of Object.keys(workloads).filter(isNeeded)) {
    const workload = workloads[name]();
    const peer = timePeer(network, workload, runs);
    const ours = await measure(space.folder, ourCommand(...workload.args, '-o', 'result'), runs);
    const answer = ours && workload.read(space.read('result'));
    const isRight =
      answer?.length === peer.answer.length &&
      answer.every((own, place) => Math.abs(own - peer.answer[place]) <= marginAt(own));
    if (answer && !isRight) process.exitCode = 1;
    const limit = workload.ratio * peer.seconds + 1;
    yield [
      name,
      answer ? `${workload.describe(answer)}${isRight ? '' : ' WRONG'}` : 'none in time',
      ours?.seconds.toFixed(2) ?? '',
      ours?.megabytes?.toFixed(0) ?? '',
      `${peer.seconds.toFixed(2)}${ours ? ` (${(ours.seconds / peer.seconds).toFixed(2)}×)` : ''}`,
      `${limit.toFixed(2)} s${ours && ours.seconds <= limit ? '' : ' MISSED'}`,
    ];
  }
}
