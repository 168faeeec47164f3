// The words of CPLEX's LP format, line by line.
import { startsComment } from '../format/words.js';

export interface Token {
  readonly kind: 'number' | 'relation' | 'sign' | 'name' | 'mark' | 'end';
  readonly text: string;
  readonly line: number;
}

const PATTERNS = {
  number: /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?(?:\/\d+)?/iy,
  relation: /[<>]=?|=[<>=]?|[\u2264\u2265]/y,
  name: /[^ +\-<>=\u2264\u2265:*^.,;[][^ +\-<>=\u2264\u2265:*^]*/y,
};
/** A backslash, or anything but printable ASCII. */
const UNUSUAL = /[^ -[\]-~]/;

function withoutComments(text: string): string {
  return UNUSUAL.test(text)
    ? text
        .replace(/\\\*.*?\*\\|\\.*/g, ' ')
        .replace(/[\s\u200b\u2060\p{Cc}]/gu, ' ')
        .replaceAll('\u2212', '-')
    : text;
}

/** The one kind that may start with this character. */
function kindOf(first: string): keyof typeof PATTERNS {
  if ((first >= '0' && first <= '9') || first === '.') return 'number';
  return (first >= '<' && first <= '>') || first === '\u2264' || first === '\u2265' ? 'relation' : 'name';
}

export function tokensOf(given: string, line: number): Token[] {
  const text = withoutComments(given);
  const tokens: Token[] = [];
  for (let at = 0; at < text.length; at++) {
    const first = text[at];
    if (first === '+' || first === '-') tokens.push({ kind: 'sign', text: first, line });
    else if (first !== ' ') {
      const kind = kindOf(first);
      const pattern = PATTERNS[kind];
      pattern.lastIndex = at;
      if (pattern.test(text)) {
        tokens.push({ kind, text: text.slice(at, pattern.lastIndex), line });
        at = pattern.lastIndex - 1;
      } else tokens.push({ kind: 'mark', text: first, line });
    }
  }
  return tokens;
}

const LABEL = /^\s*([^\s:<>=\\]+)\s*:/;
const REMARK = /\s(?:#|%|\/\/).*/;

/** A line that is one cut. Its label may be any word, and it may have the comments of a cdd file and end in a semicolon. */
export function splitBareCut(text: string, line: number): { label?: string; tokens: Token[] } {
  if (startsComment(text.trimStart())) return { tokens: [] };
  const [start = '', label] = LABEL.exec(text) ?? [];
  const tokens = tokensOf(text.slice(start.length).replace(REMARK, '').replace(/;\s*$/, ''), line);
  return { label, tokens };
}
