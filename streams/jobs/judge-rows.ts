import type { OperatorFunction } from 'rxjs';

import type { ExternalRows } from '../../lib/redundancy/external.js';
import type { VerdictsStep } from '../../lib/redundancy/listing.js';
import { transform } from '../flow/iterate.js';
import { Notifier } from '../flow/notifier.js';
import type { NodeWorkers } from '../workers/node-workers.js';
import { InputError } from '../../lib/errors.js';
import { type PlainLines, cutLines } from '../../lib/format/plain-lines.js';
import type { ReadEvent } from '../../lib/format/reading.js';
import type { Warning } from '../../lib/steps.js';
import {
  type RecordedRows,
  type RecordedCheck,
  RECORDED_CHECK_TASKS,
} from '../checkpoint/recorded-checks.js';
import type { InputMark } from '../model/events.js';

export interface BatchEvent extends ExternalRows {
  readonly type: 'batch';
}

export type LinesEvent = Extract<ReadEvent, { type: 'lines' }>;

/** With the codes as the checkpoint holds them, if there is one. */
export type RecordedVerdicts = VerdictsStep & Pick<RecordedRows, 'codesFrame'>;

interface PendingTask {
  readonly type: 'task';
  readonly piece: ExternalRows | PlainLines;
}

const PIECE_MILLISECONDS = 16;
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

/** A worker is sent the whole buffer behind a piece, so that must hold little else. */
function* piecesOfLines(lines: PlainLines, sizeOfPiece: () => number): Generator<PlainLines, void, void> {
  for (let rest = lines; rest.count > 0;) {
    const [piece, others] =
      rest.count > 1.5 * sizeOfPiece() ? cutLines(rest, sizeOfPiece()) : [rest, { ...rest, count: 0 }];
    rest = others;
    const { bytes } = piece;
    yield 2 * bytes.length > bytes.buffer.byteLength ? piece : { ...piece, bytes: new Uint8Array(bytes) };
  }
}

/**
 * Turns each batch into its verdicts, on several threads, and lets other events through in their place. Input is
 * read ahead while the pool has room, but an answer never waits for more input, and an input error comes after
 * the verdicts before it.
 */
export function judgeRows<Other extends { readonly type: string }>(
  check: RecordedCheck,
  workers: NodeWorkers,
): OperatorFunction<BatchEvent | LinesEvent | Other, RecordedVerdicts | InputMark | Warning | Other> {
  return transform(async function* (events, signal) {
    const pool = workers.queue(RECORDED_CHECK_TASKS, check);
    /** The pieces that are in the pool, and the other events between them. */
    const pending: (PendingTask | Other)[] = [];
    const [news, room] = [new Notifier(), new Notifier()];
    let ending: { readonly error?: unknown } | undefined;
    let pieceRows = 32;
    const feed = async (): Promise<void> => {
      for await (const event of events) {
        const size = (): number => pieceRows;
        const pieces =
          'lines' in event
            ? piecesOfLines(event.lines, size)
            : 'rowStep' in event
              ? piecesOf(event, size)
              : [undefined];
        for (const piece of pieces) {
          if (piece) pool.push(piece);
          pending.push(piece ? { type: 'task', piece } : (event as Other));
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
        const checked = next?.type === 'task' ? pool.poll() : undefined;
        if (!next) await news.wait();
        else if (next.type !== 'task') yield pending.shift() as Other;
        else if (checked) {
          const { block, text, milliseconds, fault, warning, codesFrame, mark } = checked;
          const { piece } = next as PendingTask;

          pieceRows = Math.ceil(
            Math.min(4 * pieceRows, MOST_ROWS_IN_PIECE, (PIECE_MILLISECONDS * block.count) / milliseconds),
          );
          pending.shift();
          room.notify();
          if (warning !== undefined) yield { type: 'warning', message: warning };
          if (block.count > 0)
            yield {
              type: 'verdicts',
              block,
              text,
              codesFrame,
              rows: 'rows' in piece ? piece.rows : undefined,
            };
          if (mark) yield mark;
          if (fault) throw new InputError(fault.reason, fault.location);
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
