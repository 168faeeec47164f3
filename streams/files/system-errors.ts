import { getSystemErrorMap } from 'node:util';
import { ResourceError } from '../../lib/runtime/errors.js';

/** Under Jest, Node's own errors come from another realm and are no instances of `Error`. */
function fieldsOf(error: unknown): Partial<NodeJS.ErrnoException> {
  return typeof error === 'object' && error !== null ? error : {};
}

export function errorCode(error: unknown): string | undefined {
  return fieldsOf(error).code;
}

/** The system's own words, such as "no space left on device". */
export function describeSystemError(error: unknown): string {
  const { errno = 0, message } = fieldsOf(error);
  return getSystemErrorMap().get(errno)?.[1] ?? message ?? String(error);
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
