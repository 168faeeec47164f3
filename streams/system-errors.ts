import { getSystemErrorMap } from 'node:util';
import { ResourceError } from '../lib/errors.js';

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** The system's own words, such as "no space left on device". */
export function describeSystemError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? error.message;
}

export function writeFailure(name: string, error: unknown): ResourceError {
  return new ResourceError(`${name}: cannot write: ${describeSystemError(error)}`, { cause: error });
}

/** Runs a file operation and names the file, as the user knows it, if it fails. */
export function writing<Result>(name: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw errorCode(error) ? writeFailure(name, error) : error;
  }
}
