import {
  type Observable,
  type OperatorFunction,
  defer,
  firstValueFrom,
  fromEvent,
  mergeMap,
  of,
  takeUntil,
} from 'rxjs';
import { PolyhedraParser } from '../../lib/formats/cdd/polyhedra-parser.js';
import { type Problem, ProblemBuilder, type ArithmeticChoice } from '../../lib/formats/problem.js';
import type { Reader, TextReader } from '../../lib/formats/readers.js';
import type { ParseSettings, ReadEvent, ReadWarning, TableSettings } from '../../lib/formats/reading.js';
import { inDenseBatches } from '../../lib/formats/sparse-rows.js';
import { InputError } from '../../lib/runtime/errors.js';
import type { Warning } from '../../lib/runtime/steps.js';
import { transform } from '../flow/iterate.js';
import { type ByteSource, readBytes, sourceName } from './bytes.js';
import { decompress } from './decompress.js';
import { splitLines } from './lines.js';
import { extname } from 'path';
import { type TextFormat, SIGNATURE_BYTES, BINARY_FORMATS } from './formats.js';
import { peek } from './peek.js';
import { tableSettingsOf } from './table-settings.js';
import { FormatDetector } from './text-format.js';

export interface ReadSettings extends ParseSettings {
  /** What errors call the source. */
  readonly name?: string;
  /** Changes each event before it becomes a part of a problem. */
  readonly thin?: (event: ReadEvent) => ReadEvent;
  /** Sees the lines as they are read. */
  readonly onLines?: (lines: readonly string[]) => void;
}

export function readLines(source: ByteSource): Observable<string[]> {
  return readBytes(source).pipe(
    decompress(),
    transform((chunks) => splitLines(chunks)),
  );
}

/** Gives an error from below the parser, which knows no lines, the place where reading stopped. */
export function located(error: unknown, file: string, line?: number): unknown {
  return error instanceof InputError && !error.location
    ? new InputError(error.reason, { file, line })
    : error;
}

function extensionOf(file: string): string {
  return extname(file.replace(/(?:\.external)?(?:\.gz)?$/i, '')).toLowerCase();
}

async function openParser(
  file: string,
  settings: ReadSettings,
  format?: Pick<TextFormat, 'load'>,
): Promise<TextReader> {
  if (format) return new (await format.load())(file, settings);
  if (!settings.from) return new PolyhedraParser(file, settings);
  return new (await import('./table-parser.js')).TableParser(file, settings);
}

/** Takes the batches out of the list. */
function* parseBatches(parser: TextReader, batches: string[][]): Generator<ReadEvent, void, void> {
  for (let lines = batches.shift(); lines; lines = batches.shift()) {
    for (const line of lines) parser.push(line);
    yield* inDenseBatches(parser.drain());
  }
}

/** The rows before a fault are passed on before its error. */
async function* parseLines(
  chunks: AsyncIterable<Buffer>,
  file: string,
  settings: ReadSettings,
): AsyncGenerator<ReadEvent, void, void> {
  const detector = new FormatDetector(extensionOf(file), settings);
  /** The lines that have come while the format is not known. */
  const held: string[][] = [];
  let parser: TextReader | undefined;
  const plainParser = (): PolyhedraParser | undefined =>
    !settings.onLines && parser instanceof PolyhedraParser ? parser : undefined;
  try {
    for await (const lines of splitLines(chunks, plainParser)) {
      settings.onLines?.(lines);
      held.push(lines);
      if (!parser && !detector.see(lines)) continue;
      parser ??= await openParser(file, settings, detector.format());
      yield* parseBatches(parser, held);
    }
    parser ??= await openParser(file, settings, detector.format());
    yield* parseBatches(parser, held);
    parser.finish();
  } catch (error) {
    yield* inDenseBatches(parser?.drain().filter(({ type }) => type !== 'warning') ?? []);
    throw located(error, file, (parser?.lineCount ?? held.flat().length) + 1);
  }
  yield* inDenseBatches(parser.drain());
}

async function* parseBytes(
  chunks: AsyncIterable<Buffer>,
  file: string,
  parser: Reader<Uint8Array>,
): AsyncGenerator<ReadEvent, void, void> {
  try {
    for await (const chunk of chunks) {
      parser.push(chunk);
      yield* parser.drain();
    }
    parser.finish();
  } catch (error) {
    yield* parser.drain().filter(({ type }) => type !== 'warning');
    throw located(error, file);
  }
  yield* parser.drain();
}

/** A lone row on a pipe must not wait for more. */
function startsWithLine(head: Buffer): boolean {
  return head.length > 0 && head[0] !== 0x93 && /[\n\r]\0?$/.test(head.toString('latin1'));
}

/** A file of any format. Its content decides which, and its extension only where the content cannot. */
export function parseFile(file: string, settings: ReadSettings): OperatorFunction<Buffer, ReadEvent> {
  return transform(async function* (bytes) {
    const [head, chunks] = await peek(bytes, SIGNATURE_BYTES, startsWithLine).catch((error: unknown) => {
      throw located(error, file, 1);
    });
    const binary = BINARY_FORMATS.find(({ matches }) =>
      matches(head.subarray(0, SIGNATURE_BYTES), extensionOf(file)),
    );
    yield* binary
      ? parseBytes(chunks, file, new (await binary.load())(file, settings))
      : parseLines(chunks, file, settings);
  });
}

export function readEvents(source: ByteSource, settings: ReadSettings = {}): Observable<ReadEvent> {
  return readBytes(source).pipe(decompress(), parseFile(settings.name ?? sourceName(source), settings));
}

/** A whole file. Its warnings come with it, so that a faulty file gives its one error and nothing else. */
export function readProblem(
  source: ByteSource,
  settings?: ReadSettings,
): Observable<Problem & { readonly warnings: ReadWarning[] }> {
  return defer(() => {
    const builder = new ProblemBuilder();
    const warnings: ReadWarning[] = [];
    return readEvents(source, settings).pipe(
      mergeMap((event) => {
        if (event.type === 'warning') warnings.push(event);
        const problem = builder.add(settings?.thin?.(event) ?? event);
        return problem ? of({ ...problem, warnings }) : of();
      }),
    );
  });
}

/** `readProblem` for an async function; aborting the signal closes the file. */
export async function loadProblem(
  source: ByteSource,
  signal: AbortSignal,
  settings?: ReadSettings,
): Promise<Problem & { readonly warnings: Warning[] }> {
  return await firstValueFrom(readProblem(source, settings).pipe(takeUntil(fromEvent(signal, 'abort'))));
}

/** The flags that say how to take an input file. */
export interface InputSettings extends TableSettings, ArithmeticChoice {
  readonly option?: readonly string[];
}

export function loadInput(
  file: string,
  flags: InputSettings,
  signal: AbortSignal,
  more?: ReadSettings,
): ReturnType<typeof loadProblem> {
  return loadProblem(file, signal, { ...tableSettingsOf(flags), extraOptions: flags.option, ...more });
}
