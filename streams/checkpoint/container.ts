// The file that holds a checkpoint: a head of fixed size, then frames. `docs/architecture.md` states the format.
import { existsSync, closeSync, fstatSync, openSync, readSync } from 'node:fs';

import { InputError, ResourceError } from '../../lib/runtime/errors.js';
import { readPart } from '../files/small-reads.js';
import { describeSystemError } from '../files/system-errors.js';
import { TemporaryFile } from '../files/temporary-file.js';

const MAGIC = 'cddstream checkpoint';
export const CHECKPOINT_VERSION = 3;
const HEAD_BYTES = 512;
const HEAD = new RegExp(`^${MAGIC} (\\d+) (\\d+) (.*?) *\\n$`);

export interface CheckpointHead {
  readonly kind: 'conversion' | 'external';
  readonly fingerprint: string;
  /** A digest of the tree that a reverse search walks; missing before version 3. */
  readonly tree?: string;
  /** How many rows of its result a conversion had given. Earlier releases did not count them. */
  readonly rowsGiven?: number;
  readonly rowsRead?: number;
  /** Of those rows; only before version 3. */
  readonly digest?: string;
}

/** The head that this run would have under a version of the format. */
export type ExpectedHead = (version: number) => CheckpointHead;

export interface CheckpointPlace {
  readonly path: string;
  readonly resumes: boolean;
}

/** The frames that count end at `length`; a run that was killed may have written more. */
interface Extent {
  readonly length: number;
  readonly checksum: number;
}

function crc32(data: string | Uint8Array, previous?: number): number {
  // An empty buffer would reset the checksum.
  return data.length === 0 ? (previous ?? 0) : process.getBuiltinModule('node:zlib').crc32(data, previous);
}

export class CheckpointWriter {
  private file: TemporaryFile;
  private isPublished = false;
  private extent: Extent = { length: 0, checksum: 0 };

  constructor(path: string) {
    this.file = TemporaryFile.nameless(path);
    this.file.append(Buffer.alloc(HEAD_BYTES));
  }

  appendFrame(payload: Uint8Array): void {
    for (const bytes of [new Uint8Array(Uint32Array.of(payload.length).buffer), payload]) {
      this.file.append(bytes);
      this.extent = {
        length: this.extent.length + bytes.length,
        checksum: crc32(bytes, this.extent.checksum),
      };
    }
  }

  /** Makes the frames so far the checkpoint. One small write moves it from its last state to this one. */
  publish(head: CheckpointHead): void {
    if (!this.isPublished) this.moveToNamedFile();
    const fields = JSON.stringify({ ...head, ...this.extent });
    this.file.overwriteStart(
      `${`${MAGIC} ${CHECKPOINT_VERSION} ${crc32(fields)} ${fields}`.padEnd(HEAD_BYTES - 1)}\n`,
    );
    this.file.rename();
  }

  close(): void {
    this.file.discard();
  }

  private moveToNamedFile(): void {
    const nameless = this.file;
    this.file = new TemporaryFile(nameless.finalPath);
    this.isPublished = true;
    try {
      for (const piece of nameless.pieces()) this.file.append(piece);
    } finally {
      nameless.discard();
    }
  }
}

export class CheckpointReader {
  readonly head: CheckpointHead & { readonly version: number };
  private readonly extent: Extent;
  private readonly descriptor: number;

  /** Refuses a checkpoint that is damaged or not this run's. Call `close` when done. */
  constructor(
    private readonly path: string,
    expected: ExpectedHead,
  ) {
    try {
      this.descriptor = openSync(path, 'r');
    } catch (error) {
      throw new ResourceError(`${path}: cannot read: ${describeSystemError(error)}`);
    }
    try {
      this.head = this.extent = this.readHead();
      const { kind, fingerprint } = expected(this.head.version);
      if (this.head.kind !== kind || this.head.fingerprint !== fingerprint)
        throw this.refusal('belongs to another input or other options');
      let checksum = 0;
      for (let at = 0; at < this.extent.length; at += 1 << 20)
        checksum = crc32(this.read(HEAD_BYTES + at, Math.min(1 << 20, this.extent.length - at)), checksum);
      if (checksum !== this.extent.checksum) throw this.refusal('is damaged');
    } catch (error) {
      this.close();
      throw error;
    }
  }

  *frames(): Generator<Buffer, void, void> {
    for (let at = HEAD_BYTES; at < HEAD_BYTES + this.extent.length;) {
      const payload = this.read(at + 4, this.read(at, 4).readUInt32LE());
      at += 4 + payload.length;
      yield payload;
    }
  }

  private refusal(reason: string): InputError {
    return checkpointRefusal(this.path, reason);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private readHead(): CheckpointReader['head'] & Extent {
    const [, version, checksum, fields] = HEAD.exec(this.read(0, HEAD_BYTES).toString('latin1')) ?? [];
    if (version !== undefined && !(Number(version) >= 1 && Number(version) <= CHECKPOINT_VERSION))
      throw this.refusal(`has format version ${version}, which this release does not know`);
    if (fields === undefined || crc32(fields) !== Number(checksum)) throw this.refusal('is damaged');
    return { ...(JSON.parse(fields) as CheckpointHead & Extent), version: Number(version) };
  }

  /** The bytes have a buffer of their own, so that any typed array can view them. */
  private read(position: number, length: number): Buffer {
    if (position + length > fstatSync(this.descriptor).size)
      throw this.refusal('is damaged: it is cut short');
    const bytes = Buffer.from(new ArrayBuffer(length));
    for (let done = 0; done < length;)
      done += readSync(this.descriptor, bytes, done, length - done, position + done);
    return bytes;
  }
}

export function checkpointRefusal(file: string, reason: string): InputError {
  return new InputError(`the checkpoint ${reason}; delete it, or run without --resume, to start afresh`, {
    file,
  });
}

export function isOlderCheckpoint(path: string): boolean {
  return existsSync(path) && Number(HEAD.exec(readPart(path, 0, HEAD_BYTES))?.[1]) < CHECKPOINT_VERSION;
}
