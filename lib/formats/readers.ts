// What the readers of other programs' formats share.
import { InputError, type SourceLocation } from '../runtime/errors.js';
import { EventQueue } from './event-queue.js';
import { type LineParser, type ParseSettings, type ReadEvent } from './reading.js';

/** Takes a file piece by piece: lines of text, or bytes in pieces of any length. */
export abstract class Reader<Piece> {
  protected readonly queue: EventQueue;

  constructor(
    protected readonly file: string,
    settings: ParseSettings,
  ) {
    this.queue = new EventQueue(settings, () => this.at());
  }

  abstract push(piece: Piece): void;
  abstract finish(): void;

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

export abstract class TextReader extends Reader<string> implements LineParser {
  lineCount = 0;

  protected abstract read(line: string): void;

  push(line: string): void {
    this.lineCount++;
    this.read(line);
  }

  protected override at(line = this.lineCount): SourceLocation {
    return super.at(Math.max(1, line));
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
