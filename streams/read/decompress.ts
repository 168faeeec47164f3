import { pipeline } from 'node:stream';
import type { OperatorFunction } from 'rxjs';
import { InputError } from '../../lib/errors.js';
import { transform } from '../flow/iterate.js';
import { errorCode } from '../system-errors.js';
import { peek } from './peek.js';

const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);

/** Unpacks gzip, which it knows by content, and lets anything else through. */
export function decompress(): OperatorFunction<Buffer, Buffer> {
  return transform(async function* (source) {
    const [head, chunks] = await peek(source, GZIP_MAGIC.length);
    if (!head.subarray(0, GZIP_MAGIC.length).equals(GZIP_MAGIC)) {
      yield* chunks;
      return;
    }
    const { createGunzip } = await import('node:zlib');
    try {
      // The pipeline's error reaches this loop, since it destroys the stream.
      yield* pipeline(chunks, createGunzip({ chunkSize: 1 << 16 }), () => undefined) as AsyncIterable<Buffer>;
    } catch (error) {
      const code = errorCode(error);
      if (!code?.startsWith('Z_')) throw error;
      throw new InputError(
        code === 'Z_BUF_ERROR'
          ? 'the gzip file is truncated: its data stop here'
          : 'the gzip file is damaged',
      );
    }
  });
}
