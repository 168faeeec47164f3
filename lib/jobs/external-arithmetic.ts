// The `Arithmetic` of an external check, as any thread rebuilds it from plain data.
import { isWholeRow } from '../algebra/numbers/rounding.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import { type SparseSystem, SparseTable, sparseSystem } from '../algebra/sparse-system.js';
import type { System } from '../algebra/system.js';
import {
  ExternalChecker,
  type ExternalRows,
  type RowChecker,
  checkBatch,
} from '../lp/redundancy/external.js';
import type { ProofWishes } from '../lp/redundancy/judge.js';
import { ModelChecker } from '../lp/redundancy/model-external.js';
import type { VerdictBlock } from '../lp/redundancy/verdicts.js';
import { finish } from '../runtime/steps.js';
import { type CheckedFrame, findCheckedFrame } from '../tolerance/frame/checked-frame.js';
import { clearModelOf, forgiving } from '../tolerance/listing/clear-model.js';
import { judgingWithin } from '../tolerance/listing/listing.js';
import type { ExternalBase } from './arithmetic.js';

export class ExternalArithmetic {
  readonly system: System;
  readonly model?: SparseSystem;
  private readonly withKernels: ExternalChecker[] = [];
  private main?: RowChecker;
  private forDecimals?: RowChecker;
  private doubt?: string;

  constructor(private readonly base: ExternalBase & ProofWishes) {
    const data = base.system;
    this.model = 'representation' in data ? undefined : data;
    this.system =
      'representation' in data
        ? { ...data, rows: RowTable.from(data.rows) }
        : sparseSystem(new SparseTable(data.width, data.rows), data.linearity);
  }

  /** Against whole numbers, each row is exact or tolerant by its own digits, so that batches decide nothing. */
  check(batch: ExternalRows): VerdictBlock {
    const { toleranceOfDecimals: allowed } = this.base;
    const block = checkBatch(batch, (index) =>
      allowed && !isWholeRow(batch.rows, index)
        ? (this.forDecimals ??= this.within(allowed, finish(clearModelOf(this.system, allowed))))
        : (this.main ??= this.open()),
    );
    return this.doubt === undefined ? block : { ...block, doubt: this.doubt };
  }

  dispose(): void {
    for (const checker of this.withKernels) checker.dispose();
  }

  private open(): RowChecker {
    const { base, model } = this;
    if (base.tolerance) return this.within(base.tolerance, model);
    return model ? new ModelChecker(model, base) : this.inFrame(base.frame);
  }

  private inFrame(frame?: CheckedFrame): RowChecker {
    const checker = new ExternalChecker(this.system, { ...this.base, ...judgingWithin(this.system, frame) });
    this.withKernels.push(checker);
    return checker;
  }

  /** The frame is found only when a row needs it. */
  private within(tolerance: number, clear?: SparseSystem): RowChecker {
    let framed: RowChecker | undefined;
    const inFrame = (): RowChecker => {
      if (framed) return framed;
      const { frame, warnings } = finish(findCheckedFrame(this.system, tolerance));
      this.doubt = frame ? undefined : warnings[0];
      return (framed = this.inFrame(frame));
    };
    return clear
      ? new ModelChecker(clear, { ...this.base, review: forgiving(clear, tolerance) }, inFrame)
      : inFrame();
  }
}
