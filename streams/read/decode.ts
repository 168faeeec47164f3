import { isUtf8 } from 'node:buffer';
import { InputError } from '../../lib/runtime/errors.js';

/** Without a chunk it returns what it has kept back. */
type Decoder = (chunk?: Buffer) => string;

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const UNFINISHED_SEQUENCE = /(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;

/** UTF-8, in which a byte that fits no sequence is Latin-1; so a pipe needs no look ahead. */
function utf8OrLatin1(): Decoder {
  let kept: Buffer = Buffer.alloc(0);
  return (chunk) => {
    if (!chunk) return kept.toString('latin1');
    const all = kept.length > 0 ? Buffer.concat([kept, chunk]) : chunk;
    const unfinished =
      UNFINISHED_SEQUENCE.exec(all.toString('latin1', Math.max(0, all.length - 3)))?.[0].length ?? 0;
    const bytes = all.subarray(0, all.length - unfinished);
    kept = all.subarray(bytes.length);
    if (isUtf8(bytes)) return bytes.toString();
    return bytes
      .toString('latin1')
      .replace(UTF8_SEQUENCE, (sequence) => Buffer.from(sequence, 'latin1').toString());
  };
}

/** UTF-16 shows in its byte-order mark, or in the zero byte of a first ASCII character. */
function wideDecoder([first, second]: Buffer): Decoder | undefined {
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  if (!isLittleEndian && !isBigEndian) return undefined;
  const decoder = new TextDecoder(isLittleEndian ? 'utf-16le' : 'utf-16be');
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined });
}

const OTHER_FORMATS: [RegExp, string][] = [
  [/^504b0304/, "a zip archive, a spreadsheet or NumPy's .npz; save it as text, CSV or .npy"],
  [/^(?:fffe0000|0000feff)/, 'UTF-32; save it as UTF-8'],
  [/^(?:425a68|fd377a58|28b52ffd)/, 'compressed, but not by gzip; unpack it into a pipe'],
];

/** What the file is, if the first bytes show a format that is refused by name. */
export function otherFormatOf(head: Buffer): string | undefined {
  return OTHER_FORMATS.find(([magic]) => magic.test(head.toString('hex', 0, 4)))?.[1];
}

/** Bytes to text in which every line ends in a line feed alone. */
export class TextDecoding {
  /** Whether ASCII text is in its own bytes. */
  readonly isAsciiBased: boolean;
  private readonly decode: Decoder;
  private followsReturn = false;

  /** @param head the first four bytes, or more */
  constructor(head: Buffer) {
    const other = otherFormatOf(head);
    if (other) throw new InputError(`the file is ${other}`);
    const wide = wideDecoder(head);
    [this.decode, this.isAsciiBased] = [wide ?? utf8OrLatin1(), !wide];
  }

  /** Without a chunk it returns what it has kept back. */
  next(chunk?: Buffer): string {
    const decoded = this.decode(chunk);
    const text = this.followsReturn && decoded.startsWith('\n') ? decoded.slice(1) : decoded;
    if (decoded !== '') this.followsReturn = decoded.endsWith('\r');
    return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }
}
