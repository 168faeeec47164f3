import type { OperatorFunction } from 'rxjs';
import { InputError } from '../../lib/runtime/errors.js';
import { errorCode } from '../files/system-errors.js';
import { transform } from '../flow/iterate.js';
import { peek } from './peek.js';

const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);

/** Node's gunzip ends without a word at a zero byte after a member, so this checks that only padding is left over. */
async function* gunzip(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void, void> {
  const stream = (await import('node:zlib')).createGunzip({ chunkSize: 1 << 16 });
  const feed = async (): Promise<boolean> => {
    let fed = 0;
    for await (const chunk of chunks) {
      const hasStopped = stream.bytesWritten < fed || stream.destroyed;
      if (!hasStopped)
        await new Promise((resolve) =>
          stream.once('close', resolve).write(chunk, () => resolve(stream.off('close', resolve))),
        );
      if (chunk.subarray(Math.max(0, stream.bytesWritten - fed)).some((byte) => byte !== 0)) return false;
      fed += chunk.length;
    }
    return true;
  };
  const isWhole = feed();
  isWhole.then(
    () => stream.end(),
    (error: Error) => stream.destroy(error),
  );
  yield* stream as AsyncIterable<Buffer>;
  if (!(await isWhole))
    throw new InputError('there are bytes after the gzip data; is the file joined from damaged parts?');
}

/** Unpacks gzip, which it knows by content, and lets anything else through. */
export function decompress(): OperatorFunction<Buffer, Buffer> {
  return transform(async function* (source) {
    const [head, chunks] = await peek(source, GZIP_MAGIC.length);
    try {
      yield* head.subarray(0, GZIP_MAGIC.length).equals(GZIP_MAGIC) ? gunzip(chunks) : chunks;
    } catch (error) {
      const code = errorCode(error);
      if (!code?.startsWith('Z_')) throw error;
      throw new InputError(
        code === 'Z_BUF_ERROR'
          ? 'the gzip file is truncated: its data stop here'
          : 'the gzip file is damaged, or has other bytes after its data',
      );
    }
  });
}
