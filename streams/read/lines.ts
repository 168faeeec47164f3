import split2 from 'split2';

import { MOST_PLAIN_BYTES } from '../../lib/formats/cdd/plain-lines.js';
import type { PolyhedraParser } from '../../lib/formats/cdd/polyhedra-parser.js';
import { InputError } from '../../lib/runtime/errors.js';
import { LIMITS, LINE_TOO_LONG } from '../../lib/runtime/limits.js';
import { TextDecoding } from './decode.js';
import { peek } from './peek.js';

const LINE_FEED = 10;
const RETURN = 13;
/** After so many bytes of text, the parser is asked again whether it takes plain lines. */
const TEXT_BYTES = 2 ** 14;

/**
 * Bytes to the lines that each piece of them completes. They travel together: one by one they would cost more than
 * their parsing. Where the parser takes plain lines as bytes, they go to it directly, and an empty batch says so.
 */
export async function* splitLines(
  source: AsyncIterable<Buffer>,
  parserNow: () => PolyhedraParser | undefined = () => undefined,
): AsyncGenerator<string[], void, void> {
  const [head, chunks] = await peek(source, 4);
  const decoding = new TextDecoding(head);
  const lines: string[] = [];
  const splitter = split2('\n', (line) => void lines.push(line), {
    maxLength: LIMITS.lineLength,
    decodeStrings: false,
  });
  // The callback of `write` gets the same error.
  splitter.on('error', () => undefined);
  async function* asText(bytes?: Buffer): AsyncGenerator<string[], void, void> {
    const overflow = await new Promise((resolve) => splitter.write(decoding.next(bytes), resolve));
    if (lines.length > 0) yield lines.splice(0);
    if (overflow) throw new InputError(LINE_TOO_LONG);
  }
  let rest: Buffer = Buffer.alloc(0);
  let isAtLineStart = false;
  for await (const chunk of chunks) {
    for (rest = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk; rest.length > 0;) {
      const parser = isAtLineStart && decoding.isAsciiBased ? parserNow() : undefined;
      let length: number = parser?.takesPlainLines ? parser.pushPlain(rest) : 0;
      if (length > 0) yield [];
      // The start of a line waits for its end, so that the line can be plain.
      else if (
        parser?.takesPlainLines &&
        rest.length < MOST_PLAIN_BYTES / 2 &&
        !rest.includes(LINE_FEED) &&
        !rest.includes(RETURN)
      )
        break;
      else {
        length = rest.indexOf(LINE_FEED, TEXT_BYTES) + 1 || rest.lastIndexOf(LINE_FEED) + 1 || rest.length;
        isAtLineStart = rest[length - 1] === LINE_FEED;
        yield* asText(rest.subarray(0, length));
      }
      rest = rest.subarray(length);
    }
  }
  yield* asText(rest);
  yield* asText();
  await new Promise((resolve) => splitter.end(resolve));
  if (lines.length > 0) yield lines;
}
