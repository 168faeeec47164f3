import { RowTable } from '../../lib/algebra/numbers/row-table.js';
import type { IterationStep } from '../../lib/conversion/double-description/enumeration.js';
import type { Snapshot } from '../../lib/conversion/double-description/snapshot.js';
import type { ConversionJournal, FloatingState, Plan } from '../../lib/conversion/method.js';
import { type TaskResult, hasLongRows } from '../../lib/conversion/reverse-search/search-kernel.js';
import { type Warning, range } from '../../lib/runtime/steps.js';
import type { CheckpointPlace } from './container.js';
import { Journal } from './journal.js';
import { decodeNumbers, encodeNumbers } from './number-frames.js';
import { readTable, tableFrames } from './table-frames.js';

const LEAST_INTERVAL_MILLISECONDS = 500;
const LOOK_INTERVAL_MILLISECONDS = 20;
/** A snapshot is due once the work since the last is this many times its expected cost, which keeps it near 3%. */
const WORK_PER_COST = 30;
const FIRST_GUESS_MILLISECONDS_PER_NUMBER = 4e-5;
/** The first may cost this much sooner, so that a cone that grows as fast as time passes still gets one. */
const FIRST_ALLOWANCE_MILLISECONDS = 50;

/** The first frame. `course` is the plan, which version 1 lacks. `credit` is a snapshot's budget, which a search lacks. */
type Attempt = NonNullable<FloatingState['attempt']>;

interface Fields {
  readonly width: number;
  readonly credit?: number;
  /** Missing before version 3. */
  readonly method?: Plan['method'];
  readonly course?: Omit<Plan, 'method' | 'earlier' | 'floating'> & {
    /** Earlier releases know of no other order than `maxcutoff`, and say so by this. */
    readonly isReordered?: boolean;
  };
  readonly floating?: Omit<FloatingState, 'given' | 'attempt'> & {
    readonly width: number;
    /** The format calls the noise bound its ceiling. */
    readonly attempt?: Omit<Attempt, 'noiseBound'> & { readonly ceiling: number };
  };
}

function* planFrames(plan: Plan, credit?: number): Generator<Uint8Array, void, void> {
  const { hiddenEquations, redundantRows, order, work, preparation, leader, standings, earlier, floating } =
    plan;
  const fields: Fields = {
    width: earlier.width,
    method: plan.method,
    credit,
    course: { hiddenEquations, redundantRows, order, work, preparation, leader, standings },
    floating: floating && {
      attempt: floating.attempt && { ...floating.attempt, ceiling: floating.attempt.noiseBound },
      isNoisy: floating.isNoisy,
      hasOtherFrame: floating.hasOtherFrame,
      width: floating.given.width,
    },
  };
  yield Buffer.from(JSON.stringify(fields));
  yield* tableFrames(earlier);
  if (floating) yield* tableFrames(floating.given);
}

function readSaved(frames: Iterator<Buffer, void, void>): ConversionJournal['saved'] {
  const { width, credit, course, floating, method } = JSON.parse(String(frames.next().value)) as Fields;
  const plan: Plan = {
    method: method ?? (credit === undefined ? 'reverse-search' : 'double-description'),
    ...(course ?? { work: 0 }),
    ...(course?.isReordered && { order: 'maxcutoff' }),
    earlier: course ? readTable(frames, width) : new RowTable(width),
    floating: floating && {
      ...floating,
      attempt: floating.attempt && { ...floating.attempt, noiseBound: floating.attempt.ceiling },
      given: readTable(frames, floating.width),
    },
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

function readSnapshot(frames: Iterator<Buffer, void, void>, width: number, budget: number): Snapshot {
  const [log, cuts, records] = range(3).map(() => decodeNumbers(frames.next().value as Buffer));
  const history = range(log.length / 4).map((line) => ({
    row: log[4 * line],
    raysMade: log[4 * line + 1],
    raysNow: log[4 * line + 2],
    raysFinal: log[4 * line + 3],
  }));
  return {
    history,
    budget,
    cuts: Int32Array.from(cuts),
    rays: readTable(frames, width),
    records: Int32Array.from(records),
  };
}

/**
 * The checkpoint of a conversion. The double description method saves a snapshot now and then, each time as a whole new
 * file; reverse search adds each task's result to one file. Call `close` when done.
 */
export class ConversionCheckpoints extends Journal implements ConversionJournal {
  readonly saved: ConversionJournal['saved'];
  /** The rows of the result that this run or an earlier one has given. The job keeps it up to date. */
  rowsGiven = this.resumed?.rowsGiven ?? 0;
  private readonly frames = this.savedFrames();
  private tree?: string;
  private hasRecords = false;
  private allowance = FIRST_ALLOWANCE_MILLISECONDS;
  private nextLook = 0;
  private lastSaved = performance.now();
  private millisecondsPerNumber = FIRST_GUESS_MILLISECONDS_PER_NUMBER;

  constructor(place: CheckpointPlace, fingerprint: (version: number) => string) {
    super((version) => ({ kind: 'conversion', fingerprint: fingerprint(version) }), place);
    this.saved = this.resumed && readSaved(this.frames);
    if (this.saved?.snapshot) this.stopReading();
  }

  /** Takes the digest of the tree that is about to be searched, and refuses saved tasks of another tree. */
  enterTree(digest: string): void {
    this.tree = digest;
    if (this.isReading && (this.resumed?.tree ?? digest) !== digest)
      throw this.refusal('belongs to a reverse search of another tree, as another release may build');
  }

  restart(): void {
    this.abandon();
    this.hasRecords = false;
    this.tree = undefined;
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
    const started = performance.now();
    const numbers = state.size();
    const snapshot = state.take();
    const warnings = [
      ...this.append(planFrames(plan, snapshot.budget)),
      ...this.replace(snapshotFrames(snapshot), { rowsGiven: this.rowsGiven }),
    ];
    this.allowance = 0;
    this.lastSaved = warnings.length > 0 ? Infinity : performance.now();
    this.millisecondsPerNumber = (this.lastSaved - started) / numbers;
    return warnings;
  }

  *savedResults(): Generator<TaskResult, void, void> {
    const { frames } = this;
    for (const frame of this.isReading ? frames : []) {
      const [nodes, isPacked, ...leftovers] = Array.from(decodeNumbers(frame));
      const found = decodeNumbers(frames.next().value as Buffer);
      yield {
        nodes,
        leftovers: Int32Array.from(leftovers),
        found: isPacked ? new Int32Array(Float64Array.from(found).buffer) : Int32Array.from(found),
      };
    }
  }

  record({ nodes, leftovers, found }: TaskResult, plan: Plan): Warning[] {
    const isPacked = plan.method === 'symmetry' || !hasLongRows(found, plan.earlier.width);
    const fields = new Float64Array(2 + leftovers.length);
    fields.set([nodes, Number(isPacked)]);
    fields.set(leftovers, 2);
    const warnings = this.append([
      ...(this.hasRecords ? [] : planFrames(plan)),
      encodeNumbers(fields),
      encodeNumbers(isPacked ? new Float64Array(found.buffer) : found),
    ]);
    this.hasRecords = true;
    if (this.isReading || performance.now() - this.lastSaved <= LEAST_INTERVAL_MILLISECONDS) return warnings;
    this.lastSaved = performance.now();
    return [...warnings, ...this.publish({ tree: this.tree, rowsGiven: this.rowsGiven })];
  }
}
