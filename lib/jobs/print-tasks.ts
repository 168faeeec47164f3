// Printing long fractions or decimals, which any thread can do. It can take as long as finding them.

import { type RowTableData, RowTable } from '../algebra/numbers/row-table.js';
import { type RowStyle, rowsText } from '../formats/cdd/matrix-text.js';
import type { TaskKind } from '../runtime/workers.js';
import { type FrameData, Chart } from '../tolerance/frame/frame.js';
import { precisionIn } from '../tolerance/print-precision.js';

/** The style as plain data. Decimals are as precise as the features in the frame ask. */
export interface PrintSetup extends RowStyle {
  readonly frame?: FrameData;
}

export interface PrintTask {
  readonly rows: RowTableData;
  readonly incidenceCounts?: readonly number[];
  /** With a frame: the narrowest feature around each row. */
  readonly narrowest?: readonly number[];
}

export const PRINT_TASKS: TaskKind<PrintSetup, PrintTask, Uint8Array> = {
  name: 'print',
  open({ representation, decimals, frame }) {
    let widths: readonly number[] = [];
    const precision = frame && precisionIn(new Chart(frame, representation), (_, index) => widths[index]);
    const style = { representation, decimals: decimals && { ...decimals, precision } };
    return {
      run({ rows, incidenceCounts, narrowest = [] }) {
        widths = narrowest;
        return rowsText(RowTable.from(rows), style, incidenceCounts).toBytes();
      },
      dispose: () => undefined,
    };
  },
};
