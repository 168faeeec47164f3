import { constants, createReadStream, openSync, statSync } from 'node:fs';
import { Readable } from 'node:stream';
import type { Observable } from 'rxjs';
import { InputError, ResourceError } from '../../lib/runtime/errors.js';
import { describeSystemError, errorCode } from '../files/system-errors.js';
import { paced } from '../flow/paced.js';

/** A path, `-` for standard input, or a stream of bytes or text. */
export type ByteSource = string | AsyncIterable<Uint8Array | string>;

/** Each chunk costs the main thread a turn through every stage. */
const CHUNK_BYTES = 2 ** 18;

const USER_ERRORS = new Set(['ENOENT', 'EISDIR', 'ENOTDIR', 'EACCES', 'ELOOP', 'ENAMETOOLONG']);

export function sourceName(source: ByteSource): string {
  return source === '-' ? 'stdin' : typeof source === 'string' ? source : 'stream';
}

function openPath(path: string): Readable {
  if (path === '-' || path === '/dev/stdin') return process.stdin;
  if (!statSync(path).isFIFO()) return createReadStream(path, { highWaterMark: CHUNK_BYTES });
  // A plain read of a silent pipe would block a thread that nothing can stop, not even Ctrl-C.
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return new (process.getBuiltinModule('node:net').Socket)({ fd, readable: true, writable: false });
}

/** The source's bytes, read as they are asked for. Unsubscribing closes it. */
export function readBytes(source: ByteSource): Observable<Buffer> {
  return paced(async function* (signal) {
    try {
      const chunks = typeof source === 'string' ? openPath(source) : source;
      if (chunks instanceof Readable) signal.addEventListener('abort', () => chunks.destroy());
      for await (const chunk of chunks as AsyncIterable<Uint8Array | string>)
        yield Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk);
    } catch (error) {
      const code = errorCode(error);
      if (typeof source !== 'string' || !code) throw error;
      const reason = `cannot read: ${describeSystemError(error)}`;
      throw USER_ERRORS.has(code)
        ? new InputError(reason, { file: source })
        : new ResourceError(`${sourceName(source)}: ${reason}`);
    }
  });
}
