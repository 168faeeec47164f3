import type { VerdictsStep } from '../../lib/redundancy/listing.js';
import type { VerdictBlock } from '../../lib/redundancy/verdicts.js';
import type { Warning } from '../../lib/steps.js';
import type { InputMark } from '../model/events.js';
import {
  CHECKPOINT_VERSION,
  type CheckpointHead,
  type CheckpointPlace,
  type CheckpointReader,
  CheckpointWriter,
  type ExpectedHead,
  checkpointWarning,
  findCheckpoint,
} from './container.js';
import { decodeNumbers, encodeNumbers } from './number-frames.js';

/** The checkpoint of an external check: the verdicts so far, and a digest of the rows that they are about. */
export class VerdictJournal {
  readonly notices: Warning[];
  /** What the checkpoint to resume from covers. */
  readonly resumed?: CheckpointReader['head'];
  private readonly head: CheckpointHead;
  private reader?: CheckpointReader;
  private writer?: CheckpointWriter;
  private isOver = false;

  constructor(
    expected: ExpectedHead,
    private readonly place: CheckpointPlace,
  ) {
    this.head = expected(CHECKPOINT_VERSION);
    ({ reader: this.reader, notices: this.notices } = findCheckpoint(place, expected));
    this.resumed = this.reader?.head;
  }

  /** The saved verdicts, provided that the rows read again are those that they were about. */
  *replay({ rowsRead, digest }: InputMark): Generator<VerdictsStep, void, void> {
    const { reader } = this;
    if (!reader) return;
    if (reader.head.rowsRead !== rowsRead || reader.head.digest !== digest) {
      throw reader.refusal(`belongs to another external file: its first ${reader.head.rowsRead} rows differ`);
    }
    const frames = reader.frames();
    for (const frame of frames) {
      const fields = JSON.parse(frame.toString()) as Omit<VerdictBlock, 'codes'>;
      yield {
        type: 'verdicts',
        block: { ...fields, codes: Int32Array.from(decodeNumbers(frames.next().value as Buffer)) },
      };
    }
    // Windows cannot rename the next checkpoint over one that is open.
    this.closeReader();
  }

  append({ codes, ...fields }: VerdictBlock): Warning[] {
    return this.write((writer) => {
      writer.appendFrame(Buffer.from(JSON.stringify(fields)));
      writer.appendFrame(encodeNumbers(codes));
    });
  }

  /** Makes the verdicts so far the checkpoint. It costs one small write, so every mark does it. */
  mark({ rowsRead, digest }: InputMark): Warning[] {
    return rowsRead === 0 ? [] : this.write((writer) => writer.publish({ ...this.head, rowsRead, digest }));
  }

  close(): void {
    this.isOver = true;
    this.writer?.close();
    this.closeReader();
  }

  private closeReader(): void {
    this.reader?.close();
    this.reader = undefined;
  }

  private write(operation: (writer: CheckpointWriter) => void): Warning[] {
    try {
      if (!this.isOver) operation((this.writer ??= new CheckpointWriter(this.place.path)));
      return [];
    } catch (error) {
      this.isOver = true;
      return [checkpointWarning(error)];
    }
  }
}
