import { type Problem, toleranceOf } from '../../lib/format/problem.js';
import type { RowTable } from '../../lib/numbers/row-table.js';
import { SearchKernel, rootTask } from '../../lib/search/search-kernel.js';
import type { SearchTree, TreeShare } from '../../lib/search/tree.js';
import type { InputMark } from '../model/events.js';
import { type JobSettings, printsDecimals } from '../model/settings.js';
import { CHECKPOINT_VERSION } from './container.js';

/** Ends a digest that saw split rows. Version 1 hashed those as fractions, so the two kinds cannot be compared. */
export const SPLIT_MARK = 's';

/** A hash of the numbers read so far, whatever their encoding and however they were batched. */
export class RowDigest {
  private rowsRead = 0;
  private readonly cells = process.getBuiltinModule('node:crypto').createHash('sha256');
  private readonly texts = this.cells.copy();
  private readonly tails = this.cells.copy();
  private hasSplit = false;

  /** @param version of the checkpoint format */
  constructor(private readonly version = CHECKPOINT_VERSION) {}

  addRows(given: RowTable): void {
    const rows = this.version === 1 ? given.expanded() : given;
    this.rowsRead += rows.count;
    this.cells.update(rows.usedCells());
    for (const row of rows.bigRows.values()) this.addText(row.map((entry) => entry.toString(16)).join());
    for (let start = 0, end = 0; rows.tails && start < rows.count; start = ++end) {
      while (end < rows.count && rows.isSplit(end)) end++;
      if (end > start) this.tails.update(rows.tails.subarray(start * rows.stride, end * rows.stride));
      this.hasSplit ||= end > start;
    }
  }

  addText(text: string): void {
    this.texts.update(`${text}\n`);
  }

  mark(): InputMark {
    const all = this.cells.copy().update(this.texts.copy().digest());
    if (this.hasSplit) all.update(this.tails.copy().digest());
    return {
      type: 'mark',
      rowsRead: this.rowsRead,
      digest: all.digest('hex').slice(0, 32) + (this.hasSplit ? SPLIT_MARK : ''),
    };
  }
}

/** Tells apart runs whose results may differ: by the rows, the options and the arithmetic, but not by how loud they are. */
export function fingerprintOf(problem: Problem, settings: JobSettings, version?: number): string {
  const { representation, rows, linearity } = problem.system;
  const options = [...problem.options.written.values()]
    .filter(({ spec }) => spec.group !== 'dynout' && spec.group !== 'stdout')
    .map(({ spec, words }) => [spec.name, ...words].join(' '));
  const arithmetic = [toleranceOf(problem, settings) ?? 0, printsDecimals(problem, settings)];
  const shard = settings.shard ? `${settings.shard.index}/${settings.shard.count}` : '';
  const digest = new RowDigest(version);
  digest.addRows(rows);
  digest.addText(
    JSON.stringify([representation, rows.width, [...linearity], options.sort(), arithmetic, shard]),
  );
  if (settings.method === 'reverse-search' && !settings.shard) digest.addText(settings.method);
  if (settings.method === 'symmetry')
    digest.addText(
      JSON.stringify([settings.listsOrbits, settings.generators?.map(({ of, images }) => [of, ...images])]),
    );
  return digest.mark().digest;
}

/** Tells apart searches whose tasks or shards do not fit together. The first task's result stands for the way of walking. */
export function treeDigest(tree: SearchTree, { depth }: TreeShare): string {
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
