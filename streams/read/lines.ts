import split2 from 'split2';
import { InputError } from '../../lib/errors.js';
import { LIMITS, LINE_TOO_LONG } from '../../lib/limits.js';

/** Text to the lines that each piece of it completes. They travel together: one by one they would cost more than their parsing. */
export async function* splitLines(texts: AsyncIterable<string>): AsyncGenerator<string[], void, void> {
  let lines: string[] = [];
  const splitter = split2('\n', (line) => void lines.push(line), {
    maxLength: LIMITS.lineLength,
    decodeStrings: false,
  });
  // The callback of `write` gets the same error.
  splitter.on('error', () => undefined);
  for await (const text of texts) {
    const overflow = await new Promise((resolve) => splitter.write(text, resolve));
    if (lines.length > 0) yield lines;
    if (overflow) throw new InputError(LINE_TOO_LONG);
    lines = [];
  }
  await new Promise((resolve) => splitter.end(resolve));
  if (lines.length > 0) yield lines;
}
