// The share of a run's CPU time that more cores cannot take over, from V8's profile of each thread.
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

import { ENV } from '../support/command.js';

interface ProfileNode {
  id: number;
  callFrame: { functionName: string };
  children?: number[];
  hitCount: number;
}

/** The samples that are not idle, without those under the function `apart`. */
function busySamples(path: string, apart?: string) {
  const { nodes } = JSON.parse(readFileSync(path, 'utf8')) as { nodes: ProfileNode[] };
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const count = ({ callFrame: { functionName }, children = [], hitCount }: ProfileNode): number =>
    functionName === '(idle)' || functionName === apart
      ? 0
      : children.reduce((sum, child) => sum + count(byId.get(child)!), hitCount);
  return count(nodes[0]);
}

/** Everything on the main thread counts, start-up too, but for the tasks that it takes from the pool. */
export function serialShare(folder: string, [program, ...args]: string[]) {
  const profiles = join(folder, 'profiles');
  rmSync(profiles, { recursive: true, force: true });
  spawnSync(program, ['--cpu-prof', '--cpu-prof-dir', profiles, ...args], {
    cwd: folder,
    env: ENV,
    stdio: 'ignore',
  });
  const paths = readdirSync(profiles).map((name) => join(profiles, name));
  const main = paths.find((path) => /\.0\.\d+\.cpuprofile$/.test(path))!;
  return busySamples(main, 'workHere') / paths.reduce((sum, path) => sum + busySamples(path), 0);
}
