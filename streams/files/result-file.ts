import { closeSync, lstatSync, openSync, realpathSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ResourceError } from '../../lib/runtime/errors.js';
import { isReplaced, writeThrough } from './destination.js';
import { errorCode, writeFailure, writing } from './system-errors.js';
import { TemporaryFile } from './temporary-file.js';

/** Where text goes. */
export interface TextTarget {
  append(data: string | Uint8Array): void;
}

/** A lock that has stood this long was left by a run that was killed while it renamed its files. */
const STALE_LOCK_MILLISECONDS = 3000;
const BUFFERED_CHARACTERS = 1 << 14;

const PIECES_PER_TURN = 32;

/** A result that appears under its name whole or not at all. Making one tests that the place can be written. */
export class ResultFile implements TextTarget {
  /** Text to stand before all that was appended, for what is known only at the end. */
  head: string | Uint8Array = '';
  private readonly body: TemporaryFile;
  private whole?: TemporaryFile;
  private buffered = '';
  private readonly replaces: boolean;

  constructor(readonly path: string) {
    const existing = writing(path, () => statSync(path, { throwIfNoEntry: false }));
    if (existing?.isDirectory()) throw new ResourceError(`${path}: cannot write: it is a folder`);
    this.replaces = isReplaced(path);
    this.body = this.replaces
      ? TemporaryFile.nameless(existing && lstatSync(path).isSymbolicLink() ? realpathSync(path) : path)
      : TemporaryFile.nameless(path, process.getBuiltinModule('node:os').tmpdir());
  }

  append(data: string | Uint8Array): void {
    if (typeof data === 'string') this.buffered += data;
    if (typeof data === 'string' && this.buffered.length < BUFFERED_CHARACTERS) return;
    this.drain();
    if (typeof data !== 'string') this.body.append(data);
  }

  /** Does all that can fail for want of space. */
  async complete(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (!this.replaces) return await writeThrough(this.path, this.pieces());
    const whole = (this.whole = new TemporaryFile(this.body.finalPath));
    let count = 0;
    for (const piece of this.pieces()) {
      whole.append(piece);
      if (++count % PIECES_PER_TURN === 0) await new Promise(setImmediate);
    }
    signal.throwIfAborted();
    this.body.discard();
    await whole.flush();
  }

  publish(): void {
    this.whole?.rename();
  }

  close(): void {
    this.whole?.discard();
    this.body.discard();
  }

  private *pieces(): Generator<string | Uint8Array, void, void> {
    this.drain();
    yield this.head;
    yield* this.body.pieces();
  }

  private drain(): void {
    this.body.append(this.buffered);
    this.buffered = '';
  }
}

async function acquireLock(path: string, signal: AbortSignal): Promise<void> {
  for (;;) {
    signal.throwIfAborted();
    try {
      return closeSync(openSync(path, 'wx'));
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw writeFailure(path, error);
    }
    const age = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
    if (Math.abs(age) > STALE_LOCK_MILLISECONDS) rmSync(path, { force: true });
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

/** Publishes files as one set: all are complete before the first is renamed, and two runs take turns. */
export async function publishTogether(files: readonly ResultFile[], signal: AbortSignal): Promise<void> {
  for (const file of files) await file.complete(signal);
  signal.throwIfAborted();
  const lock = files.length > 1 ? join(dirname(files[1].path), '.cddstream.lock') : undefined;
  if (lock) await acquireLock(lock, signal);
  try {
    for (const file of files) file.publish();
  } finally {
    if (lock) rmSync(lock, { force: true });
  }
}
