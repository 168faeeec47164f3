// A table of rows as frames: its cells as numbers, then a line of text for each big row, and an empty frame.
import { RowTable } from '../../lib/algebra/numbers/row-table.js';
import { decodeNumbers, encodeNumbers } from './number-frames.js';

const CHARACTERS_PER_FRAME = 1 << 20;

export function* tableFrames(rows: RowTable): Generator<Uint8Array, void, void> {
  yield encodeNumbers(rows.usedCells());
  let lines = '';
  for (const [index, row] of rows.bigRows) {
    lines += `${index} ${row.join(' ')}\n`;
    if (lines.length < CHARACTERS_PER_FRAME) continue;
    yield Buffer.from(lines);
    lines = '';
  }
  if (lines !== '') yield Buffer.from(lines);
  yield Buffer.alloc(0);
}

/** In version 1 the table comes last, and need not end in an empty frame. */
export function readTable(frames: Iterator<Buffer, void, void>, width: number): RowTable {
  const cells = Float64Array.from(decodeNumbers(frames.next().value as Buffer));
  const bigRows = new Map<number, bigint[]>();
  for (let frame = frames.next().value; frame && frame.length > 0; frame = frames.next().value) {
    for (const [index, ...row] of frame
      .toString()
      .split('\n')
      .slice(0, -1)
      .map((line) => line.split(' ')))
      bigRows.set(Number(index), row.map(BigInt));
  }
  const table = RowTable.from({ width, count: cells.length / (width + 1), cells, bigRows });
  // The rays of a run in doubles are plain doubles, whose tails are zero.
  if (table.count > 0 && table.isSplit(0)) table.ensureTails();
  return table;
}
