import { mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';

import type { Problem } from '../../lib/formats/problem.js';
import { ResultFile, type TextTarget, publishTogether } from '../files/result-file.js';
import { writing } from '../files/system-errors.js';
import { removeOrphans } from '../files/temporary-file.js';
import { type JobEvent, isReplayed } from '../model/events.js';
import { CddResult } from './cdd-result.js';
import type { FilePlan } from './file-plan.js';
import { RunLog } from './log.js';
import { NdjsonResult } from './ndjson.js';
import { proofSink } from './proof-file.js';
import { type SideRole, sideFiles } from './side-files.js';
import type { Sink } from './sink.js';

export interface OutputSettings {
  readonly plan: FilePlan;
  readonly outDir?: string;
  /** Standard output, unless it is to stay silent. */
  readonly live?: TextTarget;
  readonly format: string;
  /** Whether standard output is spared the rows that came before the checkpoint. */
  readonly onlyNew?: boolean;
  /** For another program's format. */
  readonly openResult?: (live?: TextTarget, file?: ResultFile) => Sink<JobEvent>;
  readonly proofPath?: string;
  /** Removed once the results stand. */
  readonly checkpointPath?: string;
}

function withoutReplayed(sink: Sink<JobEvent>): Sink<JobEvent> {
  return {
    write(event) {
      if (!isReplayed(event)) sink.write(event);
    },
  };
}

/** Every result of one run. All files are opened before the work, and published together after it. */
export class Outputs implements Sink<JobEvent> {
  private readonly files: ResultFile[] = [];
  private readonly sinks: Sink<JobEvent>[] = [];
  /** The pieces of each side result that has no file. They follow the main result as comments. */
  private readonly unwritten: string[][] = [];

  constructor(
    problem: Problem,
    private readonly settings: OutputSettings,
  ) {
    const { plan, outDir, live, format, onlyNew, proofPath } = settings;
    const text = format === 'cdd' ? live : undefined;
    try {
      if (outDir !== undefined) writing(outDir, () => mkdirSync(outDir, { recursive: true }));
      const main = plan.main === undefined ? undefined : this.open(plan.main);
      const sides = new Map<SideRole, TextTarget | undefined>();
      for (const [role, path] of plan.sides)
        sides.set(role, path === undefined ? text && this.keep() : this.open(path));
      const openResult: NonNullable<OutputSettings['openResult']> =
        settings.openResult ?? ((stream, file) => new CddResult(stream, file));
      const stream = format === 'ndjson' ? undefined : live;
      if (onlyNew && stream)
        this.sinks.push(withoutReplayed(openResult(stream)), openResult(undefined, main));
      else if (stream || main) this.sinks.push(openResult(stream, main));
      if (live && format === 'ndjson') this.sinks.push(new NdjsonResult(live, onlyNew));
      this.sinks.push(sideFiles(sides));
      if (proofPath !== undefined) this.sinks.push(proofSink(this.open(proofPath), proofPath));
      const log = sides.get('log');
      if (log) this.sinks.push(new RunLog(log, problem));
    } catch (error) {
      this.close();
      throw error;
    }
    for (const folder of new Set(this.files.map(({ path }) => dirname(path)))) removeOrphans(folder);
  }

  write(event: JobEvent): void {
    for (const sink of this.sinks) sink.write(event);
  }

  async commit(signal: AbortSignal): Promise<void> {
    const { live, checkpointPath } = this.settings;
    for (const piece of this.unwritten.flat()) live?.append(piece.replace(/^(?=.)/gm, '* '));
    await publishTogether(this.files, signal);
    if (checkpointPath !== undefined) rmSync(checkpointPath, { force: true });
  }

  close(): void {
    for (const file of this.files) file.close();
  }

  private open(path: string): ResultFile {
    const file = new ResultFile(path);
    this.files.push(file);
    return file;
  }

  private keep(): TextTarget {
    const pieces: string[] = [];
    this.unwritten.push(pieces);
    return { append: (data) => pieces.push(Buffer.from(data).toString()) };
  }
}
