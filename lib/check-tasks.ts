// The work of an external check that any thread can do: from the text of rows to the text of their verdicts.
import type { InputError } from './errors.js';
import { isWholeRow } from './numbers/rounding.js';
import { RowTable, type RowTableData } from './numbers/row-table.js';
import type { ExternalBase } from './real/arithmetic.js';
import { findFrame } from './real/find-frame.js';
import type { FrameData } from './real/frame.js';
import { judgingWithin } from './real/listing.js';
import { ExternalChecker, type ExternalRows, checkBatch } from './redundancy/external.js';
import type { ProofWishes } from './redundancy/judge.js';
import type { VerdictBlock } from './redundancy/verdicts.js';
import { finish } from './steps.js';
import type { TaskRunner } from './workers.js';
import { type PlainLines, readPlainLines } from './format/plain-lines.js';
import { verdictsText } from './format/verdict-text.js';

export interface ExternalCheck extends ExternalBase, ProofWishes {}

export type CheckTask = ExternalRows<RowTableData> | PlainLines;

export interface CheckedRows {
  readonly block: VerdictBlock;
  readonly text: Uint8Array;
  /** For a task of lines: their rows, and what reading them has shown. */
  readonly rows?: RowTable;
  readonly fault?: Pick<InputError, 'reason' | 'location'>;
  readonly warning?: string;
  /** The time that the check took, by which the next batches are sized. */
  readonly milliseconds: number;
}

export function openCheck({
  system: data,
  frame,
  toleranceOfDecimals,
  ...wishes
}: ExternalCheck): TaskRunner<CheckTask, CheckedRows> {
  const system = { ...data, rows: RowTable.from(data.rows) };
  const checkerIn = (own?: FrameData): ExternalChecker =>
    new ExternalChecker(system, { ...judgingWithin(own, system.representation), ...wishes });
  const main = checkerIn(frame);
  let forDecimals: ExternalChecker | undefined;
  const check = (batch: ExternalRows, started: number): CheckedRows => {
    const block = checkBatch(batch, (index) =>
      toleranceOfDecimals && !isWholeRow(batch.rows, index)
        ? (forDecimals ??= checkerIn(finish(findFrame(system, toleranceOfDecimals))))
        : main,
    );
    return { block, text: verdictsText(block), milliseconds: performance.now() - started };
  };
  return {
    run(task) {
      const started = performance.now();
      if ('rows' in task) return check({ ...task, rows: RowTable.from(task.rows) }, started);
      const { rows, fault, generators } = readPlainLines(task, system.representation);
      return {
        ...check({ rows, firstRow: task.firstRow, rowStep: 1, linearity: new Set() }, started),
        rows,
        fault: fault && { reason: fault.reason, location: fault.location },
        warning: generators.warning,
      };
    },
    dispose() {
      for (const checker of [main, forDecimals]) checker?.dispose();
    },
  };
}
