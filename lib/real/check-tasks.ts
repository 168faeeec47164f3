import { isWholeRow } from '../numbers/rounding.js';
import { RowTable, type RowTableData } from '../numbers/row-table.js';
import { ExternalChecker, type ExternalRows, checkBatch } from '../redundancy/external.js';
import type { ProofWishes } from '../redundancy/judge.js';
import type { VerdictBlock } from '../redundancy/verdicts.js';
import { finish } from '../steps.js';
import type { TaskKind } from '../workers.js';
import type { ExternalBase } from './arithmetic.js';
import { findFrame } from './find-frame.js';
import type { FrameData } from './frame.js';
import { judgingWithin } from './listing.js';

export interface ExternalCheck extends ExternalBase, ProofWishes {}

export interface CheckedRows {
  readonly block: VerdictBlock;
  /** The time that the check took, by which the next batches are sized. */
  readonly milliseconds: number;
}

/** Checks batches of external rows, on any thread. */
export const CHECK_TASKS: TaskKind<ExternalCheck, ExternalRows<RowTableData>, CheckedRows> = {
  name: 'check',
  open({ system: data, frame, toleranceOfDecimals, ...wishes }) {
    const system = { ...data, rows: RowTable.from(data.rows) };
    const checkerIn = (own?: FrameData): ExternalChecker =>
      new ExternalChecker(system, { ...judgingWithin(own, system.representation), ...wishes });
    const main = checkerIn(frame);
    let forDecimals: ExternalChecker | undefined;
    return {
      run(batch) {
        const started = performance.now();
        const rows = RowTable.from(batch.rows);
        const block = checkBatch({ ...batch, rows }, (index) =>
          toleranceOfDecimals && !isWholeRow(rows, index)
            ? (forDecimals ??= checkerIn(finish(findFrame(system, toleranceOfDecimals))))
            : main,
        );
        return { block, milliseconds: performance.now() - started };
      },
      dispose() {
        for (const checker of [main, forDecimals]) checker?.dispose();
      },
    };
  },
};
