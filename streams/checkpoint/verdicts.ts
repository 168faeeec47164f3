import type { VerdictsStep } from '../../lib/redundancy/listing.js';
import type { VerdictBlock } from '../../lib/redundancy/verdicts.js';
import type { Warning } from '../../lib/steps.js';
import type { InputMark } from '../model/events.js';
import { Journal } from './journal.js';
import { decodeNumbers, encodeNumbers } from './number-frames.js';

/** The checkpoint of an external check: the verdicts so far, and a digest of the rows that they are about. */
export class VerdictJournal extends Journal {
  /** The saved verdicts, provided that the rows read again are those that they were about. */
  *replay({ rowsRead, digest }: InputMark): Generator<VerdictsStep, void, void> {
    const { resumed } = this;
    if (!resumed || !this.isReading) return;
    if (resumed.rowsRead !== rowsRead || resumed.digest !== digest)
      throw this.refusal(`belongs to another external file: its first ${resumed.rowsRead} rows differ`);
    const frames = this.savedFrames();
    for (const frame of frames) {
      const fields = JSON.parse(frame.toString()) as Omit<VerdictBlock, 'codes'>;
      yield {
        type: 'verdicts',
        block: { ...fields, codes: Int32Array.from(decodeNumbers(frames.next().value as Buffer)) },
      };
    }
  }

  record({ codes, ...fields }: VerdictBlock): Warning[] {
    return this.append([Buffer.from(JSON.stringify(fields)), encodeNumbers(codes)]);
  }

  mark({ rowsRead, digest }: InputMark): Warning[] {
    return rowsRead === 0 ? [] : this.publish({ rowsRead, digest });
  }
}
