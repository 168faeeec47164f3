import { existsSync } from 'node:fs';

import { type InputError, ResourceError } from '../../lib/runtime/errors.js';
import type { Warning } from '../../lib/runtime/steps.js';
import {
  CHECKPOINT_VERSION,
  type CheckpointHead,
  type CheckpointPlace,
  CheckpointReader,
  CheckpointWriter,
  type ExpectedHead,
  checkpointRefusal,
} from './container.js';

/** The checkpoint of one run, whatever its job: what was saved before, and what is saved now. Call `close` when done. */
export class Journal {
  /** What to tell the user about the checkpoint to resume from. */
  readonly notices: Warning[] = [];
  /** The head of that checkpoint. */
  readonly resumed?: CheckpointReader['head'];
  private head?: CheckpointHead;
  protected reader?: CheckpointReader;
  private writer?: CheckpointWriter;
  private isOver = false;

  constructor(
    private readonly expected: ExpectedHead,
    private readonly place: CheckpointPlace,
  ) {
    if (!place.resumes) return;
    if (existsSync(place.path)) this.reader = new CheckpointReader(place.path, expected);
    else this.notices.push(this.freshStart('there is no checkpoint'));
    this.resumed = this.reader?.head;
  }

  /** Whether some saved frames are still to be read. Until then, a new checkpoint would hold less than the old one. */
  protected get isReading(): boolean {
    return this.reader !== undefined;
  }

  close(): void {
    this.isOver = true;
    this.writer?.close();
    this.stopReading();
  }

  protected *savedFrames(): Generator<Buffer, void, void> {
    yield* this.reader?.frames() ?? [];
    this.stopReading();
  }

  /** Windows cannot rename the next checkpoint over one that is open. */
  protected stopReading(): void {
    this.reader?.close();
    this.reader = undefined;
  }

  protected freshStart(reason: string): Warning {
    return {
      type: 'warning',
      message: `${this.place.path}: ${reason}, so the run starts from the beginning`,
    };
  }

  protected refusal(reason: string): InputError {
    return checkpointRefusal(this.place.path, reason);
  }

  /** Adds frames, which count from the next `publish` on. */
  protected append(frames: Iterable<Uint8Array>): Warning[] {
    return this.write((writer) => {
      for (const frame of frames) writer.appendFrame(frame);
    });
  }

  /** Makes the frames so far the checkpoint, by one small write. */
  protected publish(fields: Partial<CheckpointHead>): Warning[] {
    return this.write((writer) =>
      writer.publish({ ...(this.head ??= this.expected(CHECKPOINT_VERSION)), ...fields }),
    );
  }

  /** Makes these frames the whole checkpoint. */
  protected replace(frames: Iterable<Uint8Array>, fields: Partial<CheckpointHead>): Warning[] {
    const warnings = [...this.append(frames), ...this.publish(fields)];
    this.abandon();
    return warnings;
  }

  /** Leaves the checkpoint as it stands. Frames that are appended later start another one. */
  protected abandon(): void {
    this.writer?.close();
    this.writer = undefined;
  }

  /** A checkpoint that cannot be written is no reason to lose the run. */
  private write(operation: (writer: CheckpointWriter) => void): Warning[] {
    try {
      if (!this.isOver) operation((this.writer ??= new CheckpointWriter(this.place.path)));
      return [];
    } catch (error) {
      if (!(error instanceof ResourceError)) throw error;
      this.isOver = true;
      return [{ type: 'warning', message: `${error.message}; the run goes on without further checkpoints` }];
    }
  }
}
