import type { OperatorFunction } from 'rxjs';

import { type PlainLines, cutLines } from '../../lib/formats/cdd/plain-lines.js';
import { sliceRows } from '../../lib/formats/labelled-rows.js';
import type { ReadEvent } from '../../lib/formats/reading.js';
import type { ExternalRows } from '../../lib/lp/redundancy/external.js';
import { InputError } from '../../lib/runtime/errors.js';
import type { Warning, Work } from '../../lib/runtime/steps.js';
import {
  type RecordedRows,
  type RecordedCheck,
  RECORDED_CHECK_TASKS,
} from '../checkpoint/recorded-checks.js';
import { transform } from '../flow/iterate.js';
import { Notifier } from '../flow/notifier.js';
import type { InputMark, VerdictsEvent } from '../model/events.js';
import type { NodeWorkers } from '../workers/node-workers.js';

/** What goes from a batch to its verdicts without passing through a thread. */
interface Labels {
  readonly names?: readonly string[];
  /** Whether the rows are default bounds, whose verdicts are no part of the result. */
  readonly isUnwritten?: boolean;
}

export interface BatchEvent extends ExternalRows, Labels {
  readonly type: 'batch';
}

export type LinesEvent = Extract<ReadEvent, { type: 'lines' }>;

/** With the codes as the checkpoint holds them, if there is one. */
export type RecordedVerdicts = VerdictsEvent & Labels & Pick<RecordedRows, 'codesFrame'>;

interface PendingTask extends Labels {
  readonly type: 'task';
  readonly piece: ExternalRows | PlainLines;
}

const PIECE_MILLISECONDS = 16;
const MOST_ROWS_IN_PIECE = 1 << 16;

const MILLISECONDS_OF_TURN = 100;
const PREPARING = { type: 'phase', name: 'preparing the polyhedron' } as const;

/** Runs a computation while signals and the progress line get their turns. Undefined if it is aborted. */
async function* inTurns<Result>(
  work: Work<Result>,
  signal: AbortSignal,
): AsyncGenerator<typeof PREPARING, Result | undefined, void> {
  for (let turn = performance.now(); !signal.aborted;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - turn < MILLISECONDS_OF_TURN) continue;
    yield PREPARING;
    await new Promise(setImmediate);
    turn = performance.now();
  }
  work.return(undefined as never);
  return undefined;
}

/** Cuts a batch into pieces of about the size that `sizeOfPiece` gives at that moment. */
function* piecesOf(batch: BatchEvent, sizeOfPiece: () => number): Generator<PendingTask, void, void> {
  const { firstRow, rowStep, isUnwritten } = batch;
  const { count } = batch.rows;
  const isWhole = count <= 1.5 * sizeOfPiece();
  for (let start = 0; start < count;) {
    const end = isWhole ? count : Math.min(count, start + sizeOfPiece());
    const { rows, names, linearity } = sliceRows(batch, start, end);
    const piece = { rows, firstRow: firstRow + start * rowStep, rowStep, linearity };
    yield { type: 'task', piece, names, isUnwritten };
    start = end;
  }
}

/** A worker is sent the whole buffer behind a piece, so that must hold little else. */
function* piecesOfLines(lines: PlainLines, sizeOfPiece: () => number): Generator<PendingTask, void, void> {
  for (let rest = lines; rest.count > 0;) {
    const [piece, others] =
      rest.count > 1.5 * sizeOfPiece() ? cutLines(rest, sizeOfPiece()) : [rest, { ...rest, count: 0 }];
    rest = others;
    const { bytes } = piece;
    const isTight = 2 * bytes.length > bytes.buffer.byteLength;
    yield { type: 'task', piece: isTight ? piece : { ...piece, bytes: new Uint8Array(bytes) } };
  }
}

/**
 * Turns each batch into its verdicts, on several threads, and lets other events through in their place. Input is
 * read ahead while the pool has room, but an answer never waits for more input, and an input error comes after
 * the verdicts before it.
 */
export function judgeRows<Other extends { readonly type: string }>(
  prepare: Work<RecordedCheck>,
  workers: NodeWorkers,
): OperatorFunction<
  BatchEvent | LinesEvent | Other,
  RecordedVerdicts | InputMark | Warning | typeof PREPARING | Other
> {
  return transform(async function* (events, signal) {
    const check = yield* inTurns(prepare, signal);
    if (!check) return;
    const pool = workers.queue(RECORDED_CHECK_TASKS, check);
    /** The pieces that are in the pool, and the other events between them. */
    const pending: (PendingTask | Other)[] = [];
    const news = new Notifier();
    const room = new Notifier();
    let ending: { readonly error?: unknown } | undefined;
    let pieceRows = 32;
    const feed = async (): Promise<void> => {
      for await (const event of events) {
        const size = (): number => pieceRows;
        const tasks =
          'lines' in event
            ? piecesOfLines(event.lines, size)
            : 'rowStep' in event
              ? piecesOf(event, size)
              : [undefined];
        for (const task of tasks) {
          if (task) pool.push(task.piece);
          pending.push(task ?? (event as Other));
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
          const { block, text, fields, milliseconds, fault, warning, codesFrame, mark } = checked;
          const { piece, names, isUnwritten } = next as PendingTask;

          pieceRows = Math.ceil(
            Math.min(4 * pieceRows, MOST_ROWS_IN_PIECE, (PIECE_MILLISECONDS * block.count) / milliseconds),
          );
          pending.shift();
          room.notify();
          if (warning) yield warning;
          if (block.count > 0)
            yield {
              type: 'verdicts',
              block,
              text,
              fields,
              codesFrame,
              names,
              isUnwritten,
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
