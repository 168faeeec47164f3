// The comment lines of a .fis or .vis file that programs read back.
import { type Merge, describeMerge, largerMerge } from '../../lib/check/merge.js';
import { commentLine, inertName } from '../../lib/formats/cdd/matrix-text.js';
import type { InputMark, Origin, ShardOfRun } from '../model/events.js';

export const INPUT_LABEL = 'Input File';
/** cdd+'s name for the polyhedron of an external check, whose input file is the external one. */
export const BASE_LABEL = 'Essential File';
/** Starts each line of the minimal system, which follows the verdicts so that the file stands alone. */
export const MINIMAL_PREFIX = '*| ';

export const ORIGIN_LINE = /^\*(Input File|Essential File):\s*(.*?)\s*\(\s*[\d*]+\s*x\s*\d+\)\s*$/;
export const TOLERANCE_LINE = /^\*Zero tolerance =/;
export const SHARD_LINE = /^\*Shard (\d+)\/(\d+) of run (\w+)(?: and tree (\w+))?$/;
const MERGE_LINE = /^\*Largest distance taken as zero: (\S+), at (external )?row (\d+)$/;
export const WHOLE_FILE_LINE = /^\*Shard of (\d+) rows with digest (\w+)$/;

export function originLine(label: string, { name, rowCount, width }: Origin): string {
  return commentLine(`${label}:${inertName(name)}(${rowCount ?? '*****'}x${width})`);
}

export function shardLine({ index, count, fingerprint, tree }: ShardOfRun): string {
  return `*Shard ${index}/${count} of run ${fingerprint}${tree ? ` and tree ${tree}` : ''}\n`;
}

export function mergeLine(merged?: Merge): string {
  return merged ? `*Largest ${describeMerge(merged)}\n` : '';
}

/** The largest of the merges that these lines report. */
export function mergeIn(lines: readonly string[]): Merge | undefined {
  let largest: Merge | undefined;
  for (const line of lines) {
    const [, distance, external, row] = MERGE_LINE.exec(line) ?? [];
    if (!row) continue;
    const merge = { distance: Number(distance), row: Number(row), isExternal: Boolean(external) };
    largest = largerMerge(largest, { ...merge, isRounding: false });
  }
  return largest;
}

export function wholeFileLine({ rowsRead, digest }: InputMark): string {
  return `*Shard of ${rowsRead} rows with digest ${digest}\n`;
}

export function toleranceLine(tolerance?: number): string {
  return tolerance === undefined ? '' : `*Zero tolerance = ${tolerance.toExponential()}\n`;
}

/** A matrix as comments, less `begin` and `end`, which a script that looks for the listing's own would trip over. */
export function minimalLines(matrix: string): string {
  return `*The essential rows:\n${matrix.replace(/^(?:begin|end)\n/gm, '').replace(/^(?=.)/gm, MINIMAL_PREFIX)}`;
}

/** The matrix that `minimalLines` wrote; undefined unless the lines hold all of it. */
export function minimalMatrix(tail: readonly string[]): string | undefined {
  const lines = tail
    .filter((line) => line.startsWith(MINIMAL_PREFIX))
    .map((line) => line.slice(MINIMAL_PREFIX.length));
  const sizeAt = lines.findIndex((line) => /^\d/.test(line));
  const isWhole = sizeAt >= 0 && parseInt(lines[sizeAt], 10) === lines.length - sizeAt - 1;
  return isWhole ? `${lines.toSpliced(sizeAt, 0, 'begin').join('\n')}\nend\n` : undefined;
}
