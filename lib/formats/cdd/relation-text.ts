// The layouts of the incidence and adjacency files, which are those of cdd+.
import { TextBuffer } from '../../algebra/numbers/text-buffer.js';
import type { SetFamily } from '../../algebra/sets/set-family.js';
import type { Representation, System } from '../../algebra/system.js';
import type { Dominated } from '../../geometry/relations/dominance.js';
import { commentLine, inertName } from './matrix-text.js';

export const RELATIONS = ['incidence', 'input_incidence', 'adjacency', 'input_adjacency'] as const;

export type RelationName = (typeof RELATIONS)[number];

export interface Relation {
  readonly name: RelationName;
  readonly sets: SetFamily;
  /** For the input's relations. */
  readonly dominated: readonly Dominated[];
}

const NEWLINE = 10;
const SPACE = 32;
const LINES_PER_PIECE = 8192;

const TITLES: Record<RelationName, Record<Representation, string>> = {
  incidence: {
    H: 'Incidence of output (vertices and rays) with input (inequalities)',
    V: 'Incidence of output (facets) with input (points and rays)',
  },
  input_incidence: {
    H: 'Incidence of input (inequalities) with output (vertices and rays)',
    V: 'Incidence of input (points and rays) with output (facets)',
  },
  adjacency: { H: 'Adjacency List of output (vertices and rays)', V: 'Adjacency List of output (facets)' },
  input_adjacency: {
    H: 'Adjacency List of input (inequalities)',
    V: 'Adjacency List of input (points and rays)',
  },
};

/** `e` files have a line for each generator and `i` files one for each inequality. */
export function relationExtension(name: RelationName, { representation }: System): string {
  const isByGenerator = name.startsWith('input') === (representation === 'V');
  return `.${isByGenerator ? 'e' : 'i'}${name.endsWith('incidence') ? 'cd' : 'ad'}`;
}

/** The numbers after `begin`. In an incidence file the last is the range within which a list is complemented. */
function sizes({ name, sets }: Relation, input: System): number[] {
  if (name === 'incidence') return [sets.count, input.rows.count, sets.universe];
  if (name === 'input_incidence')
    return [input.rows.count, sets.universe, sets.universe + Number(input.representation === 'V')];
  return [sets.count];
}

function writeIncidenceLine(text: TextBuffer, set: Int32Array, universe: number): void {
  const isComplemented = 2 * set.length > universe && set.length < universe;
  text.integer(SPACE, isComplemented ? set.length - universe : set.length);
  text.ascii(' :');
  if (!isComplemented) for (const member of set) text.integer(SPACE, member + 1);
  else
    for (let member = 0, at = 0; member < universe; member++) {
      if (at < set.length && set[at] === member) at++;
      else text.integer(SPACE, member + 1);
    }
}

/** The file after its banner, in pieces. */
export function* relationText(
  relation: Relation,
  input: System,
  inputName: string,
  outputName: string,
): Generator<string | Uint8Array, void, void> {
  const { name, sets, dominated } = relation;
  const isIncidence = name.endsWith('incidence');
  const comments = [
    TITLES[name][input.representation],
    ...(isIncidence ? ['A negative count is followed by the rows that are not incident.'] : []),
    `cdd input file : ${inertName(inputName)} (${input.rows.count} x ${input.rows.width})`,
    `cdd output file: ${inertName(outputName)}`,
    ...dominated.map(
      ({ row, by }) =>
        `row ${row + 1} is redundant;dominated by${by.length > 0 ? `: ${by.map((other) => other + 1).join(' ')}` : ' all others.'}`,
    ),
  ];
  const header = sizes(relation, input);
  yield `${comments.map(commentLine).join('')}begin\n  ${header.join('  ')}\n`;
  for (let first = 0; first < sets.count; first += LINES_PER_PIECE) {
    const text = new TextBuffer(1 << 16);
    for (let index = first; index < Math.min(sets.count, first + LINES_PER_PIECE); index++) {
      const set = sets.at(index);
      if (isIncidence) writeIncidenceLine(text, set, header[2]);
      else {
        text.integer(SPACE, index + 1);
        text.integer(SPACE, set.length);
        text.ascii(' :');
        for (let at = 0; at < set.length; at++) text.integer(SPACE, set[at] + 1);
      }
      text.byte(NEWLINE);
    }
    yield text.toBytes();
  }
  yield 'end\n';
}
