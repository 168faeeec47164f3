// The faults of the proof checker: each refusal switched off, and each part of a longer condition.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { ROOT } from '../support/command.js';

const file = 'checker/cddstream-check.ts';
const source = readFileSync(join(ROOT, file), 'utf8');
const library = source.slice(source.indexOf('// ---- Numbers'), source.indexOf('async function main'));

const refusals = library
  .split('\n')
  .filter((line) => line.includes('fail('))
  .map((line) => [line, line.replace('fail(', 'void (')]);

const parts = [
  ['size * (terms + 5) * 2 ** -52', '0'],
  ['row.isWhole && size < 2 ** 53', 'size < 2 ** 53'],
  ['size < 2 ** 53', 'size < 2 ** 70'],
  [
    'denominator < 1e150 ? Number(denominator) : NaN',
    'Number(denominator)',
    'a subnormal quotient loses only two bits',
  ],
  ['vector[j] > 0 ? this.low[j] : this.high[j]', 'this.low[j]'],
  ['common <= 0n || ', ''],
  ['word.length < 16', 'word.length < 19'],
  ['pivots.length >= needed;', 'true;'],
  ['PRIMES.some(', 'PRIMES.slice(0, 1).some('],
  ['rows.length > 1 && !hasPoint', 'rows.length > 1'],
  ['entry > 0n && takesRowZero', 'takesRowZero'],
  ['entry > 0n && takesRowZero', 'entry > 0n'],
  ['j === 0 && entry > 0n', 'entry > 0n'],
  ['isUsable(0) && ', ''],
  ['this.isInequalities && this.addsUpTo', 'this.addsUpTo'],
  ['other !== own && kept.has(other)', 'other !== own'],
  ['own >= input.rows.length || ', ''],
  ['isLinear ? value === 0n : value >= 0n', '!isLinear && value >= 0n'],
  ['value >= 0n', 'value > 0n'],
  ["keyword === 'redundant' && isLinear", 'false'],
  ['  input.witness(point);\n', ''],
  ["input.satisfies(direction, 'the direction');", ''],
  ['count > 1 || ', ''],
  ['!skipped.every(holds) || ', ''],
  [' || sets.every(holds)', ''],
  ['skipped.length === sets.length || ', ''],
  ['this.rank - 2)', 'this.rank - 1)'],
  ['gap.length === 0 || ', ''],
  [' || facet.length - gap.length === neighbour.length', ''],
  ['if (!tips.includes(gap[0])) ', ''],
  ['lemma.size === base.length && ', ''],
  ['base.length + tips.length === facet.length && ', ''],
  [' && facet.length < this.size', ''],
  [' || lemma.rank + tips.length !== this.rank - 1', ''],
  ['facet.forEach((point) => tips.includes(point) || placeOf(point));', ''],
  ["generators.join(';') === this.generators.join(';')", 'true'],
  [' && new Set(images).size === size', ''],
  ['else if (this.done > 0) unknownStep(keyword);', ''],
  ["'hidden' && !this.points", "'hidden'"],
  ["'points' && !this.points", "'points'"],
  ["'axes' && !this.coordinates", "'axes'"],
  ['else if (this.isComplete) unknownStep(keyword);\n    else ', 'else '],
  ['image.length === own.length && ', ''],
  [' && own[at] * image[at] > 0n', ''],
  ['lemma.size !== (isDual ? zeros.length : points.size) || ', ''],
  ['visited.delete(keyOf(set))', 'void set'],
  ['visited.has(keyOf(face))', 'true'],
];

export const CHECKER_FAULTS = [...refusals, ...parts].map(([from, to, survives]) => ({
  file,
  from,
  to,
  survives,
  tests: ['checker/conditions'],
}));
