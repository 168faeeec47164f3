import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const binPath = (name = 'cddstream') => join(ROOT, 'bin', `${name}.js`);

// Loading extra certificates doubles Node's start-up, and nothing here uses the network.
export const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

const folders: string[] = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A scratch folder in which the command runs as a real process. */
export class Workspace {
  readonly folder = mkdtempSync(join(tmpdir(), 'cddstream-spec-'));

  constructor(files: Record<string, string | Uint8Array> = {}) {
    folders.push(this.folder);
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path = (name: string) => join(this.folder, name);
  write = (name: string, content: string | Uint8Array) => writeFileSync(this.path(name), content);
  read = (name: string) => readFileSync(this.path(name), 'utf8');
  has = (name: string) => existsSync(this.path(name));
  list = () => readdirSync(this.folder).sort();

  run(
    args: string[],
    { input = '' as string | Uint8Array, bin = 'cddstream', nodeFlags = [] as string[] } = {},
  ) {
    const options = { cwd: this.folder, input, env: ENV, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [...nodeFlags, binPath(bin), ...args],
      options,
    );
    return { status, stdout, stderr };
  }

  /** A shell line in which `cddstream` is the command under test. */
  shell(line: string) {
    const script = `cddstream() { "${process.execPath}" "${binPath()}" "$@"; }\n${line}`;
    const { status, stdout, stderr } = spawnSync('bash', ['-c', script], {
      cwd: this.folder,
      env: ENV,
      encoding: 'utf8',
    });
    return { status, stdout, stderr };
  }

  start(args: string[], nodeFlags: string[] = []): ChildProcessWithoutNullStreams {
    const child = spawn(process.execPath, [...nodeFlags, binPath(), ...args], { cwd: this.folder, env: ENV });
    child.stdin.on('error', () => undefined);
    return child;
  }
}

export async function exitOf(child: ChildProcessWithoutNullStreams) {
  if (child.exitCode === null && child.signalCode === null) await once(child, 'exit');
  return child.exitCode ?? child.signalCode;
}

/** Waits for a condition; the test's own time limit ends the wait. */
export async function until(condition: () => boolean) {
  while (!condition()) await sleep(5, undefined, { ref: false });
}

/** The lines between `begin` and `end`, with single spaces. */
export function body(text: string) {
  const lines = text.split('\n').map((line) => line.trim().replace(/\s+/g, ' '));
  return lines.slice(lines.indexOf('begin') + 1, lines.indexOf('end'));
}

/** The rows of a matrix, sorted. */
export const rowsOf = (text: string) => body(text).slice(1).sort();

/** The run ended with this code, and its standard error is one line that matches. */
export function expectFailure(
  { status, stderr }: { status: number | null; stderr: string },
  code: number,
  message = /./,
) {
  expect(stderr)
    .to.match(/^[^\n]+\n$/)
    .and.match(message);
  expect(status, stderr).to.equal(code);
}
