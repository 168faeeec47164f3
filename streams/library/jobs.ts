import { type Observable, type OperatorFunction, defer, map } from 'rxjs';
import { InputError } from '../../lib/errors.js';
import { resolveOptions } from '../../lib/format/options.js';
import type { Problem } from '../../lib/format/problem.js';
import { Polyhedron } from '../../lib/polyhedron.js';
import { conversionJob } from '../jobs/conversion.js';
import { checkRows } from '../jobs/external.js';
import { InputEvent, type ResultEvent, toResultEvents } from './events.js';
import { fileNames } from './sources.js';

export interface RunOptions {
  /** By default, the cores available. The result does not depend on it. */
  readonly threads?: number;
}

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

export function checkExternal(
  base: Polyhedron,
  options: RunOptions = {},
): OperatorFunction<InputEvent, ResultEvent> {
  return (rows) =>
    defer(() =>
      rows.pipe(
        map((event) => InputEvent.contentOf(event)),
        checkRows(problemOf(base, options), { threads: options.threads }),
        toResultEvents(),
      ),
    );
}

/** The other representation, each row as soon as it is proven final. A cone gives its rays without its apex. */
export function convert(polyhedron: Polyhedron, options: RunOptions = {}): Observable<ResultEvent> {
  return defer(() => conversionJob(problemOf(polyhedron, options), { threads: options.threads })).pipe(
    toResultEvents(),
  );
}
