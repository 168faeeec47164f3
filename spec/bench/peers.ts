// How each peer is given a problem, and how its answer is read.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { isZero, primitive } from '../../lib/algebra/linear/vectors.js';
import { parseNumber } from '../../lib/algebra/numbers/number-token.js';
import { Rational } from '../../lib/algebra/numbers/rational.js';
import { type System, isCone, splitRows } from '../../lib/algebra/system.js';
import { systemText } from '../../lib/formats/cdd/matrix-text.js';
import type { Options } from '../../lib/formats/cdd/options.js';
import { parseProblem } from '../../lib/formats/problem.js';
import { range } from '../../lib/runtime/steps.js';
import { rational } from '../support/properties.js';
import type { PeerName } from './targets.js';

interface Peer {
  job: 'convert' | 'listing' | 'program';
  /** Writes the peer's input, and returns its command; undefined if it cannot take the system. */
  prepare(system: System, folder: string, options: Options): string[] | undefined;
  /** Its rows; or a number: of rows where they are not exact or not unique, or an optimum. */
  answer(system: System, folder: string): bigint[][] | number;
}

const read = (folder: string, name: string) => readFileSync(join(folder, name), 'utf8');
const rowsIn = (text: string) => splitRows(parseProblem(text, 'peer').system).ordinary;

/** Tools differ on whether they list a cone's apex, or the inequality 1 >= 0. */
export const withoutCorner = (rows: bigint[][]) => rows.filter((row) => !isZero(row.slice(1)));

const forLrs =
  (...command: string[]) =>
  (system: System, folder: string) => {
    writeFileSync(join(folder, 'peer.lrs'), `peer\n${systemText(system)}`);
    return [...command, 'peer.lrs'];
  };

/** The LP format of QSopt_ex, which takes fractions. A row with one variable becomes a bound, as in the Netlib files. */
function programText({ rows, linearity }: System, { job, objective }: Options) {
  const terms = (row: readonly Rational[]) =>
    row
      .flatMap((entry, j) =>
        j > 0 && entry.numerator !== 0n ? `${entry.numerator < 0n ? '' : '+'}${entry} x${j}` : [],
      )
      .join('\n ');
  const bounds = range(rows.width).map(() => ['-inf', '+inf']);
  const lines = range(rows.count).flatMap((index) => {
    const row = rows.rationals(index);
    const [column, ...others] = range(rows.width).filter((j) => j > 0 && row[j].numerator !== 0n);
    const side = column && Number(row[column].numerator < 0n);
    const constant = row[0].multiply(rational(-1));
    if (column === undefined) return [];
    if (others.length > 0 || linearity.has(index) || !bounds[column][side].endsWith('inf'))
      return `r${index}: ${terms(row)} ${linearity.has(index) ? '=' : '>='} ${constant}`;
    bounds[column][side] = String(constant.divide(row[column]));
    return [];
  });
  const limits = bounds.slice(1).map(([low, high], j) => `${low} <= x${j + 1} <= ${high}`);
  return [job, `obj: ${terms(objective)}`, 'subject to', ...lines, 'bounds', ...limits, 'end', ''].join('\n');
}

export const PEERS: Record<PeerName, Peer> = {
  esolver: {
    job: 'program',
    prepare(system, folder, options) {
      writeFileSync(join(folder, 'peer.lp'), programText(system, options));
      return ['esolver', '-L', '-O', 'peer.sol', 'peer.lp'];
    },
    answer: (_, folder) => parseNumber(/Value = (\S+)/.exec(read(folder, 'peer.sol'))![1]).toNumber(),
  },
  redund: {
    job: 'listing',
    prepare: forLrs('redund'),
    answer: (_, folder) => parseProblem(read(folder, 'stdout'), 'peer').system.rows.count,
  },
  mplrs: {
    job: 'convert',
    // Two of its four processes only coordinate, so two cores compute.
    prepare: forLrs(
      'mpirun',
      '--oversubscribe',
      ...(process.getuid?.() === 0 ? ['--allow-run-as-root'] : []),
      '-np',
      '4',
      'mplrs',
    ),
    answer: (_, folder) => read(folder, 'stdout').match(/^ *-?\d+(?: +-?\d+(?:\/\d+)?)+ *$/gm)?.length ?? 0,
  },
  normaliz: {
    job: 'convert',
    prepare(system, folder) {
      if (system.linearity.size > 0) return undefined;
      const rows = system.rows.toIntegerRows().map((row) => row.slice(Number(isCone(system))));
      const [type, goal] =
        system.representation === 'H' ? ['inequalities', 'ExtremeRays'] : ['cone', 'SupportHyperplanes'];
      writeFileSync(
        join(folder, 'peer.in'),
        `amb_space ${rows[0].length}\n${type} ${rows.length}\n${rows.map((row) => row.join(' ')).join('\n')}\n${goal}\n`,
      );
      return ['normaliz', '-x=2', 'peer.in'];
    },
    answer(system, folder) {
      const title = system.representation === 'H' ? 'extreme rays' : 'support hyperplanes';
      const block = read(folder, 'peer.out')
        .split(new RegExp(`^\\d+ ${title}:\\n`, 'm'))[1]
        .split('\n\n')[0];
      return block
        .trim()
        .split('\n')
        .map((line) => [...(isCone(system) ? [0n] : []), ...line.trim().split(/\s+/).map(BigInt)]);
    },
  },
  lrs: {
    job: 'convert',
    prepare: forLrs('lrs'),
    // It may print a ray once for each vertex at which that starts.
    answer: (_, folder) => [
      ...new Map(rowsIn(read(folder, 'stdout')).map((row) => [primitive(row).join(), row])).values(),
    ],
  },
  scdd_gmp: {
    job: 'convert',
    prepare(system, folder) {
      const name = system.representation === 'H' ? 'peer.ine' : 'peer.ext';
      writeFileSync(join(folder, name), systemText(system));
      return ['scdd_gmp', name];
    },
    answer: (system, folder) => rowsIn(read(folder, system.representation === 'H' ? 'peer.ext' : 'peer.ine')),
  },
  ppl_lcdd: {
    job: 'convert',
    prepare(system, folder) {
      writeFileSync(join(folder, 'peer.ppl'), systemText(system));
      return ['ppl_lcdd', 'peer.ppl'];
    },
    answer: (_, folder) => rowsIn(read(folder, 'stdout')),
  },
  qconvex: {
    job: 'convert',
    prepare(system, folder) {
      const rows = range(system.rows.count).map((index) => {
        const row = new Float64Array(system.rows.width);
        system.rows.valuesOf(index, row);
        return [...row];
      });
      if (system.representation === 'H' || rows.some(([scale]) => scale !== 1)) return undefined;
      writeFileSync(
        join(folder, 'peer.txt'),
        `${system.rows.width - 1}\n${rows.length}\n${rows.map((row) => row.slice(1).join(' ')).join('\n')}\n`,
      );
      return ['qconvex', 'n', 'TI', 'peer.txt'];
    },
    answer: (_, folder) => Number(read(folder, 'stdout').split('\n', 2)[1]),
  },
};
