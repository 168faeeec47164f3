// What the readers of other programs' formats share.
import { InputError, type SourceLocation } from '../errors.js';
import { EventQueue } from '../format/event-queue.js';
import { type LineParser, type ParseSettings, type ReadEvent } from '../format/reading.js';

/** The reader of a text format. */
export abstract class TextReader implements LineParser {
  lineCount = 0;
  protected readonly queue: EventQueue;

  constructor(
    protected readonly file: string,
    settings: ParseSettings,
  ) {
    this.queue = new EventQueue(settings, () => this.at());
  }

  protected abstract read(line: string): void;

  abstract finish(): void;

  push(line: string): void {
    this.lineCount++;
    this.read(line);
  }

  drain(): ReadEvent[] {
    return this.queue.drain();
  }

  protected at(line = this.lineCount): SourceLocation {
    return { file: this.file, line: Math.max(1, line) };
  }

  protected fail(reason: string, line?: number): never {
    throw new InputError(reason, this.at(line));
  }
}

/** Takes a binary file in pieces of any length. */
export interface ByteParser {
  push(bytes: Uint8Array): void;
  finish(): void;
  drain(): ReadEvent[];
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
