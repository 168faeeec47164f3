// The work of an external check that any thread can do: from the text of rows to the text of their verdicts.
import { RowTable, type RowTableData } from '../algebra/numbers/row-table.js';
import { type PlainLines, readPlainLines } from '../formats/cdd/plain-lines.js';
import { verdictsText } from '../formats/cdd/verdict-text.js';
import type { ExternalRows } from '../lp/redundancy/external.js';
import type { ProofWishes } from '../lp/redundancy/judge.js';
import { type VerdictBlock, unpackVerdicts } from '../lp/redundancy/verdicts.js';
import { CitedCertificates } from '../proofs/certificates.js';
import type { InputError } from '../runtime/errors.js';
import type { Warning } from '../runtime/steps.js';
import type { TaskRunner } from '../runtime/workers.js';
import type { ExternalBase } from './arithmetic.js';
import { ExternalArithmetic } from './external-arithmetic.js';

export interface ExternalCheck extends ExternalBase, ProofWishes {
  /** Whether a proof is being written, whose multipliers take longer than the verdicts. */
  readonly isProven?: boolean;
}

export type CheckTask = ExternalRows<RowTableData> | PlainLines;

export interface CheckedRows {
  readonly block: VerdictBlock;
  readonly text: Uint8Array;
  /** For a proof: the multipliers of each verdict, where its rows give some. */
  readonly fields?: readonly (string | undefined)[];
  /** For a task of lines: their rows, and what reading them has shown. */
  readonly rows?: RowTable;
  readonly fault?: Pick<InputError, 'reason' | 'location'>;
  readonly warning?: Warning;
  /** The time that the check took, by which the next batches are sized. */
  readonly milliseconds: number;
}

export function openCheck(setup: ExternalCheck): TaskRunner<CheckTask, CheckedRows> {
  const arithmetic = new ExternalArithmetic(setup);
  const cited = setup.isProven ? new CitedCertificates(arithmetic.system) : undefined;
  const check = (batch: ExternalRows, started: number): CheckedRows => {
    const block = arithmetic.check(batch);
    const fields =
      cited &&
      unpackVerdicts(block).map(({ essential, basis }, index) =>
        essential ? undefined : (cited.multipliers(basis, batch.rows, index).next().value ?? undefined),
      );
    return { block, fields, text: verdictsText(block), milliseconds: performance.now() - started };
  };
  return {
    keepsBuffers: arithmetic.model !== undefined,
    run(task) {
      const started = performance.now();
      if ('rows' in task) return check({ ...task, rows: RowTable.from(task.rows) }, started);
      const { rows, fault, generators } = readPlainLines(task, arithmetic.system.representation);
      return {
        ...check({ rows, firstRow: task.firstRow, rowStep: 1, linearity: new Set() }, started),
        rows,
        fault: fault && { reason: fault.reason, location: fault.location },
        warning: generators.warning,
      };
    },
    dispose: () => arithmetic.dispose(),
  };
}
