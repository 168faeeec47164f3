// The work of an external check that any thread can do: from the text of rows to the text of their verdicts.
import type { InputError } from '../runtime/errors.js';
import { isWholeRow } from '../algebra/numbers/rounding.js';
import { RowTable, type RowTableData } from '../algebra/numbers/row-table.js';
import type { ExternalBase } from './arithmetic.js';
import { type CheckedFrame, findCheckedFrame } from '../tolerance/frame/checked-frame.js';
import { clearModelOf, forgiving } from '../tolerance/listing/clear-model.js';
import { judgingWithin } from '../tolerance/listing/listing.js';
import {
  ExternalChecker,
  type ExternalRows,
  type RowChecker,
  checkBatch,
} from '../lp/redundancy/external.js';
import type { ProofWishes } from '../lp/redundancy/judge.js';
import { ModelChecker } from '../lp/redundancy/model-external.js';
import type { VerdictBlock } from '../lp/redundancy/verdicts.js';
import { type SparseSystem, SparseTable, sparseSystem } from '../algebra/sparse-system.js';
import { finish } from '../runtime/steps.js';
import type { System } from '../algebra/system.js';
import type { TaskRunner } from '../runtime/workers.js';
import { type PlainLines, readPlainLines } from '../formats/cdd/plain-lines.js';
import { verdictsText } from '../formats/cdd/verdict-text.js';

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

function systemOf(data: ExternalBase['system']): System {
  return 'representation' in data
    ? { ...data, rows: RowTable.from(data.rows) }
    : sparseSystem(new SparseTable(data.width, data.rows), data.linearity);
}

export function openCheck({
  system: data,
  frame,
  starts,
  tolerance,
  toleranceOfDecimals,
  ...wishes
}: ExternalCheck): TaskRunner<CheckTask, CheckedRows> {
  const system = systemOf(data);
  const model = 'representation' in data ? undefined : data;
  let doubt: string | undefined;
  const withKernels: ExternalChecker[] = [];
  const checkerIn = (own?: CheckedFrame): RowChecker => {
    const checker = new ExternalChecker(system, { ...judgingWithin(system, own), ...wishes });
    withKernels.push(checker);
    return checker;
  };
  /** The frame is found only when a row needs it. */
  const checkerWithin = (allowed: number, clear?: SparseSystem): RowChecker => {
    let framed: RowChecker | undefined;
    const inFrame = (): RowChecker => {
      if (framed) return framed;
      const found = finish(findCheckedFrame(system, allowed));
      [doubt] = found.frame ? [] : found.warnings;
      return (framed = checkerIn(found.frame));
    };
    return clear
      ? new ModelChecker(clear, { ...wishes, starts, review: forgiving(clear, allowed) }, inFrame)
      : inFrame();
  };
  let main: RowChecker | undefined;
  let forDecimals: RowChecker | undefined;
  const checkerOf = (rows: RowTable, index: number): RowChecker =>
    toleranceOfDecimals && !isWholeRow(rows, index)
      ? (forDecimals ??= checkerWithin(
          toleranceOfDecimals,
          finish(clearModelOf(system, toleranceOfDecimals)),
        ))
      : (main ??= tolerance
          ? checkerWithin(tolerance, model)
          : model
            ? new ModelChecker(model, { ...wishes, starts })
            : checkerIn(frame));
  const check = (batch: ExternalRows, started: number): CheckedRows => {
    const block = checkBatch(batch, (index) => checkerOf(batch.rows, index));
    return {
      block: doubt === undefined ? block : { ...block, doubt },
      text: verdictsText(block),
      milliseconds: performance.now() - started,
    };
  };
  return {
    keepsBuffers: model !== undefined,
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
      for (const checker of withKernels) checker.dispose();
    },
  };
}
