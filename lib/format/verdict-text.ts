import { TextBuffer } from '../numbers/text-buffer.js';
import type { Verdict, VerdictBlock } from '../redundancy/verdicts.js';
import { splitWords } from './words.js';

const NEWLINE = 10;

/** Lines such as `7 r: 2 5 9`, `8 r: 3 =#3`, or with multipliers `7 r: 2[1/2] 5[3]`. */
export function verdictsText({ firstRow, rowStep, count, codes, multipliers }: VerdictBlock): TextBuffer {
  const text = new TextBuffer(5 * codes.length + 1024);
  for (let index = 0, at = 0, weighed = 0; index < count; index++) {
    const isEssential = codes[at] === 1;
    const multipleOf = codes[at + 1];
    const end = at + 3 + codes[at + 2];
    text.digits(firstRow + index * rowStep);
    text.ascii(isEssential ? ' e:' : ' r:');
    if (!multipliers || isEssential) text.rowNumbers(codes, at + 3, end);
    else for (at += 3; at < end; at++) text.ascii(` ${codes[at]}[${multipliers[weighed++]}]`);
    at = end;
    if (multipleOf > 0) text.ascii(` =#${multipleOf}`);
    text.byte(NEWLINE);
  }
  return text;
}

const VERDICT_LINE = /^\s*(\d+)\s+([er])\s*:([^*]*)(?:\*.*)?$/;

/** The verdict on a line of ours or of cdd+; undefined if it is none.  */
export function parseVerdict(line: string): Verdict | undefined {
  const [, row, letter, rest] = VERDICT_LINE.exec(line) ?? [];
  if (row === undefined) return undefined;
  const [cited, multiple] = rest.replace(/\[[^[\]]*\]/g, ' ').split('=#');
  const basis = splitWords(cited).map(Number);
  const multipliers = [...rest.matchAll(/\[([^[\]]*)\]/g)].map(([, weight]) => weight);
  if (
    !basis.every(Number.isInteger) ||
    !multipliers.every((weight) => /^-?\d+(?:\/[1-9]\d*|\.\d+)?$/.test(weight))
  )
    return undefined;
  return {
    row: Number(row),
    essential: letter === 'e',
    basis,
    ...(multipliers.length > 0 && { multipliers }),
    ...(multiple !== undefined && { multipleOf: parseInt(multiple, 10) }),
  };
}
