import { CommanderError } from 'commander';
import { CddError, InputError, printable } from '../lib/runtime/errors.js';
import { errorCode } from '../streams/files/system-errors.js';
import { CheckFailure } from '../streams/tools/tool.js';

export const Exit = { done: 0, checkFailed: 1, badInput: 2, resource: 3 } as const;

export function isClosedPipe(error: unknown): boolean {
  return error instanceof Error && ['EPIPE', 'ECONNRESET'].includes(errorCode(error.cause) ?? '');
}

/** The exit code for an error, and its one line. */
export function explain(error: unknown): { code: number; line?: string } {
  if (error instanceof CommanderError) return { code: error.exitCode === 0 ? Exit.done : Exit.badInput };
  if (isClosedPipe(error)) return { code: Exit.done };
  const message = printable(error instanceof Error ? error.message : String(error));
  if (error instanceof InputError)
    return { code: Exit.badInput, line: error.location ? message : `cddstream: ${message}` };
  if (error instanceof CheckFailure) return { code: Exit.checkFailed, line: message };
  if (error instanceof CddError || errorCode(error))
    return { code: Exit.resource, line: `cddstream: ${message}` };
  // V8 raises a RangeError when it cannot allocate an array, a string or a BigInt.
  const kind = error instanceof RangeError ? 'out of memory or of range' : 'internal error';
  return { code: Exit.resource, line: `cddstream: ${kind}: ${message}` };
}
