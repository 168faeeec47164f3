/** The base class of every error that cddstream raises on purpose. */
export class CddError extends Error {
  override name = 'CddError';
}

/** Where a fault in the input is. The line counts from 1, and is missing where the whole file is at fault. */
export interface SourceLocation {
  readonly file: string;
  readonly line?: number;
  /** In place of the line, for the array in a binary file. */
  readonly row?: number;
}

export type LineLocation = SourceLocation & { readonly line: number };

export function describeAt(location: SourceLocation | undefined, reason: string): string {
  if (!location) return reason;
  const { file, line, row } = location;
  return `${file}${line === undefined ? '' : `:${line}`}: ${row === undefined ? '' : `row ${row}: `}${reason}`;
}

/** The input or an argument is not valid. The message has the form `FILE:LINE: reason`. */
export class InputError extends CddError {
  override name = 'InputError';

  constructor(
    readonly reason: string,
    readonly location?: SourceLocation,
  ) {
    super(describeAt(location, reason));
  }
}

/** A row, point or polyhedron has another dimension than the one that it must go with. */
export class DimensionError extends InputError {
  override name = 'DimensionError';
}

/** Memory, a file or a worker thread failed. */
export class ResourceError extends CddError {
  override name = 'ResourceError';
}

/** A piece of the user's text, shortened and on one line, for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 37)}...` : text);
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** Without the control characters, which a terminal would obey and a reader might take for the end of a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, '?');
}
