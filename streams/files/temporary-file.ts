import {
  appendFileSync,
  closeSync,
  fchmodSync,
  fchownSync,
  fsync,
  openSync,
  readSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';

import { beginExposure, endExposure } from './exposure.js';
import { errorCode, writeFailure, writing } from './system-errors.js';

/** The process that wrote it, the space in which that number holds, and a part that no other file of it has. */
const TEMPORARY_NAME = /^\.cddstream-(\d+)-(\w+)-\w+\.tmp$/;

const LONGEST_TAG = 96;

/** Folders may be shared between machines, where a process number means nothing. */
function machineTag(): string {
  const name = process.getBuiltinModule('node:os').hostname();
  // Each sign is written out, so that node1-23 and node12-3 differ. Only a name too long for a file's is hashed.
  const tag = name.replace(/[^a-z\d]/gi, (sign) => `_${sign.charCodeAt(0).toString(16)}`) || 'host';
  return tag.length <= LONGEST_TAG
    ? tag
    : process.getBuiltinModule('node:crypto').createHash('sha256').update(name).digest('hex');
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

function ignoringSystemErrors(operation: () => void): void {
  try {
    operation();
  } catch (error) {
    if (!errorCode(error)) throw error;
  }
}

/** Removes the temporary files that killed runs on this machine have left in a folder. */
export function removeOrphans(folder: string): void {
  // A folder that cannot be tidied may still take the results.
  ignoringSystemErrors(() => {
    for (const name of readdirSync(folder)) {
      const [, pid, machine] = TEMPORARY_NAME.exec(name) ?? [];
      if (machine === machineTag() && !isRunning(Number(pid))) rmSync(join(folder, name), { force: true });
    }
  });
}

/** Gives a file the owner and the mode of the one that it is to replace, as far as the system allows. */
function inheritAccess(descriptor: number, replaced: string): void {
  const existing = statSync(replaced, { throwIfNoEntry: false });
  if (!existing) return;
  ignoringSystemErrors(() => fchownSync(descriptor, existing.uid, existing.gid));
  ignoringSystemErrors(() => fchmodSync(descriptor, existing.mode & 0o7777));
}

/** A file that belongs to this run alone, and shows under its final name only after `rename`. */
export class TemporaryFile {
  private path?: string;
  private descriptor?: number;

  constructor(
    readonly finalPath: string,
    folder = dirname(finalPath),
  ) {
    const path = join(
      folder,
      `.cddstream-${process.pid}-${machineTag()}-${Math.random().toString(36).slice(2)}.tmp`,
    );
    beginExposure();
    try {
      this.descriptor = writing(finalPath, () => openSync(path, 'wx+'));
    } catch (error) {
      endExposure();
      throw error;
    }
    this.path = path;
    this.use((descriptor) => inheritAccess(descriptor, finalPath));
  }

  /** A file without a name, which vanishes with the process however that ends. It cannot be renamed, only read. */
  static nameless(finalPath: string, folder?: string): TemporaryFile {
    const file = new TemporaryFile(finalPath, folder);
    file.giveUpName(rmSync);
    return file;
  }

  append(data: string | Uint8Array): void {
    this.use((descriptor) => appendFileSync(descriptor, typeof data === 'string' ? Buffer.from(data) : data));
  }

  overwriteStart(text: string): void {
    this.use((descriptor) => writeSync(descriptor, text, 0));
  }

  /** What has been written so far. Each piece is good until the next is asked for. */
  *pieces(): Generator<Uint8Array, void, void> {
    const buffer = Buffer.allocUnsafe(1 << 18);
    for (
      let at = 0, count;
      (count = this.use((descriptor) => readSync(descriptor, buffer, 0, buffer.length, at)));
      at += count
    )
      yield buffer.subarray(0, count);
  }

  /** Some file systems report a full disk only here. */
  flush(): Promise<void> {
    return new Promise((resolve, reject) =>
      this.use((descriptor) =>
        fsync(descriptor, (error) => (error ? reject(writeFailure(this.finalPath, error)) : resolve())),
      ),
    );
  }

  rename(): void {
    this.giveUpName((path) => renameSync(path, this.finalPath));
  }

  /** Closes the file, and removes it unless it has been renamed. */
  discard(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.giveUpName((path) => rmSync(path, { force: true }));
  }

  private giveUpName(operation: (path: string) => void): void {
    const { path } = this;
    if (path === undefined) return;
    writing(this.finalPath, () => operation(path));
    this.path = undefined;
    endExposure();
  }

  private use<Result>(operation: (descriptor: number) => Result): Result | undefined {
    const { descriptor } = this;
    return descriptor === undefined ? undefined : writing(this.finalPath, () => operation(descriptor));
  }
}
