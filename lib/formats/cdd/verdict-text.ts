import type { Verdict, VerdictBlock } from '../../lp/redundancy/verdicts.js';
import { splitWords } from '../words.js';
import { FIRST_ADDRESS, textKernel } from './text-kernel.js';

/** A blank and ten digits. */
const MOST_BYTES_FOR_CODE = 11;

/** Lines such as `7 r: 2 5 9`, `8 r: 3 =#3`, or with multipliers `7 r: 2[1/2] 5[3]`. */
export function verdictsText({ firstRow, rowStep, count, codes, multipliers }: VerdictBlock): Uint8Array {
  const textAt = FIRST_ADDRESS + codes.byteLength;
  const { bytes, exports } = textKernel(textAt + MOST_BYTES_FOR_CODE * codes.length);
  new Int32Array(bytes.buffer, FIRST_ADDRESS).set(codes);
  const text = bytes.slice(textAt, exports.formatVerdicts(FIRST_ADDRESS, count, firstRow, rowStep, textAt));
  if (!multipliers) return text;
  let weighed = 0;
  const weigh = (basis: string): string =>
    basis.replace(/\d+/g, (row) => `${row}[${multipliers[weighed++]}]`);
  return new TextEncoder().encode(new TextDecoder().decode(text).replace(/r:[\d ]*/g, weigh));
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
