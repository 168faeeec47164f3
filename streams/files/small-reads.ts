import { closeSync, openSync, readFileSync, readSync } from 'node:fs';

/** The text of a file that may be missing or closed to us, as those of the system are on another one. */
export function readIfPresent(path: string): string {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    return '';
  }
}

/** At most so many bytes from a place on, as Latin-1. */
export function readPart(path: string, start: number, length: number): string {
  const descriptor = openSync(path, 'r');
  const bytes = Buffer.alloc(length);
  try {
    return bytes.toString('latin1', 0, readSync(descriptor, bytes, 0, length, start));
  } finally {
    closeSync(descriptor);
  }
}
