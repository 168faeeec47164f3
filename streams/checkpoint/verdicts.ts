import type { InputError } from '../../lib/errors.js';
import type { RowTable } from '../../lib/numbers/row-table.js';
import type { VerdictsStep } from '../../lib/redundancy/listing.js';
import type { VerdictBlock } from '../../lib/redundancy/verdicts.js';
import type { Warning } from '../../lib/steps.js';
import type { InputMark } from '../model/events.js';
import { Journal } from './journal.js';
import { decodeNumbers, encodeNumbers } from './number-frames.js';
import { RowDigest } from './row-digest.js';

type SavedMark = Pick<InputMark, 'rowsRead' | 'digest'>;

/** The checkpoint of an external check: the verdicts so far, and digests of the rows that they are about. */
export class VerdictJournal extends Journal {
  /** Of the rows that the old checkpoint covers, how many have not been read again. */
  uncompared = this.resumed?.rowsRead ?? 0;
  private rowsRead = 0;
  private readonly marks = this.savedMarks();
  private nextMark = this.marks.next().value;
  private digest?: RowDigest;

  /** Starts to compare the file with the one that the old checkpoint was about. */
  compareLinearity(text: string): void {
    this.digest = this.resumed && new RowDigest(this.resumed.version).addText(text);
  }

  /** Compares the next rows, as many as it covers. After the last of those it gives the saved verdicts. */
  *compare(rows: RowTable): Generator<VerdictsStep, void, void> {
    for (let start = 0; this.nextMark && this.digest; this.nextMark = this.marks.next().value) {
      const end = Math.min(rows.count, start + this.nextMark.rowsRead - this.digest.rowsRead);
      this.uncompared -= end - start;
      if (this.digest.addRows(rows.slice(start, end)).rowsRead < this.nextMark.rowsRead) return;
      if (this.digest.mark().digest !== this.nextMark.digest) throw this.otherFile();
      [this.digest, start] = [new RowDigest(), end];
    }
    for (const [fields, codes] of pairsOf(this.savedFrames()))
      if ('count' in fields)
        yield { type: 'verdicts', block: { ...fields, codes: Int32Array.from(decodeNumbers(codes)) } };
  }

  otherFile(): InputError {
    return this.refusal(`belongs to another external file: its first ${this.resumed?.rowsRead} rows differ`);
  }

  record({ codes, ...fields }: VerdictBlock, codesFrame = encodeNumbers(codes)): Warning[] {
    return this.append([Buffer.from(JSON.stringify(fields)), codesFrame]);
  }

  /** Takes the digest of the rows since the last mark. Unless it is `early`, all rows so far have had their verdicts. */
  mark({ rowsRead, digest }: InputMark, isEarly = false): Warning[] {
    const warnings = this.append([Buffer.from(JSON.stringify({ rowsRead, digest })), Buffer.alloc(0)]);
    this.rowsRead += rowsRead;
    return isEarly || this.rowsRead === 0
      ? warnings
      : [...warnings, ...this.publish({ rowsRead: this.rowsRead })];
  }

  /** Before version 3, the head had one digest of all the rows. */
  private *savedMarks(): Generator<SavedMark, void, void> {
    const { rowsRead = 0, digest } = this.resumed ?? {};
    if (digest !== undefined) return yield { rowsRead, digest };
    for (const [fields] of pairsOf(this.reader?.frames() ?? [])) if ('digest' in fields) yield fields;
  }
}

function* pairsOf(
  frames: Iterable<Buffer>,
): Generator<[SavedMark | Omit<VerdictBlock, 'codes'>, Buffer], void, void> {
  let first: Buffer | undefined;
  for (const frame of frames) {
    if (first) yield [JSON.parse(first.toString()) as SavedMark, frame];
    first = first ? undefined : frame;
  }
}
