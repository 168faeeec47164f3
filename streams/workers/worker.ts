// The entry point of every worker thread.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { helpSearch } from '../../lib/dd/pair-search.js';
import { RowTable, type RowTableData } from '../../lib/numbers/row-table.js';
import type { ExternalRows } from '../../lib/redundancy/external.js';
import { type Assignment, checkerFor } from './protocol.js';

const assignment = workerData as Assignment;
if (assignment.task === 'search') helpSearch(assignment.shared);

const checker = checkerFor(
  { ...assignment.base, rows: RowTable.from(assignment.base.rows) },
  assignment.settings,
);
const port = parentPort as MessagePort;
port.on('message', (batch: ExternalRows<RowTableData>) => {
  const block = checker.check({ ...batch, rows: RowTable.from(batch.rows) });
  // This thread makes too little garbage to collect often, so it gives the rows' buffer away too.
  port.postMessage(
    block,
    [block.codes, batch.rows.cells, batch.rows.tails].flatMap(
      (array) => array?.buffer ?? [],
    ) as ArrayBuffer[],
  );
});
port.postMessage('ready');
