import type { IterationStep } from '../../lib/dd/enumeration.js';
import type { Snapshot } from '../../lib/dd/snapshot.js';
import type { Problem } from '../../lib/format/problem.js';
import { RowTable } from '../../lib/numbers/row-table.js';
import { type Warning, range } from '../../lib/steps.js';
import type { JobSettings } from '../jobs/job.js';
import {
  type CheckpointHead,
  type CheckpointPlace,
  CheckpointWriter,
  checkpointWarning,
  findCheckpoint,
} from './container.js';
import { fingerprintOf } from './fingerprint.js';
import { decodeNumbers, encodeNumbers } from './number-frames.js';

const LEAST_INTERVAL_MILLISECONDS = 500;
const LOOK_INTERVAL_MILLISECONDS = 20;
/** A checkpoint is due once the work since the last is this many times its expected cost, which keeps it near 3%. */
const WORK_PER_COST = 30;
const FIRST_GUESS_MILLISECONDS_PER_NUMBER = 4e-5;
/** The first may cost this much sooner, so that a cone that grows as fast as time passes still gets one. */
const FIRST_ALLOWANCE_MILLISECONDS = 50;
const CHARACTERS_PER_FRAME = 1 << 20;

function* snapshotFrames({
  history,
  credit,
  cuts,
  rays,
  records,
}: Snapshot): Generator<Uint8Array, void, void> {
  yield Buffer.from(JSON.stringify({ width: rays.width, credit }));
  yield encodeNumbers(
    Float64Array.from(
      history.flatMap(({ row, raysMade, raysNow, raysFinal }) => [row, raysMade, raysNow, raysFinal]),
    ),
  );
  yield encodeNumbers(cuts);
  yield encodeNumbers(records);
  yield encodeNumbers(rays.usedCells());
  let lines = '';
  for (const [index, row] of rays.bigRows) {
    lines += `${index} ${row.join(' ')}\n`;
    if (lines.length < CHARACTERS_PER_FRAME) continue;
    yield Buffer.from(lines);
    lines = '';
  }
  yield Buffer.from(lines);
}

function snapshotFromFrames([fields, ...frames]: Buffer[]): Snapshot {
  const { width, credit } = JSON.parse(fields.toString()) as { width: number; credit: number };
  const [log, cuts, records, cells] = frames.slice(0, 4).map(decodeNumbers);
  const history = range(log.length / 4).map((line) => ({
    row: log[4 * line],
    raysMade: log[4 * line + 1],
    raysNow: log[4 * line + 2],
    raysFinal: log[4 * line + 3],
  }));
  const lines = frames.slice(4).flatMap((frame) => frame.toString().split('\n').slice(0, -1));
  const bigRows = new Map(
    lines.map((line) => line.split(' ')).map(([index, ...row]) => [Number(index), row.map(BigInt)]),
  );
  const rays = RowTable.from({
    width,
    count: cells.length / (width + 1),
    cells: Float64Array.from(cells),
    bigRows,
  });
  return { history, credit, cuts: Int32Array.from(cuts), rays, records: Int32Array.from(records) };
}

/** Saves a conversion now and then, each time as a whole new file, and loads the one to resume from. */
export class ConversionCheckpoints {
  readonly notices: Warning[];
  readonly snapshot?: Snapshot;
  private head?: CheckpointHead;
  private allowance = FIRST_ALLOWANCE_MILLISECONDS;
  private nextLook = 0;
  private lastSaved = performance.now();
  private millisecondsPerNumber = FIRST_GUESS_MILLISECONDS_PER_NUMBER;

  constructor(
    private readonly problem: Problem,
    private readonly settings: JobSettings,
    private readonly place: CheckpointPlace,
  ) {
    const { reader, notices } = findCheckpoint(place, (version) => ({
      kind: 'conversion',
      fingerprint: fingerprintOf(problem, settings, version),
    }));
    this.notices = notices;
    try {
      if (reader) this.snapshot = snapshotFromFrames([...reader.frames()]);
    } finally {
      reader?.close();
    }
  }

  /** Saves the state after this iteration if a checkpoint is due. */
  offer({ snapshot }: IterationStep): Warning[] {
    const started = performance.now();
    const worked = started - this.lastSaved;
    if (!snapshot || worked < LEAST_INTERVAL_MILLISECONDS || started < this.nextLook) return [];
    const numbers = snapshot.size();
    this.nextLook = started + LOOK_INTERVAL_MILLISECONDS;
    if (worked < WORK_PER_COST * (this.millisecondsPerNumber * numbers - this.allowance)) return [];
    try {
      this.save(snapshot.take());
    } catch (error) {
      this.lastSaved = Infinity;
      return [checkpointWarning(error)];
    }
    this.lastSaved = performance.now();
    this.allowance = 0;
    this.millisecondsPerNumber = (this.lastSaved - started) / numbers;
    return [];
  }

  private save(snapshot: Snapshot): void {
    const writer = new CheckpointWriter(this.place.path);
    try {
      for (const frame of snapshotFrames(snapshot)) writer.appendFrame(frame);
      writer.publish(this.ownHead());
    } finally {
      writer.close();
    }
  }

  private ownHead(): CheckpointHead {
    return (this.head ??= { kind: 'conversion', fingerprint: fingerprintOf(this.problem, this.settings) });
  }
}
