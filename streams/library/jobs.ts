import { existsSync, rmSync } from 'node:fs';

import { type Observable, type OperatorFunction, defer, filter, isObservable, tap } from 'rxjs';

import type { Sense } from '../../lib/algebra/program.js';
import { storedRows } from '../../lib/algebra/sparse-system.js';
import {
  type Entries,
  type Numeric,
  type ToleranceOptions,
  toRationals,
} from '../../lib/api/descriptions.js';
import { type GroupOptions, statedGenerators, statedGroup } from '../../lib/api/orbits.js';
import { Polyhedron } from '../../lib/api/polyhedron.js';
import { type OrderOptions, orderingOf } from '../../lib/api/results.js';
import { findSymmetry } from '../../lib/conversion/by-symmetry.js';
import { CONVERSION_METHODS, type ConversionMethod } from '../../lib/conversion/method-names.js';
import type { Symmetry } from '../../lib/conversion/symmetry/description.js';
import { DEFAULT_OPTIONS, type Options } from '../../lib/formats/cdd/options.js';
import { RELATIONS, type RelationName } from '../../lib/formats/cdd/relation-text.js';
import { arithmeticWithin, requireExact } from '../../lib/jobs/choose-arithmetic.js';
import type { MethodName } from '../../lib/lp/solution.js';
import { DimensionError, InputError, quote } from '../../lib/runtime/errors.js';
import { range } from '../../lib/runtime/steps.js';
import { pullFrom } from '../flow/awaiting.js';
import { paced } from '../flow/paced.js';
import { conversionJob } from '../jobs/conversion.js';
import { checkRows } from '../jobs/external.js';
import { type Job, startJob } from '../jobs/job.js';
import { linearProgramJob } from '../jobs/linear-program.js';
import { listingJob } from '../jobs/listing.js';
import { topesJob } from '../jobs/topes.js';
import type { JobSettings } from '../model/settings.js';
import { type InputEvent, type ResultEvent, toResultEvents } from './events.js';
import { toReadEvents } from './row-batches.js';
import { origins } from './sources.js';

/** The settings that all jobs on several threads share. */
export interface RunOptions extends ToleranceOptions {
  /** By default, the cores available. The result does not depend on it. */
  readonly threads?: number;
}

/** The setting of the jobs that can be resumed. */
export interface ResumeOptions {
  /**
   * The path of a checkpoint, which is removed when the job is done. If one is there, the job goes on from it: writers
   * still get the whole result, but `toRows`, `toOrbits` and `toVerdicts` give only what comes after the checkpoint.
   */
  readonly checkpoint?: string;
}

/** The settings of `checkExternal` and `listRedundancy`. */
export interface CheckOptions extends RunOptions {
  /** Whether each verdict gets its `proof`. */
  readonly proofs?: boolean;
}

/** The settings of `convert`. */
export interface ConvertOptions extends RunOptions, OrderOptions, ResumeOptions {
  /** `auto` by default. An order, or a relation, selects the double description method. */
  readonly method?: ConversionMethod;
  /** What to work out after the last row, for `toRelations`. */
  readonly relations?: readonly RelationName[];
}

/** The settings of `maximize`, `minimize` and `findInterior`. */
export interface SolveOptions extends ToleranceOptions, OrderOptions {
  /** The order matters only to `criss-cross`. */
  readonly method?: MethodName;
}

/** Rows one by one, or all in one typed array, one after another. */
export type RowSource = Iterable<Entries> | AsyncIterable<Entries> | (ArrayBufferView & Entries);

export interface RowCheck extends OperatorFunction<InputEvent | Entries, ResultEvent> {
  (rows: RowSource): Observable<ResultEvent>;
}

function oneOf<Name extends string>(names: readonly Name[], name: Name, what: string): Name {
  if (names.includes(name)) return name;
  throw new InputError(`${quote(String(name))} is not a ${what}; choose from ${names.join(', ')}`);
}

/** @internal */
export function threadsIn({ threads }: RunOptions): number | undefined {
  if (threads === undefined || (Number.isInteger(threads) && threads >= 1)) return threads;
  throw new InputError('threads must be a whole number from 1');
}

/** Runs a job as the command would. `choose` runs on subscription, so that a bad argument fails the stream. */
function run(
  job: Job,
  polyhedron: Polyhedron,
  options: CheckOptions,
  choose: () => JobSettings & { changes?: Partial<Options> } = () => ({}),
): Observable<ResultEvent> {
  return defer(() => {
    const threads = threadsIn(options);
    const { proofs } = options;
    const system = Polyhedron.systemOf(polyhedron);
    const { changes, ...chosen } = choose();
    const origin = { file: 'polyhedron', names: Polyhedron.namesOf(polyhedron), ...origins.get(polyhedron) };
    const tolerance = Polyhedron.toleranceOf(polyhedron, options);
    return startJob(
      job,
      { ...origin, system, numberType: 'rational', options: { ...DEFAULT_OPTIONS, ...changes } },
      { threads, proofs, tolerance, ...chosen },
    ).pipe(
      tap({ complete: () => chosen.checkpoint && rmSync(chosen.checkpoint.path, { force: true }) }),
      toResultEvents({
        representation: system.representation,
        isRounded: Boolean(tolerance),
        hasProofs: Boolean(proofs),
      }),
    );
  });
}

/** @param choices the options that change the result */
function resuming(
  { checkpoint: path, proofs }: ResumeOptions & CheckOptions,
  ...choices: unknown[]
): JobSettings {
  if (path === undefined) return {};
  if (proofs) throw new InputError('a checkpoint holds no proofs, so give only one of the two options');
  return { checkpoint: { path, resumes: existsSync(path), variant: JSON.stringify(choices) } };
}

function* rowsOfFlat(entries: ArrayLike<Numeric>, width: number): Generator<Entries, void, void> {
  if (entries.length % width !== 0)
    throw new DimensionError(
      `a typed array of ${entries.length} numbers does not divide into rows of ${width}`,
    );
  for (let at = 0; at < entries.length; at += width) yield range(width).map((j) => entries[at + j]);
}

/**
 * Says of each row whether adding it would change `base`. It takes the events of `readExternal`, or plain rows:
 * `[b, a1, ..., ad]` against inequalities; against generators a point, or a row that starts with 1 or, for a ray, with 0.
 *
 * @example from([[3, -1, -1], [1, -1, -1]]).pipe(checkExternal(square), toVerdicts())
 * @example checkExternal(square)(cursor).pipe(toVerdicts())
 */
export function checkExternal(base: Polyhedron, options: CheckOptions & ResumeOptions = {}): RowCheck {
  return (source: Observable<InputEvent | Entries> | RowSource) => {
    const open = (width: number): Observable<InputEvent | Entries> =>
      isObservable(source)
        ? source
        : pullFrom(ArrayBuffer.isView(source) ? rowsOfFlat(source, width) : source);
    return run(
      (problem, settings, context) =>
        open(storedRows(problem.system).width).pipe(
          toReadEvents(problem.system),
          checkRows(problem, settings, context),
        ),
      base,
      options,
      () => resuming(options),
    );
  };
}

/**
 * The other representation, each row as soon as it is proven final. A cone gives its rays without its apex.
 *
 * @example convert(cube, { relations: ['adjacency'] }).pipe(toRows())
 */
export function convert(polyhedron: Polyhedron, options: ConvertOptions = {}): Observable<ResultEvent> {
  return run(conversionJob, polyhedron, options, () => ({
    changes: {
      ordering: orderingOf(options),
      inForce: new Set(options.relations?.map((name) => oneOf(RELATIONS, name, 'relation'))),
    },
    method: oneOf(CONVERSION_METHODS, options.method ?? 'auto', 'method'),
    ...resuming(options, orderingOf(options), options.relations),
  }));
}

/**
 * A verdict on each stored row. The essential ones define the same polyhedron, and none of them can be spared.
 *
 * @example listRedundancy(polyhedron, { proofs: true }).pipe(toVerdicts())
 */
export function listRedundancy(polyhedron: Polyhedron, options: CheckOptions = {}): Observable<ResultEvent> {
  return run(listingJob, polyhedron, options);
}

/**
 * The regions into which the hyperplanes of the stored inequalities cut the space.
 *
 * @example listTopes(arrangement).pipe(toTopes(), count())
 */
export function listTopes(arrangement: Polyhedron, options: ToleranceOptions = {}): Observable<ResultEvent> {
  return run(topesJob, arrangement, options, () => {
    requireInequalities(arrangement);
    return { changes: { job: 'tope_listing' } };
  });
}

function requireInequalities({ representation }: Polyhedron): void {
  if (representation === 'V')
    throw new InputError('this job needs inequalities; give it computeCanonical() of the polyhedron');
}

function solve(
  job: Sense | 'find_interior',
  polyhedron: Polyhedron,
  options: SolveOptions,
  objective?: Entries,
): Observable<ResultEvent> {
  return run(linearProgramJob, polyhedron, options, () => {
    requireInequalities(polyhedron);
    const numbers =
      job === 'find_interior'
        ? []
        : toRationals(objective ?? [], polyhedron.ambientDimension + 1, 'the objective');
    const method = oneOf(['dual-simplex', 'criss-cross'], options.method ?? 'dual-simplex', 'method');
    return { changes: { job, objective: numbers, method, ordering: orderingOf(options) } };
  });
}

/**
 * Maximizes c0 + c1 x1 + ... + cd xd over inequalities, given `[c0, c1, ..., cd]`.
 *
 * @example maximize(triangle, [0, 1, 1]).pipe(toSolution())
 */
export function maximize(
  polyhedron: Polyhedron,
  objective: Entries,
  options: SolveOptions = {},
): Observable<ResultEvent> {
  return solve('maximize', polyhedron, options, objective);
}

/** As `maximize`. */
export function minimize(
  polyhedron: Polyhedron,
  objective: Entries,
  options: SolveOptions = {},
): Observable<ResultEvent> {
  return solve('minimize', polyhedron, options, objective);
}

/** Maximizes the least slack of the inequalities, which follows the coordinates in the solution's point. */
export function findInterior(polyhedron: Polyhedron, options: SolveOptions = {}): Observable<ResultEvent> {
  return solve('find_interior', polyhedron, options);
}

/**
 * One row of the other representation for each orbit of the polyhedron's group, as soon as the orbit is found.
 *
 * @example listOrbits(cube).pipe(toOrbits())
 */
export function listOrbits(
  polyhedron: Polyhedron,
  options: GroupOptions & ResumeOptions & Pick<RunOptions, 'threads'> = {},
): Observable<ResultEvent> {
  return run(conversionJob, polyhedron, options, () => ({
    method: 'symmetry',
    listsOrbits: true,
    generators: statedGenerators(options),
    ...resuming(options),
  }));
}

/**
 * Emits the group once. Unlike `computeSymmetry`, it lets the event loop turn and can be cancelled.
 *
 * @example const { order } = await firstValueFrom(findGroup(cube))
 */
export function findGroup(polyhedron: Polyhedron, options: GroupOptions = {}): Observable<Symmetry> {
  return paced(function* () {
    const system = Polyhedron.systemOf(polyhedron);
    requireExact(arithmeticWithin(Polyhedron.toleranceOf(polyhedron)));
    yield yield* findSymmetry(system, statedGroup(system, options));
  }).pipe(filter((step): step is Symmetry => 'order' in step));
}
