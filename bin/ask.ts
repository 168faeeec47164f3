import { tell } from '../streams/write/diagnostics.js';

let lines: AsyncIterator<string> | undefined;

/** Shows a prompt on standard error and returns the next line of standard input, or undefined at its end. */
export async function ask(prompt: string): Promise<string | undefined> {
  const { createInterface } = await import('node:readline');
  lines ??= createInterface({ input: process.stdin, crlfDelay: Infinity })[Symbol.asyncIterator]();
  tell(prompt);
  const next = await lines.next();
  if (next.done || !process.stdin.isTTY) tell('\n');
  return next.done ? undefined : next.value;
}
