import {
  closeSync,
  fsyncSync,
  openSync,
  readSync,
  readdirSync,
  renameSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode, writing } from '../system-errors.js';

/** The process that wrote it, the space in which that number holds, and a part that no other file of it has. */
const TEMPORARY_NAME = /^\.cddstream-(\d+)-(\w+)-\w+\.tmp$/;

/** Folders may be shared between machines, where a process number means nothing. */
function machineTag(): string {
  return process.getBuiltinModule('node:os').hostname().replace(/\W/g, '').slice(-32) || 'host';
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Removes the temporary files that killed runs on this machine have left in a folder. */
export function removeOrphans(folder: string): void {
  try {
    for (const name of readdirSync(folder)) {
      const [, pid, machine] = TEMPORARY_NAME.exec(name) ?? [];
      if (machine === machineTag() && !isRunning(Number(pid))) rmSync(join(folder, name), { force: true });
    }
  } catch (error) {
    // A folder that cannot be tidied may still take the results.
    if (!errorCode(error)) throw error;
  }
}

export function writeFully(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done);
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
    this.descriptor = writing(finalPath, () => openSync(path, 'wx+'));
    this.path = path;
  }

  append(data: string | Uint8Array): void {
    this.use((descriptor) => writeFully(descriptor, data));
  }

  overwriteStart(text: string): void {
    this.use((descriptor) => writeSync(descriptor, text, 0));
  }

  /** Passes what has been written so far to `take`, piece by piece. */
  replay(take: (bytes: Uint8Array) => void): void {
    const buffer = Buffer.allocUnsafe(1 << 18);
    this.use((descriptor) => {
      for (let at = 0, count; (count = readSync(descriptor, buffer, 0, buffer.length, at)) > 0; at += count)
        take(buffer.subarray(0, count));
    });
  }

  /** Some file systems report a full disk only here. */
  flush(): void {
    this.use(fsyncSync);
  }

  rename(): void {
    const { path } = this;
    if (path !== undefined) writing(this.finalPath, () => renameSync(path, this.finalPath));
    this.path = undefined;
  }

  /** Closes the file, and removes it unless it has been renamed. */
  discard(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    if (this.path !== undefined) rmSync(this.path, { force: true });
    this.descriptor = this.path = undefined;
  }

  private use(operation: (descriptor: number) => unknown): void {
    const { descriptor } = this;
    if (descriptor !== undefined) writing(this.finalPath, () => operation(descriptor));
  }
}
