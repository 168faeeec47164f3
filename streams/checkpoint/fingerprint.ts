import { SparseTable, storedRows } from '../../lib/algebra/sparse-system.js';
import { SearchKernel, rootTask } from '../../lib/conversion/reverse-search/search-kernel.js';
import type { SearchTree, TreeShard } from '../../lib/conversion/reverse-search/tree.js';
import type { StatedGenerator } from '../../lib/conversion/symmetry/subgroup.js';
import { type Problem, toleranceOf } from '../../lib/formats/problem.js';
import { type JobSettings, printsDecimals } from '../model/settings.js';
import { RowDigest } from './row-digest.js';

function listOf(generator: StatedGenerator): unknown[] {
  return [generator.of, ...(generator.of === 'space' ? generator.matrix.map(String) : generator.images)];
}

/** Tells apart runs whose results may differ: by the rows, the options and the arithmetic, but not by how loud they are. */
export function fingerprintOf(problem: Problem, settings: JobSettings, version?: number): string {
  const { representation, linearity } = problem.system;
  const rows = storedRows(problem.system);
  const options = [...problem.options.written.values()]
    .filter(({ spec }) => spec.group !== 'dynout' && spec.group !== 'stdout')
    .map(({ spec, words }) => [spec.name, ...words].join(' '));
  const arithmetic = [toleranceOf(problem, settings) ?? 0, printsDecimals(problem, settings)];
  const shard = settings.shard ? `${settings.shard.index}/${settings.shard.count}` : '';
  const digest = new RowDigest(version);
  for (const part of rows instanceof SparseTable ? rows.inParts() : [rows]) digest.addRows(part);
  digest.addText(
    JSON.stringify([representation, rows.width, [...linearity], options.sort(), arithmetic, shard]),
  );
  if (settings.method === 'reverse-search' && !settings.shard) digest.addText(settings.method);
  if (settings.method === 'symmetry')
    digest.addText(JSON.stringify([settings.listsOrbits, settings.generators?.map(listOf)]));
  if (settings.checkpoint?.variant !== undefined) digest.addText(settings.checkpoint.variant);
  return digest.mark().digest;
}

/** Tells apart searches whose tasks or shards do not fit together. The first task's result stands for the way of walking. */
export function treeDigest(tree: SearchTree, { depth }: TreeShard): string {
  const digest = new RowDigest();
  const kernel = new SearchKernel(tree);
  try {
    const { nodes, leftovers } = kernel.run(rootTask(tree));
    for (const numbers of [...tree.columns, tree.coordinatePlaces, [depth, nodes], leftovers])
      digest.addText(numbers.join());
  } finally {
    kernel.dispose();
  }
  return digest.mark().digest;
}
