import type { OperatorFunction } from 'rxjs';

import type { ExternalRows } from '../../lib/redundancy/external.js';
import type { VerdictsStep } from '../../lib/redundancy/listing.js';
import type { System } from '../../lib/system.js';
import { Bell } from '../flow/bell.js';
import { transform } from '../flow/iterate.js';
import { CheckerPool, type PoolSettings } from '../workers/checker-pool.js';

export interface BatchEvent extends ExternalRows {
  readonly type: 'batch';
}

/** Cuts a batch into pieces that take a few milliseconds each, however hard the rows turn out to be. */
function* piecesOf(batch: ExternalRows, pool: CheckerPool): Generator<ExternalRows, void, void> {
  const { rows, firstRow, rowStep } = batch;
  if (rows.count <= 1.5 * pool.batchRows) return yield batch;
  for (let start = 0, end = 0; start < rows.count; start = end) {
    end = Math.min(rows.count, start + pool.batchRows);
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
  base: System,
  settings: PoolSettings,
): OperatorFunction<BatchEvent | Other, VerdictsStep | Other> {
  return transform(async function* (events, signal) {
    const queue: { event?: VerdictsStep | Other }[] = [];
    const [news, room] = [new Bell(), new Bell()];
    let ending: { readonly error?: unknown } | undefined;
    const fail = (error: unknown): void => {
      queue.length = 0;
      ending = { error };
      news.ring();
    };
    const pool = new CheckerPool(base, settings, fail);
    const submit = (piece: ExternalRows): void => {
      const place: (typeof queue)[number] = {};
      queue.push(place);
      pool.check(piece, (block) => {
        place.event = { type: 'verdicts', block, rows: piece.rows };
        news.ring();
      });
    };
    const feed = async (): Promise<void> => {
      for await (const event of events) {
        for (const piece of event.type === 'batch' ? piecesOf(event as BatchEvent, pool) : [undefined]) {
          if (ending) return;
          if (piece) submit(piece);
          else queue.push({ event: event as Other });
          news.ring();
          // Workers' answers and signals arrive only between turns of the event loop.
          if (piece) await new Promise(setImmediate);
          while (queue.length >= 2 * pool.capacity && !ending) await room.wait();
        }
      }
    };
    signal.addEventListener('abort', () => fail(signal.reason));
    feed()
      .then(
        () => (ending ??= {}),
        (error: unknown) => (ending ??= { error }),
      )
      .finally(news.ring);
    try {
      while (queue.length > 0 || !ending) {
        const event = queue[0]?.event;
        if (!event) await news.wait();
        else {
          queue.shift();
          room.ring();
          yield event;
        }
      }
      if ('error' in ending) throw ending.error;
    } finally {
      ending ??= {};
      room.ring();
      pool.close();
    }
  });
}
