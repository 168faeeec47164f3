import type { OperatorFunction } from 'rxjs';

import { RowTable } from '../../lib/numbers/row-table.js';
import { CHECK_TASKS, type ExternalCheck } from '../../lib/real/check-tasks.js';
import type { ExternalRows } from '../../lib/redundancy/external.js';
import type { VerdictsStep } from '../../lib/redundancy/listing.js';
import { transform } from '../flow/iterate.js';
import { Notifier } from '../flow/notifier.js';
import type { NodeWorkers } from '../workers/node-workers.js';

export interface BatchEvent extends ExternalRows {
  readonly type: 'batch';
}

const PIECE_MILLISECONDS = 8;
const MOST_ROWS_IN_PIECE = 1 << 16;

/** Cuts a batch into pieces of about the size that `sizeOfPiece` gives at that moment. */
function* piecesOf(batch: ExternalRows, sizeOfPiece: () => number): Generator<ExternalRows, void, void> {
  const { rows, firstRow, rowStep } = batch;
  if (rows.count <= 1.5 * sizeOfPiece()) return yield batch;
  for (let start = 0, end = 0; start < rows.count; start = end) {
    end = Math.min(rows.count, start + sizeOfPiece());
    const linearity = new Set(
      [...batch.linearity].filter((place) => place >= start && place < end).map((place) => place - start),
    );
    yield { rows: rows.slice(start, end), firstRow: firstRow + start * rowStep, rowStep, linearity };
  }
}

/**
 * Turns each batch into its verdicts, on several threads, and lets other events through in their place. Input is
 * read ahead while the pool has room, but an answer never waits for more input, and an input error comes after
 * the verdicts before it.
 */
export function judgeRows<Other extends { readonly type: string }>(
  check: ExternalCheck,
  workers: NodeWorkers,
): OperatorFunction<BatchEvent | Other, VerdictsStep | Other> {
  return transform(async function* (events, signal) {
    const pool = workers.queue(CHECK_TASKS, check);
    /** The pieces that are in the pool, and the other events between them. */
    const pending: (RowTable | Other)[] = [];
    const [news, room] = [new Notifier(), new Notifier()];
    let ending: { readonly error?: unknown } | undefined;
    let pieceRows = 32;
    const feed = async (): Promise<void> => {
      for await (const event of events) {
        for (const piece of event.type === 'batch'
          ? piecesOf(event as BatchEvent, () => pieceRows)
          : [undefined]) {
          if (piece) pool.push(piece);
          pending.push(piece?.rows ?? (event as Other));
          news.notify();
          while (pool.length >= pool.capacity && !ending) await room.wait();
          if (ending) return;
        }
      }
    };
    signal.addEventListener('abort', news.notify);
    feed()
      .then(
        () => (ending ??= {}),
        (error: unknown) => (ending ??= { error }),
      )
      .finally(news.notify);
    try {
      while ((pending.length > 0 || !ending) && !signal.aborted) {
        const [next] = pending;
        const checked = next instanceof RowTable ? pool.poll() : undefined;
        if (!next) await news.wait();
        else if (!(next instanceof RowTable)) yield pending.shift() as Other;
        else if (checked) {
          const { block, milliseconds } = checked;
          pieceRows = Math.ceil(
            Math.min(4 * pieceRows, MOST_ROWS_IN_PIECE, (PIECE_MILLISECONDS * block.count) / milliseconds),
          );
          pending.shift();
          room.notify();
          yield { type: 'verdicts', block, rows: next };
        }
        // Input and signals arrive only between turns of the event loop.
        else if (pool.workHere()) await new Promise(setImmediate);
        else {
          void pool.answered().then(news.notify);
          await news.wait();
        }
      }
      if (ending && 'error' in ending) throw ending.error;
    } finally {
      ending ??= {};
      room.notify();
      pool.close();
    }
  });
}
