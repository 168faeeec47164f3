import { type LabelledRows, sliceRows } from '../../lib/formats/labelled-rows.js';
import type { VerdictBlock } from '../../lib/lp/redundancy/verdicts.js';
import type { InputError } from '../../lib/runtime/errors.js';
import type { Warning } from '../../lib/runtime/steps.js';
import type { InputMark, VerdictsEvent } from '../model/events.js';
import { Journal } from './journal.js';
import { decodeNumbers, encodeNumbers } from './number-frames.js';
import { RowDigest } from './row-digest.js';

type SavedMark = Pick<InputMark, 'rowsRead' | 'digest'>;
type SavedVerdicts = Omit<VerdictBlock, 'codes'> & Pick<VerdictsEvent, 'names'>;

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

  /**
   * Earlier releases read a model of cuts as one batch, with rows that nobody wrote, and saved no names. Those
   * verdicts are of no use.
   */
  dropIfOfWholeModel(): Warning[] {
    if (this.uncompared === 0) return [];
    for (const [fields] of pairsOf(this.reader?.frames() ?? [])) {
      const isPart = 'digest' in fields && fields.rowsRead > 0 && fields.rowsRead < this.uncompared;
      if (isPart || 'names' in fields) return [];
    }
    this.uncompared = 0;
    this.stopReading();
    return [this.freshStart('the checkpoint lacks the names of the rows')];
  }

  /** Compares the next rows, as many as it covers. After the last of those it gives the saved verdicts. */
  *compare(batch: LabelledRows): Generator<VerdictsEvent, void, void> {
    for (let start = 0; this.nextMark && this.digest; this.nextMark = this.marks.next().value) {
      const end = Math.min(batch.rows.count, start + this.nextMark.rowsRead - this.digest.rowsRead);
      this.uncompared -= end - start;
      if (this.digest.addLabelled(sliceRows(batch, start, end)).rowsRead < this.nextMark.rowsRead) return;
      if (this.digest.mark().digest !== this.nextMark.digest) throw this.otherFile();
      [this.digest, start] = [new RowDigest(), end];
    }
    for (const [saved, codes] of pairsOf(this.savedFrames())) {
      if (!('count' in saved)) continue;
      const { names, ...fields } = saved;
      const block = { ...fields, codes: Int32Array.from(decodeNumbers(codes)) };
      yield { type: 'verdicts', block, names, isReplayed: true };
    }
  }

  otherFile(): InputError {
    return this.refusal(`belongs to another external file: its first ${this.resumed?.rowsRead} rows differ`);
  }

  record(
    { block: { codes, ...fields }, names }: VerdictsEvent,
    codesFrame = encodeNumbers(codes),
  ): Warning[] {
    return this.append([Buffer.from(JSON.stringify({ ...fields, names })), codesFrame]);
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

function* pairsOf(frames: Iterable<Buffer>): Generator<[SavedMark | SavedVerdicts, Buffer], void, void> {
  let first: Buffer | undefined;
  for (const frame of frames) {
    if (first) yield [JSON.parse(first.toString()) as SavedMark, frame];
    first = first ? undefined : frame;
  }
}
