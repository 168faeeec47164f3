// The command's sources, operators and sinks, in the terms of `Polyhedron`.
import type { Writable } from 'node:stream';
import {
  type MonoTypeOperatorFunction,
  type Observable,
  type OperatorFunction,
  defer,
  map,
  mergeMap,
} from 'rxjs';
import { InputError } from '../lib/errors.js';
import { resolveOptions } from '../lib/format/options.js';
import type { ReadEvent } from '../lib/format/polyhedra-parser.js';
import type { Problem } from '../lib/format/problem.js';
import type { Rational } from '../lib/numbers/rational.js';
import { Polyhedron } from '../lib/polyhedron.js';
import { type Verdict, unpackVerdicts } from '../lib/redundancy/verdicts.js';
import { range } from '../lib/steps.js';
import { conversionJob } from './jobs/conversion.js';
import type { JobEvent, MatrixHeader } from './jobs/events.js';
import { checkRows } from './jobs/external.js';
import type { ByteSource } from './read/bytes.js';
import { readEvents, readProblem } from './read/rows.js';
import { CddResult } from './write/cdd-result.js';
import { NdjsonResult, rowKind } from './write/ndjson.js';
import { writeText } from './write/text-output.js';

declare const opaque: unique symbol;

/** A piece of a file that is being read. It holds a batch of rows in a private form. */
export interface InputEvent {
  readonly type: string;
  readonly [opaque]: 'input';
}

/** A piece of a result that is being computed. Unpack it with `toRows`, `toVerdicts` or `toCddText`, or write it. */
export interface ResultEvent {
  readonly type: string;
  readonly [opaque]: 'result';
}

export interface ResultRow {
  readonly kind: 'vertex' | 'ray' | 'line' | 'inequality' | 'equation';
  /** A generator's coordinates, or `[b, a1, ..., ad]`. */
  readonly values: Rational[];
}

export interface ReadOptions {
  /** Accepts a plain table or CSV of these. */
  readonly from?: 'points' | 'inequalities';
}

export interface RunOptions {
  /** By default, the cores available. The result does not depend on it. */
  readonly threads?: number;
}

const fileNames = new WeakMap<Polyhedron, string>();

function problemOf(polyhedron: Polyhedron, { threads }: RunOptions): Problem {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1))
    throw new InputError('threads must be a whole number from 1');
  const system = Polyhedron.systemOf(polyhedron);
  return {
    file: fileNames.get(polyhedron) ?? 'polyhedron',
    system,
    numberType: 'rational',
    options: resolveOptions([], system),
  };
}

/** The public event types hide the private ones; at run time they are the same objects. */
function opaquely<Operator>(operator: unknown): Operator {
  return operator as Operator;
}

/** Emits the polyhedron of a file. Decimals are taken exactly, and of the options only `hull` matters. */
export function readPolyhedron(source: ByteSource, { from }: ReadOptions = {}): Observable<Polyhedron> {
  return readProblem(source, { from }).pipe(
    map(({ file, system }) => {
      const polyhedron = Polyhedron.ofSystem(system);
      fileNames.set(polyhedron, file);
      return polyhedron;
    }),
  );
}

/** Reads rows that are to be checked against `base`, as they are asked for. The file needs no header. */
export function readExternal(
  source: ByteSource,
  base: Polyhedron,
  { from }: ReadOptions = {},
): Observable<InputEvent> {
  return opaquely(
    defer(() =>
      readEvents(source, {
        from,
        base: { representation: base.representation, width: base.ambientDimension + 1 },
      }),
    ),
  );
}

/**
 * Says of each row whether it would change `base`, in the rows' order and in flat memory.
 *
 * @example readExternal('rows.txt', base).pipe(checkExternal(base), writeCdd('base.fis'))
 */
export function checkExternal(
  base: Polyhedron,
  options: RunOptions = {},
): OperatorFunction<InputEvent, ResultEvent> {
  return opaquely((rows: Observable<ReadEvent>) =>
    defer(() => rows.pipe(checkRows(problemOf(base, options), { threads: options.threads }))),
  );
}

/** The other representation, each row as soon as it is proven final. A cone gives its rays without its apex. */
export function convert(polyhedron: Polyhedron, options: RunOptions = {}): Observable<ResultEvent> {
  return opaquely(defer(() => conversionJob(problemOf(polyhedron, options), { threads: options.threads })));
}

/** An operator that unpacks each event, with a state for each subscription. */
function unpacking<Value>(start: () => (event: JobEvent) => Value[]): OperatorFunction<ResultEvent, Value> {
  return opaquely((events: Observable<JobEvent>) => defer(() => events.pipe(mergeMap(start()))));
}

export function toVerdicts(): OperatorFunction<ResultEvent, Verdict> {
  return unpacking(() => (event) => (event.type === 'verdicts' ? unpackVerdicts(event.block) : []));
}

export function toRows(): OperatorFunction<ResultEvent, ResultRow> {
  return unpacking(() => {
    let header: MatrixHeader | undefined;
    let rowCount = 0;
    return (event) => {
      if (event.type === 'header' && event.result === 'matrix') header = event;
      const shape = header;
      if (event.type !== 'rays' || !shape) return [];
      return range(event.rows.count).map((index) => ({
        kind: rowKind(shape, ++rowCount, event.rows.leadingSign(index)),
        values: event.rows.rationals(index).slice(Number(shape.representation === 'V')),
      }));
    };
  });
}

/** The text that the command prints, piece by piece. */
export function toCddText(): OperatorFunction<ResultEvent, string> {
  return unpacking(() => {
    const pieces: string[] = [];
    const result = new CddResult({ append: (data) => pieces.push(Buffer.from(data).toString()) });
    return (event) => {
      result.write(event);
      return pieces.splice(0);
    };
  });
}

/** Writes cdd text and passes the events on. A file appears whole or not at all; a stream is left open, and slows the source while full. */
export function writeCdd(destination: string | Writable): MonoTypeOperatorFunction<ResultEvent> {
  return opaquely(writeText<JobEvent>(destination, ({ live, file }) => new CddResult(live, file)));
}

/** As `writeCdd`, in the JSON lines of `--format ndjson`. */
export function writeNdjson(destination: string | Writable): MonoTypeOperatorFunction<ResultEvent> {
  return opaquely(writeText<JobEvent>(destination, ({ live, file }) => new NdjsonResult(live ?? file)));
}
