import type { Writable } from 'node:stream';

import type { MonoTypeOperatorFunction } from 'rxjs';

import { CddError } from '../../lib/runtime/errors.js';
import type { JobEvent } from '../model/events.js';
import { CddResult } from '../write/cdd-result.js';
import { NdjsonResult } from '../write/ndjson.js';
import type { Sink } from '../write/sink.js';
import { writeText } from '../write/text-output.js';
import { ResultEvent, rowsIn } from './events.js';

/** Refuses to commit unless it has seen one whole result. */
function wholeOnly(sink: Sink<JobEvent>, path?: string): Sink<ResultEvent> {
  const seen = { header: 0, summary: 0 };
  let missingRows = 0;
  return {
    write(result) {
      const { event, rowsBefore } = ResultEvent.contentOf(result);
      if (event.type === 'header' || event.type === 'summary') seen[event.type]++;
      missingRows += event.type === 'summary' ? rowsBefore : -rowsIn(event);
      if (event.type === 'summary' && event.result === 'solution') seen.header++;
      sink.write(event);
    },
    commit() {
      if (path === undefined || (seen.header === 1 && seen.summary === 1 && missingRows === 0)) return;
      throw new CddError(
        `${path}: not written, since the stream ${seen.header > 1 ? 'held several results' : 'ended without a whole result'}`,
      );
    },
  };
}

/**
 * Writes cdd text and passes the events on. A file appears whole or not at all, and a result that was cut short is
 * an error. A stream is left open, and slows the source while it is full.
 *
 * @example await lastValueFrom(convert(cube).pipe(writeCdd('cube.ext')))
 */
export function writeCdd(destination: string | Writable): MonoTypeOperatorFunction<ResultEvent> {
  return writeText(destination, (target, file) =>
    wholeOnly(new CddResult(file ? undefined : target, file), file?.path),
  );
}

/**
 * As `writeCdd`, in the JSON lines of `--format ndjson`.
 *
 * @example await lastValueFrom(convert(cube).pipe(writeNdjson(process.stdout)))
 */
export function writeNdjson(destination: string | Writable): MonoTypeOperatorFunction<ResultEvent> {
  return writeText(destination, (target, file) => wholeOnly(new NdjsonResult(target), file?.path));
}
