// The words of CPLEX's LP format, line by line.
import { startsComment } from '../words.js';

export interface Token {
  readonly kind: 'number' | 'relation' | 'sign' | 'name' | 'mark' | 'end';
  readonly text: string;
  readonly line: number;
  /** The characters before it on its line. */
  readonly indent: number;
}

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?(?:\/\d+)?/iy;
const RELATION = /[<>]=?|=[<>=]?|[\u2264\u2265]/y;
/** An index, in which signs are a part of the name, as in `ship[NY-LA]`. Only square brackets may hold blanks. */
const INDEX = /\[(?:[^ [\]^]|\[[^ [\]^]*\])*\]|\[[^[\]<>=^:]*\]|\((?:[^ ()^]|\([^ ()^]*\))*\)/y;
/** A backslash, or anything but printable ASCII. */
const UNUSUAL = /[^ -[\]-~]/;

const BLANK = 1;
const SIGN = 2;
const COMPARISON = 3;
const OPERATOR = 4;
/** A name may have the characters of the classes from here on, and the others of Unicode. */
const DIGIT = 5;
const BRACKET = 6;
const PUNCTUATION = 7;
const LETTER = 8;

const CLASSES = new Uint8Array(128).fill(LETTER);
for (const [characters, kind] of [
  [' ', BLANK],
  ['+-', SIGN],
  ['<>=', COMPARISON],
  [':*^', OPERATOR],
  ['0123456789', DIGIT],
  ['[(', BRACKET],
  ['.,;', PUNCTUATION],
] as const)
  for (const character of characters) CLASSES[character.charCodeAt(0)] = kind;

/** The end of the line is a blank. */
function classAt(text: string, at: number): number {
  if (at >= text.length) return BLANK;
  const code = text.charCodeAt(at);
  if (code < CLASSES.length) return CLASSES[code];
  return code === 0x2264 || code === 0x2265 ? COMPARISON : LETTER;
}

function withoutComments(text: string): string {
  return UNUSUAL.test(text)
    ? text
        .replace(/\\.*/, ' ')
        .replace(/[\s\u200b\u2060\p{Cc}]/gu, ' ')
        .replaceAll('\u2212', '-')
    : text;
}

/** Where the pattern ends, or `start` if it does not match there. */
function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

function endOfNumber(text: string, start: number): number {
  let end = start;
  while (classAt(text, end) === DIGIT) end++;
  if (text[end] === '.') for (end++; classAt(text, end) === DIGIT;) end++;
  return classAt(text, end) === BLANK ? end : endOf(NUMBER, text, start);
}

function endOfName(text: string, start: number): number {
  let end = start + 1;
  for (let kind = classAt(text, end); kind >= DIGIT; kind = classAt(text, end))
    end = kind === BRACKET ? Math.max(end + 1, endOf(INDEX, text, end)) : end + 1;
  return end;
}

/** Adds the tokens of a line to the list, and returns how many of them are relations. */
export function addTokens(tokens: Token[], given: string, line: number): number {
  const text = withoutComments(given);
  let relationCount = 0;
  for (let indent = 0; indent < text.length; indent++) {
    const first = classAt(text, indent);
    if (first === BLANK) continue;
    let kind: Token['kind'] = first === SIGN ? 'sign' : 'mark';
    let end = indent + 1;
    if (first === LETTER || text[indent] === '(') {
      kind = 'name';
      end = endOfName(text, indent);
    } else if (first === DIGIT || (text[indent] === '.' && classAt(text, end) === DIGIT)) {
      kind = 'number';
      end = endOfNumber(text, indent);
    } else if (first === COMPARISON) {
      kind = 'relation';
      end = endOf(RELATION, text, indent);
      relationCount++;
    }
    tokens.push({ kind, text: text.slice(indent, end), line, indent });
    indent = end - 1;
  }
  return relationCount;
}

const LABEL = /^\s*((?:[^\s:<>=\\[]|\[[^\s\]]*\]|\[(?![^\s\]]*\]))+)\s*:/;
const REMARK = /\s(?:#|%|\/\/).*/;

/** A line that is one cut. Its label may be any word, and it may have the comments of a cdd file and end in a semicolon. */
export function splitBareCut(text: string, line: number): { label?: string; tokens: Token[] } {
  const tokens: Token[] = [];
  if (startsComment(text.trimStart())) return { tokens };
  const [start = '', label] = LABEL.exec(text) ?? [];
  addTokens(tokens, text.slice(start.length).replace(REMARK, '').replace(/;\s*$/, ''), line);
  return { label, tokens };
}
