// The entry point of every worker thread.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { helpSearch } from '../../lib/dd/pair-search.js';
import { RowTable, type RowTableData } from '../../lib/numbers/row-table.js';
import type { ExternalRows } from '../../lib/redundancy/external.js';
import { SearchKernel, type Task } from '../../lib/search/search-kernel.js';
import { type Assignment, checkerFor } from './protocol.js';

const assignment = workerData as Assignment;
const port = parentPort as MessagePort;

// This thread makes too little garbage to collect often, so it gives every large buffer away.
function answer(message: unknown, arrays: readonly (ArrayBufferView | undefined)[]): void {
  port.postMessage(message, arrays.flatMap((array) => array?.buffer ?? []) as ArrayBuffer[]);
}

if (assignment.task === 'search') helpSearch(assignment.shared);
if (assignment.task === 'walk') {
  const kernel = new SearchKernel(assignment.tree, assignment.share);
  port.on('message', (task: Task) => {
    const result = kernel.run(task);
    answer(result, [result.found, result.leftovers]);
  });
} else {
  const checker = checkerFor(
    { ...assignment.base, rows: RowTable.from(assignment.base.rows) },
    assignment.settings,
  );
  port.on('message', (batch: ExternalRows<RowTableData>) => {
    const block = checker.check({ ...batch, rows: RowTable.from(batch.rows) });
    answer(block, [block.codes, batch.rows.cells, batch.rows.tails]);
  });
}
port.postMessage('ready');
