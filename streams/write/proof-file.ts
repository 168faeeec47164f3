import type { TextTarget } from '../files/result-file.js';
import type { JobEvent } from '../model/events.js';
import type { Sink } from './sink.js';

/** A name that ends in `.gz` gets gzip. Each piece is a member of its own, and readers join those. */
export function proofSink(target: TextTarget, path: string): Sink<JobEvent> {
  const zlib = /\.gz$/i.test(path) ? process.getBuiltinModule('node:zlib') : undefined;
  return {
    write(event) {
      if (event.type === 'proof') target.append(zlib?.gzipSync(event.text, { level: 1 }) ?? event.text);
    },
  };
}
