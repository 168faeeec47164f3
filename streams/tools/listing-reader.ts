import { BANNER } from '../../lib/formats/cdd/matrix-text.js';
import { parseVerdict } from '../../lib/formats/cdd/verdict-text.js';
import type { Verdict } from '../../lib/lp/redundancy/verdicts.js';
import { InputError, quote } from '../../lib/runtime/errors.js';
import { iterate } from '../flow/iterate.js';
import type { ListingHeader } from '../model/events.js';
import { type ByteSource, sourceName } from '../read/bytes.js';
import { located, readLines } from '../read/rows.js';
import { BASE_LABEL, INPUT_LABEL, ORIGIN_LINE, SHARD_LINE, TOLERANCE_LINE } from '../write/listing-layout.js';

const MOST_HEAD_LINES = 10_000;

/** Reads a listing or a shard in flat memory: `readHead`, then the lines of its body, then `readTail`. */
export class ListingReader {
  /** The lines before `begin`. */
  readonly head: string[] = [];
  private readonly batches: AsyncIterator<string[]>;
  private batch: string[] = [];
  private place = 0;
  private lineCount = 0;

  /** Aborting the signal closes the file. */
  constructor(
    source: ByteSource,
    signal: AbortSignal,
    readonly name = sourceName(source),
  ) {
    this.batches = iterate(readLines(source), signal);
  }

  get isOurs(): boolean {
    return this.head[0] === BANNER;
  }

  /** The names of the polyhedron's file and, for an external check, of the rows' file. */
  origins(): { polyhedron?: string; external?: string } {
    const names = new Map(
      this.head.map((line) => ORIGIN_LINE.exec(line) ?? []).map(([, label, name]) => [label, name]),
    );
    return names.has(BASE_LABEL)
      ? { polyhedron: names.get(BASE_LABEL), external: names.get(INPUT_LABEL) }
      : { polyhedron: names.get(INPUT_LABEL) };
  }

  /** Earlier releases judged an external model as a whole, with its default bounds. Only they knew its row count in advance. */
  get readsWholeModel(): boolean {
    return this.head.some(
      (line) => ORIGIN_LINE.exec(line)?.[1] === INPUT_LABEL && !/\(\*+x\d+\)\s*$/.test(line),
    );
  }

  /** Undefined unless the file was written with `--shard`. */
  shard(): ListingHeader['shard'] {
    const [, index, count, fingerprint, tree] =
      this.head.map((line) => SHARD_LINE.exec(line)).find((match) => match) ?? [];
    return fingerprint === undefined
      ? undefined
      : { index: Number(index), count: Number(count), fingerprint, tree };
  }

  /** The comment that names the coordinates, or nothing. */
  variablesLine(): string {
    return this.head
      .filter((line) => line.startsWith('*Variables: '))
      .map((line) => `${line}\n`)
      .join('');
  }

  /** Undefined for an exact listing. */
  tolerance(): number | undefined {
    return (
      Number(this.head.find((line) => TOLERANCE_LINE.test(line))?.replace(TOLERANCE_LINE, '')) || undefined
    );
  }

  error(reason: string): InputError {
    return new InputError(reason, { file: this.name, line: Math.max(1, this.lineCount) });
  }

  async readHead(): Promise<this> {
    for (let line = await this.nextLine(); line?.trim() !== 'begin'; line = await this.nextLine()) {
      if (line === undefined || this.head.length === MOST_HEAD_LINES)
        throw this.error('there is no "begin" line; this is not a listing');
      this.head.push(line);
    }
    return this;
  }

  /** Undefined at `end`. */
  async nextBodyLine(): Promise<string | undefined> {
    for (;;) {
      const line = this.takeLine() ?? (await this.nextLine());
      if (line === undefined) throw this.error('the file stops with no "end" line; is it cut short?');
      if (line.trim() === 'end') return undefined;
      if (!/^\s*(?:\*(?!\*{4}\s+\d)|$)/.test(line)) return line;
    }
  }

  async nextVerdict(): Promise<Verdict | undefined> {
    const line = await this.nextBodyLine();
    const verdict = line === undefined ? undefined : parseVerdict(line);
    if (line !== undefined && !verdict) throw this.error(`${quote(line)} is not a verdict`);
    return verdict;
  }

  async readTail(): Promise<string[]> {
    const tail: string[] = [];
    for (let line = await this.nextLine(); line !== undefined; line = await this.nextLine()) tail.push(line);
    return tail;
  }

  private takeLine(): string | undefined {
    if (this.place === this.batch.length) return undefined;
    this.lineCount++;
    return this.batch[this.place++];
  }

  private async nextLine(): Promise<string | undefined> {
    if (this.place === this.batch.length) {
      const next = await this.batches.next().catch((error: unknown) => {
        throw located(error, this.name, this.lineCount + 1);
      });
      [this.batch, this.place] = [next.done ? [] : next.value, 0];
    }
    return this.takeLine();
  }
}
