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
import { InputError } from '../../lib/errors.js';
import {
  type LineParser,
  type ParseSettings,
  PolyhedraParser,
  type ReadEvent,
} from '../../lib/format/polyhedra-parser.js';
import { type Problem, ProblemBuilder } from '../../lib/format/problem.js';
import type { Warning } from '../../lib/steps.js';
import { transform } from '../flow/iterate.js';
import { type ByteSource, readBytes, sourceName } from './bytes.js';
import { decodeText } from './decode.js';
import { decompress } from './decompress.js';
import { splitLines } from './lines.js';
import type { TableSettings } from './table-settings.js';

export interface ReadSettings extends ParseSettings, TableSettings {
  /** What errors call the source. */
  readonly name?: string;
  /** Sees the lines as they are read. */
  readonly onLines?: (lines: readonly string[]) => void;
}

export function readLines(source: ByteSource): Observable<string[]> {
  return readBytes(source).pipe(decompress(), decodeText(), splitLines());
}

/** Gives an error from below the parser, which knows no lines, the place where reading stopped. */
export function located(error: unknown, file: string, line: number): unknown {
  return error instanceof InputError && !error.location
    ? new InputError(error.reason, { file, line })
    : error;
}

/** The rows before a fault are passed on before its error. */
export function parseLines(file: string, settings: ReadSettings): OperatorFunction<string[], ReadEvent> {
  return transform(async function* (batches) {
    const parser: LineParser = settings.from
      ? new (await import('./table-parser.js')).TableParser(file, settings.from, settings)
      : new PolyhedraParser(file, settings);
    try {
      for await (const lines of batches) {
        settings.onLines?.(lines);
        for (const line of lines) parser.push(line);
        yield* parser.drain();
      }
      parser.finish();
    } catch (error) {
      yield* parser.drain().filter(({ type }) => type !== 'warning');
      throw located(error, file, parser.lineCount + 1);
    }
    yield* parser.drain();
  });
}

export function readEvents(source: ByteSource, settings: ReadSettings = {}): Observable<ReadEvent> {
  return readLines(source).pipe(parseLines(settings.name ?? sourceName(source), settings));
}

/** A whole file. Its warnings come with it, so that a faulty file gives its one error and nothing else. */
export function readProblem(
  source: ByteSource,
  settings?: ReadSettings,
): Observable<Problem & { readonly warnings: Warning[] }> {
  return defer(() => {
    const builder = new ProblemBuilder();
    const warnings: Warning[] = [];
    return readEvents(source, settings).pipe(
      mergeMap((event) => {
        if (event.type === 'warning') warnings.push(event);
        const problem = builder.add(event);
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
