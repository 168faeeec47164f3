// What the readers of all formats share.
import { InputError, type LineLocation, type SourceLocation } from '../runtime/errors.js';
import { EventQueue } from './event-queue.js';
import type { ParseSettings, ReadEvent } from './reading.js';

/** Takes a file piece by piece: lines of text, or bytes in pieces of any length. */
export abstract class Reader<Piece> {
  protected readonly queue: EventQueue;

  constructor(
    protected readonly file: string,
    protected readonly settings: ParseSettings,
  ) {
    this.queue = new EventQueue(settings, () => this.at());
  }

  abstract push(piece: Piece): void;
  abstract finish(): void;

  /** What has been read. It can be taken at any time, also after an error. */
  drain(): ReadEvent[] {
    return this.queue.drain();
  }

  protected at(line?: number): SourceLocation {
    return { file: this.file, line };
  }

  protected fail(reason: string, line?: number): never {
    throw new InputError(reason, this.at(line));
  }
}

export abstract class TextReader extends Reader<string> {
  lineCount = 0;
  private readonly topics = new Set<string>();

  protected abstract read(line: string): void;

  push(line: string): void {
    this.lineCount++;
    this.read(line);
  }

  protected override at(line = this.lineCount): LineLocation {
    return { file: this.file, line: Math.max(1, line) };
  }

  /** Of the warnings on one topic, only the first is given. */
  protected warnOnce(reason: string, at: SourceLocation = this.at(), topic = reason): void {
    if (!this.topics.has(topic)) this.queue.warn(reason, at);
    this.topics.add(topic);
  }
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
