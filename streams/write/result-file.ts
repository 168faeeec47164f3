import { closeSync, lstatSync, openSync, realpathSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ResourceError } from '../../lib/errors.js';
import { errorCode, writing } from '../system-errors.js';
import { TemporaryFile, writeFully } from './temporary-file.js';

/** Where text goes. */
export interface TextTarget {
  append(data: string | Uint8Array): void;
}

/** A lock that has stood this long was left by a run that was killed while it renamed its files. */
const STALE_LOCK_MILLISECONDS = 3000;
const BUFFERED_CHARACTERS = 1 << 14;

/** A result that appears under its name whole or not at all. Making one tests that the place can be written. */
export class ResultFile implements TextTarget {
  /** Text to stand before all that was appended, for what is known only at the end. */
  head = '';
  private file: TemporaryFile;
  private buffered = '';
  /** A device or a pipe must be written to, not replaced. */
  private readonly isSpecial: boolean;

  constructor(readonly path: string) {
    const existing = writing(path, () => statSync(path, { throwIfNoEntry: false }));
    if (existing?.isDirectory()) throw new ResourceError(`${path}: cannot write: it is a folder`);
    this.isSpecial = existing !== undefined && !existing.isFile();
    this.file = this.isSpecial
      ? new TemporaryFile(path, process.getBuiltinModule('node:os').tmpdir())
      : new TemporaryFile(existing && lstatSync(path).isSymbolicLink() ? realpathSync(path) : path);
  }

  append(data: string | Uint8Array): void {
    if (typeof data === 'string') this.buffered += data;
    if (typeof data === 'string' && this.buffered.length < BUFFERED_CHARACTERS) return;
    this.drain();
    if (typeof data !== 'string') this.file.append(data);
  }

  /** Does all that can fail for want of space. */
  complete(): void {
    this.drain();
    const body = this.file;
    if (this.isSpecial) {
      const descriptor = writing(this.path, () => openSync(this.path, 'w'));
      try {
        writing(this.path, () => writeFully(descriptor, this.head));
        return body.replay((bytes) => writeFully(descriptor, bytes));
      } finally {
        closeSync(descriptor);
      }
    }
    if (this.head !== '') {
      const whole = (this.file = new TemporaryFile(body.finalPath));
      try {
        whole.append(this.head);
        body.replay((bytes) => whole.append(bytes));
      } finally {
        body.discard();
      }
    }
    this.file.flush();
  }

  publish(): void {
    if (!this.isSpecial) this.file.rename();
  }

  close(): void {
    this.file.discard();
  }

  private drain(): void {
    this.file.append(this.buffered);
    this.buffered = '';
  }
}

function acquireLock(path: string): void {
  for (;;) {
    try {
      return closeSync(openSync(path, 'wx'));
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
    const age = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
    if (Math.abs(age) > STALE_LOCK_MILLISECONDS) rmSync(path, { force: true });
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
  }
}

/** Publishes files as one set: all are complete before the first is renamed, and two runs take turns. */
export function publishTogether(files: readonly ResultFile[]): void {
  for (const file of files) file.complete();
  const lock = files.length > 1 ? join(dirname(files[1].path), '.cddstream.lock') : undefined;
  if (lock) writing(lock, () => acquireLock(lock));
  try {
    for (const file of files) file.publish();
  } finally {
    if (lock) rmSync(lock, { force: true });
  }
}
