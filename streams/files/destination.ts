import { createWriteStream, lstatSync, readlinkSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { writeFailure, writing } from './system-errors.js';

const STANDARD_NAMES = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];

/** The open descriptor that a path such as `/dev/stdout` stands for. Opening it anew would truncate its file. */
export function descriptorBehind(path: string): number | undefined {
  const whole = resolve(path);
  if (STANDARD_NAMES.includes(whole)) return STANDARD_NAMES.indexOf(whole);
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(whole)?.[1];
  if (number !== undefined) return Number(number);
  const isLink = statSync(whole, { throwIfNoEntry: false }) && lstatSync(whole).isSymbolicLink();
  return isLink ? descriptorBehind(resolve(dirname(whole), readlinkSync(whole))) : undefined;
}

/** Whether a result replaces what is at the path. A device, a pipe or a descriptor is written to instead. */
export function isReplaced(path: string): boolean {
  return writing(
    path,
    () =>
      descriptorBehind(path) === undefined && (statSync(path, { throwIfNoEntry: false })?.isFile() ?? true),
  );
}

/** Writes to a path that is not replaced. */
export async function writeThrough(path: string, pieces: Iterable<string | Uint8Array>): Promise<void> {
  const fd = descriptorBehind(path);
  const stream: Writable =
    fd === 1
      ? process.stdout
      : fd === 2
        ? process.stderr
        : createWriteStream(path, { fd, autoClose: fd === undefined });
  // The callback of `write` gets the same error.
  stream.on('error', () => undefined);
  for (const piece of pieces) {
    const error = await new Promise((done) => stream.write(piece, done));
    if (error) throw writeFailure(path, error);
  }
  if (fd === undefined) await new Promise((done) => stream.end(done));
}
