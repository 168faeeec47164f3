import type { ConversionJournal, FloatingState, Plan } from '../../lib/conversion/method.js';
import type { IterationStep } from '../../lib/dd/enumeration.js';
import type { Snapshot } from '../../lib/dd/snapshot.js';
import { RowTable } from '../../lib/numbers/row-table.js';
import { type TaskResult, hasLongRows } from '../../lib/search/search-kernel.js';
import { type Warning, range } from '../../lib/steps.js';
import {
  type CheckpointHead,
  type CheckpointPlace,
  type CheckpointReader,
  CheckpointWriter,
  checkpointWarning,
  findCheckpoint,
} from './container.js';
import { decodeNumbers, encodeNumbers } from './number-frames.js';
import { readTable, tableFrames } from './table-frames.js';

const LEAST_INTERVAL_MILLISECONDS = 500;
const LOOK_INTERVAL_MILLISECONDS = 20;
/** A snapshot is due once the work since the last is this many times its expected cost, which keeps it near 3%. */
const WORK_PER_COST = 30;
const FIRST_GUESS_MILLISECONDS_PER_NUMBER = 4e-5;
/** The first may cost this much sooner, so that a cone that grows as fast as time passes still gets one. */
const FIRST_ALLOWANCE_MILLISECONDS = 50;

/** The first frame. Version 1 has only `width` and `credit`; a search has no `credit`. */
interface Fields {
  readonly width: number;
  readonly credit?: number;
  readonly course?: Omit<Plan, 'method' | 'earlier' | 'floating'>;
  readonly floating?: Omit<FloatingState, 'given'> & { readonly width: number };
}

function* planFrames(plan: Plan, credit?: number): Generator<Uint8Array, void, void> {
  const { hiddenEquations, redundantRows, isReordered, work, earlier, floating } = plan;
  const fields: Fields = {
    width: earlier.width,
    credit,
    course: { hiddenEquations, redundantRows, isReordered, work },
    floating: floating && {
      attempt: floating.attempt,
      isNoisy: floating.isNoisy,
      width: floating.given.width,
    },
  };
  yield Buffer.from(JSON.stringify(fields));
  yield* tableFrames(earlier);
  if (floating) yield* tableFrames(floating.given);
}

function readSaved(frames: Iterator<Buffer, void, void>): ConversionJournal['saved'] {
  const { width, credit, course, floating } = JSON.parse(String(frames.next().value)) as Fields;
  const plan: Plan = {
    method: credit === undefined ? 'reverse-search' : 'double-description',
    ...(course ?? { isReordered: false, work: 0 }),
    earlier: course ? readTable(frames, width) : new RowTable(width),
    floating: floating && { ...floating, given: readTable(frames, floating.width) },
  };
  return {
    plan,
    snapshot:
      credit === undefined
        ? undefined
        : readSnapshot(frames, floating?.attempt ? floating.width : width, credit),
  };
}

function* snapshotFrames({ history, cuts, rays, records }: Snapshot): Generator<Uint8Array, void, void> {
  yield encodeNumbers(
    Float64Array.from(
      history.flatMap(({ row, raysMade, raysNow, raysFinal }) => [row, raysMade, raysNow, raysFinal]),
    ),
  );
  yield encodeNumbers(cuts);
  yield encodeNumbers(records);
  yield* tableFrames(rays);
}

function readSnapshot(frames: Iterator<Buffer, void, void>, width: number, credit: number): Snapshot {
  const [log, cuts, records] = range(3).map(() => decodeNumbers(frames.next().value as Buffer));
  const history = range(log.length / 4).map((line) => ({
    row: log[4 * line],
    raysMade: log[4 * line + 1],
    raysNow: log[4 * line + 2],
    raysFinal: log[4 * line + 3],
  }));
  return {
    history,
    credit,
    cuts: Int32Array.from(cuts),
    rays: readTable(frames, width),
    records: Int32Array.from(records),
  };
}

/**
 * The checkpoint of a conversion. The double description method saves a snapshot now and then, each time as a whole new
 * file; reverse search adds each task's result to one file. Call `close` when done.
 */
export class ConversionCheckpoints implements ConversionJournal {
  readonly notices: Warning[];
  readonly saved: ConversionJournal['saved'];
  private tree?: string;
  private reader?: CheckpointReader;
  private readonly frames?: Generator<Buffer, void, void>;
  private journal?: CheckpointWriter;
  private head?: CheckpointHead;
  private allowance = FIRST_ALLOWANCE_MILLISECONDS;
  private nextLook = 0;
  private lastSaved = performance.now();
  private millisecondsPerNumber = FIRST_GUESS_MILLISECONDS_PER_NUMBER;

  constructor(
    private readonly place: CheckpointPlace,
    private readonly fingerprint: (version?: number) => string,
  ) {
    ({ reader: this.reader, notices: this.notices } = findCheckpoint(place, (version) => ({
      kind: 'conversion',
      fingerprint: fingerprint(version),
    })));
    this.frames = this.reader?.frames();
    this.saved = this.frames && readSaved(this.frames);
    if (this.saved?.snapshot) this.closeReader();
  }

  /** Takes the digest of the tree that is about to be searched, and refuses saved tasks of another tree. */
  enterTree(digest: string): void {
    this.tree = digest;
    if (this.reader && (this.reader.head.tree ?? digest) !== digest)
      throw this.reader.refusal('belongs to a reverse search of another tree, as another release may build');
  }

  isDue({ state, isResumable }: IterationStep): boolean {
    const now = performance.now();
    const worked = now - this.lastSaved;
    if (!state || !isResumable || worked < LEAST_INTERVAL_MILLISECONDS || now < this.nextLook) return false;
    this.nextLook = now + LOOK_INTERVAL_MILLISECONDS;
    return worked >= WORK_PER_COST * (this.millisecondsPerNumber * state.size() - this.allowance);
  }

  save({ state }: IterationStep, plan: Plan): Warning[] {
    if (!state) return [];
    const [started, numbers] = [performance.now(), state.size()];
    return this.write(() => {
      const snapshot = state.take();
      const writer = new CheckpointWriter(this.place.path);
      try {
        for (const frames of [planFrames(plan, snapshot.credit), snapshotFrames(snapshot)])
          for (const frame of frames) writer.appendFrame(frame);
        this.publish(writer);
      } finally {
        writer.close();
      }
      this.allowance = 0;
      this.millisecondsPerNumber = (this.lastSaved - started) / numbers;
    });
  }

  *savedResults(): Generator<TaskResult, void, void> {
    const { frames } = this;
    for (const frame of (this.reader && frames) ?? []) {
      const [nodes, isPacked, ...leftovers] = Array.from(decodeNumbers(frame));
      const found = decodeNumbers(frames?.next().value as Buffer);
      yield {
        nodes,
        leftovers: Int32Array.from(leftovers),
        found: isPacked ? new Int32Array(Float64Array.from(found).buffer) : Int32Array.from(found),
      };
    }
    this.closeReader();
  }

  record({ nodes, leftovers, found }: TaskResult, plan: Plan): Warning[] {
    const isPacked = !hasLongRows(found, plan.earlier.width);
    return this.write(() => {
      if (!this.journal) {
        this.journal = new CheckpointWriter(this.place.path);
        for (const frame of planFrames(plan)) this.journal.appendFrame(frame);
      }
      const fields = new Float64Array(2 + leftovers.length);
      fields.set([nodes, Number(isPacked)]);
      fields.set(leftovers, 2);
      this.journal.appendFrame(encodeNumbers(fields));
      this.journal.appendFrame(encodeNumbers(isPacked ? new Float64Array(found.buffer) : found));
      if (!this.reader && performance.now() - this.lastSaved > LEAST_INTERVAL_MILLISECONDS)
        this.publish(this.journal);
    });
  }

  close(): void {
    this.lastSaved = Infinity;
    this.journal?.close();
    this.closeReader();
  }

  private closeReader(): void {
    this.reader?.close();
    this.reader = undefined;
  }

  private publish(writer: CheckpointWriter): void {
    this.head ??= { kind: 'conversion', fingerprint: this.fingerprint() };
    writer.publish({ ...this.head, tree: this.tree });
    this.lastSaved = performance.now();
  }

  private write(operation: () => void): Warning[] {
    try {
      if (this.lastSaved < Infinity) operation();
      return [];
    } catch (error) {
      this.lastSaved = Infinity;
      return [checkpointWarning(error)];
    }
  }
}
