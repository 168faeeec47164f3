// Every option that may follow `end`. Parsing, validation and the help text all derive from this table.
import type { Representation } from '../../algebra/system.js';

/** What follows an option's name. `rows` and `columns` are a count, then that many numbers from 1. */
export type ArgumentKind = 'seed' | 'tolerance' | 'digits' | 'objective' | 'rows' | 'columns';

export interface OptionSpec {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** Of the options in one group, the last one given wins. Without a group an option stands alone. */
  readonly group?: string;
  readonly argument?: ArgumentKind;
  readonly only?: Representation;
  readonly help: string;
}

const TABLE = [
  { name: 'hull', help: 'read the rows as a V-representation' },
  { name: 'maximize', group: 'job', argument: 'objective', only: 'H', help: 'solve a linear program (.lps)' },
  { name: 'minimize', group: 'job', argument: 'objective', only: 'H', help: 'solve a linear program (.lps)' },
  { name: 'find_interior', group: 'job', only: 'H', help: 'find a point deep inside (.lps)' },
  { name: 'facet_listing', group: 'job', only: 'H', help: 'say which inequalities are essential (.fis)' },
  { name: 'vertex_listing', group: 'job', only: 'V', help: 'say which generators are essential (.vis)' },
  { name: 'facet_listing_external', group: 'job', only: 'H', help: 'check each row of FILE.external (.fis)' },
  {
    name: 'vertex_listing_external',
    group: 'job',
    only: 'V',
    help: 'check each row of FILE.external (.vis)',
  },
  { name: 'tope_listing', group: 'job', only: 'H', help: 'list the regions of the arrangement (.tis)' },
  {
    name: 'preprojection',
    group: 'job',
    argument: 'columns',
    only: 'H',
    help: 'write NAMEsub.ine and the projection cone',
  },
  { name: 'postanalysis', group: 'job', help: 'take the relations from an existing pair of files' },
  { name: 'incidence', group: 'incidence', help: 'list the input rows that each output row meets' },
  { name: '#incidence', group: 'incidence', help: 'only count them, after each output row' },
  { name: 'input_incidence', help: 'list the output rows that each input row meets' },
  { name: 'adjacency', help: 'list the neighbours of each output row' },
  { name: 'input_adjacency', help: 'list the neighbours of each input row' },
  {
    name: 'partial_enumeration',
    aliases: ['equality', 'linearity', 'partial_enum'],
    argument: 'rows',
    help: 'only results on these rows',
  },
  { name: 'strict_inequality', argument: 'rows', help: 'only results on none of these rows' },
  { name: 'lexmin', group: 'ordering', help: 'add rows in lexicographic order' },
  { name: 'lexmax', group: 'ordering', help: 'add rows in the reverse of that order' },
  { name: 'minindex', group: 'ordering', help: 'add rows from the top' },
  { name: 'maxindex', group: 'ordering', help: 'add rows from the bottom' },
  { name: 'mincutoff', group: 'ordering', help: 'add the row that cuts off the fewest rays' },
  { name: 'maxcutoff', group: 'ordering', help: 'add the row that cuts off the most rays' },
  { name: 'mixcutoff', group: 'ordering', help: 'add the row that cuts most unevenly' },
  { name: 'random', group: 'ordering', argument: 'seed', help: 'add rows in a random order' },
  { name: 'lineshell', group: 'ordering', help: 'accepted; leaves the order to the program' },
  { name: 'initbasis_at_bottom', help: 'start from the last independent rows' },
  { name: 'nondegenerate', help: 'expect input in general position' },
  {
    name: 'dual-simplex',
    aliases: ['dual_simplex'],
    group: 'method',
    help: 'solve by the dual simplex method (default)',
  },
  { name: 'criss-cross', aliases: ['criss_cross'], group: 'method', help: 'solve by the criss-cross method' },
  { name: 'show_tableau', help: 'show the sign tableau at each pivot' },
  { name: 'manual_pivot', help: 'read pivots from standard input' },
  { name: 'zero_tolerance', argument: 'tolerance', help: 'what counts as zero in real input (default 1e-6)' },
  { name: 'round_output_off', help: 'do not round decimals to a near integer' },
  { name: 'output_digits', argument: 'digits', help: 'digits after the point in decimals (default 8)' },
  { name: 'verify_input', help: 'write the problem as it was read (.solved)' },
  { name: 'dynout_off', group: 'dynout', help: 'no results on standard output' },
  { name: 'dynout_on', group: 'dynout', help: 'results on standard output as they come (default)' },
  { name: 'stdout_off', group: 'stdout', help: 'no progress on standard error' },
  { name: 'stdout_on', group: 'stdout', help: 'progress on standard error (default)' },
  { name: 'logfile_on', group: 'logfile', help: 'write the history of the run (.ddl)' },
  { name: 'logfile_off', group: 'logfile', help: 'write no history (default)' },
] as const satisfies readonly OptionSpec[];

export type OptionName = (typeof TABLE)[number]['name'];
export type GroupMember<Group> = Extract<(typeof TABLE)[number], { group: Group }>['name'];

export const OPTION_TABLE: readonly (OptionSpec & { readonly name: OptionName })[] = TABLE;

const BY_WORD = new Map(
  OPTION_TABLE.flatMap((spec) => [spec.name, ...(spec.aliases ?? [])].map((word) => [word, spec] as const)),
);

export const OPTION_WORDS: readonly string[] = [...BY_WORD.keys()];

export function findOption(word: string): (typeof OPTION_TABLE)[number] | undefined {
  return BY_WORD.get(word);
}
