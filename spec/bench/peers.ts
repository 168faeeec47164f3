// How each peer is given a conversion, and how its answer is read.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemText } from '../../lib/format/matrix-text.js';
import { parseProblem } from '../../lib/format/problem.js';
import { isZero } from '../../lib/linalg/vectors.js';
import { type System, isCone, splitRows } from '../../lib/system.js';
import type { PeerName } from './workloads.js';

interface Peer {
  /** Writes the peer's input, and returns its command; undefined if it cannot take the system. */
  prepare(system: System, folder: string): string[] | undefined;
  /** Its rows, or only their number where they are not exact. */
  answer(system: System, folder: string): bigint[][] | number;
}

const read = (folder: string, name: string) => readFileSync(join(folder, name), 'utf8');
const rowsIn = (text: string) => splitRows(parseProblem(text, 'peer').system).ordinary;

/** Tools differ on whether they list a cone's apex, or the inequality 1 >= 0. */
export const withoutCorner = (rows: bigint[][]) => rows.filter((row) => !isZero(row.slice(1)));

export const PEERS: Record<PeerName, Peer> = {
  normaliz: {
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
    prepare(system, folder) {
      writeFileSync(join(folder, 'peer.lrs'), `peer\n${systemText(system)}`);
      return ['lrs', 'peer.lrs'];
    },
    answer: (_, folder) => rowsIn(read(folder, 'stdout')),
  },
  scdd_gmp: {
    prepare(system, folder) {
      const name = system.representation === 'H' ? 'peer.ine' : 'peer.ext';
      writeFileSync(join(folder, name), systemText(system));
      return ['scdd_gmp', name];
    },
    answer: (system, folder) => rowsIn(read(folder, system.representation === 'H' ? 'peer.ext' : 'peer.ine')),
  },
  qconvex: {
    prepare(system, folder) {
      const rows = system.rows.toIntegerRows();
      if (system.representation === 'H' || rows.some(([scale]) => scale !== 1n)) return undefined;
      writeFileSync(
        join(folder, 'peer.txt'),
        `${system.rows.width - 1}\n${rows.length}\n${rows.map((row) => row.slice(1).join(' ')).join('\n')}\n`,
      );
      return ['qconvex', 'n', 'TI', 'peer.txt'];
    },
    answer: (_, folder) => Number(read(folder, 'stdout').split('\n', 2)[1]),
  },
};
