// The tasks of an external check, with their part of the checkpoint. The main thread then only writes that.

import {
  type ExternalCheck,
  type CheckedRows,
  type CheckTask,
  openCheck,
} from '../../lib/jobs/check-tasks.js';
import type { TaskKind } from '../../lib/runtime/workers.js';
import type { InputMark } from '../model/events.js';
import { encodeNumbers } from './number-frames.js';
import { RowDigest } from './row-digest.js';

export interface RecordedCheck extends ExternalCheck {
  readonly isRecorded: boolean;
}

export interface RecordedRows extends Omit<CheckedRows, 'rows'> {
  readonly codesFrame?: Uint8Array;
  /** For a task of lines: the digest of their rows. */
  readonly mark?: InputMark;
}

export const RECORDED_CHECK_TASKS: TaskKind<RecordedCheck, CheckTask, RecordedRows> = {
  name: 'check',
  open({ isRecorded, ...check }) {
    const runner = openCheck(check);
    return {
      ...runner,
      run(task) {
        const { rows, ...checked } = runner.run(task);
        if (!isRecorded) return checked;
        const mark = rows && new RowDigest().addRows(rows).mark();
        return { ...checked, codesFrame: encodeNumbers(checked.block.codes), mark };
      },
    };
  },
};
