// How many cores a run may use. A container with a CPU quota still sees all the cores of its machine.
import { range } from '../../lib/runtime/steps.js';
import { readIfPresent } from '../files/small-reads.js';

/** The least quota of the process's control group and those above it, in cores; infinite if there is none. */
export function cpuQuota(read = readIfPresent): number {
  const groups = read('/proc/self/cgroup');
  const foldersOf = (root: string, pattern: RegExp): string[] => {
    const names = (pattern.exec(groups)?.[1] ?? '').split('/').filter(Boolean);
    return range(names.length + 1).map((depth) => [root, ...names.slice(0, depth)].join('/'));
  };
  // Version 2 has the quota and its period in one file, and version 1 in two.
  const settings = [
    ...foldersOf('/sys/fs/cgroup', /^0::(.*)$/m).map((folder) => read(`${folder}/cpu.max`).split(' ')),
    ...foldersOf('/sys/fs/cgroup/cpu', /[:,]cpu(?:,\w+)*:(.*)$/m).map((folder) =>
      ['quota', 'period'].map((name) => read(`${folder}/cpu.cfs_${name}_us`)),
    ),
  ];
  return Math.min(
    ...settings.map(([quota, period]) => Number(quota) / Number(period)).filter((cores) => cores > 0),
  );
}

export function availableCores(): number {
  return Math.min(process.getBuiltinModule('node:os').availableParallelism(), Math.ceil(cpuQuota()));
}
