import type { Course } from '../../lib/conversion/pilot.js';
import type { IterationStep } from '../../lib/dd/enumeration.js';
import type { Snapshot } from '../../lib/dd/snapshot.js';
import type { TaskResult } from '../../lib/search/search-kernel.js';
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
  readonly course?: Omit<Course, 'earlier'>;
}

function* courseFrames({ earlier, ...course }: Course, credit?: number): Generator<Uint8Array, void, void> {
  yield Buffer.from(JSON.stringify({ width: earlier.width, credit, course } satisfies Fields));
  yield* tableFrames(earlier);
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
export class ConversionCheckpoints {
  readonly notices: Warning[];
  /** What to resume from: a course, and a snapshot unless the run was a search. */
  readonly course?: Course;
  readonly snapshot?: Snapshot;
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
    if (!this.frames) return;
    const { width, credit, course } = JSON.parse(String(this.frames.next().value)) as Fields;
    this.course = course && { ...course, earlier: readTable(this.frames, width) };
    if (credit === undefined) return;
    this.snapshot = readSnapshot(this.frames, width, credit);
    this.closeReader();
  }

  /** Saves the state after this iteration if a snapshot is due. */
  offer({ state, isResumable }: IterationStep, course: Course): Warning[] {
    const started = performance.now();
    const worked = started - this.lastSaved;
    if (!state || !isResumable || worked < LEAST_INTERVAL_MILLISECONDS || started < this.nextLook) return [];
    const numbers = state.size();
    this.nextLook = started + LOOK_INTERVAL_MILLISECONDS;
    if (worked < WORK_PER_COST * (this.millisecondsPerNumber * numbers - this.allowance)) return [];
    return this.write(() => {
      const snapshot = state.take();
      const writer = new CheckpointWriter(this.place.path);
      try {
        for (const frames of [courseFrames(course, snapshot.credit), snapshotFrames(snapshot)])
          for (const frame of frames) writer.appendFrame(frame);
        this.publish(writer);
      } finally {
        writer.close();
      }
      this.allowance = 0;
      this.millisecondsPerNumber = (this.lastSaved - started) / numbers;
    });
  }

  /** The results of the tasks that a resumed search had done, in their order. */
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

  /** Adds the result of the next task, saved or new. */
  record({ nodes, leftovers, found }: TaskResult, hasLongRows: boolean, course: Course): Warning[] {
    return this.write(() => {
      if (!this.journal) {
        this.journal = new CheckpointWriter(this.place.path);
        for (const frame of courseFrames(course)) this.journal.appendFrame(frame);
      }
      const fields = new Float64Array(2 + leftovers.length);
      fields.set([nodes, Number(!hasLongRows)]);
      fields.set(leftovers, 2);
      this.journal.appendFrame(encodeNumbers(fields));
      this.journal.appendFrame(encodeNumbers(hasLongRows ? found : new Float64Array(found.buffer)));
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
    writer.publish((this.head ??= { kind: 'conversion', fingerprint: this.fingerprint() }));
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
