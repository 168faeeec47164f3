// The entry point of every worker thread.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { RowTable, type RowTableData } from '../../lib/numbers/row-table.js';
import type { ExternalRows } from '../../lib/redundancy/external.js';
import type { Assignment } from './protocol.js';

const assignment = workerData as Assignment;
if (assignment.task === 'search') {
  const { helpSearch } = await import('../../lib/dd/pair-search.js');
  helpSearch(assignment.shared);
} else {
  const { ExternalChecker } = await import('../../lib/redundancy/external.js');
  const checker = new ExternalChecker(
    { ...assignment.base, rows: RowTable.from(assignment.base.rows) },
    assignment.settings,
  );
  const port = parentPort as MessagePort;
  port.on('message', (batch: ExternalRows<RowTableData>) => {
    const block = checker.check({ ...batch, rows: RowTable.from(batch.rows) });
    port.postMessage(block, [block.codes.buffer as ArrayBuffer]);
  });
  port.postMessage('ready');
}
