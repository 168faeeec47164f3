// Results in NDJSON, in our tables of verdicts and solutions, and in qhull's lists, restated line by line in cdd's text.
import { parse } from 'csv-parse/sync';

import { parseNumber, parseWhole } from '../../lib/algebra/numbers/number-token.js';
import { InputError, counted, quote } from '../../lib/runtime/errors.js';
import { BANNER } from '../../lib/formats/cdd/matrix-text.js';
import { orbitComment, totalComments } from '../../lib/formats/cdd/symmetry-text.js';
import { negatedText } from '../../lib/formats/matrix-writer.js';
import { textCell } from '../../lib/formats/tables/csv-writer.js';
import { splitWords } from '../../lib/formats/words.js';

/** Its errors have no place, which the caller knows. */
export interface Restater {
  /** For a line that is not blank. */
  push(line: string): string;
  finish(): string;
}

export const VERDICT_TABLE = /^row,(?:name,)?verdict,basis,multiple_of(?:,|$)/;
export const SOLUTION_TABLE = 'kind,name,value';

function fail(reason: string): never {
  throw new InputError(reason);
}

/** It must be a number, since any other text could change what the restated line means. */
function numberText(value: unknown): string {
  const text =
    typeof value === 'string' || typeof value === 'number' ? String(value) : fail('a number is missing');
  return /^-?\d+$/.test(text) ? text : (parseNumber(text), text);
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : fail('a list is missing');
}

function verdictLine(
  row: unknown,
  isEssential: boolean,
  basis: readonly string[],
  multipleOf: unknown,
): string {
  return `${numberText(row)} ${isEssential ? 'e' : 'r'}: ${basis.join(' ')}${multipleOf ? ` =#${numberText(multipleOf)}` : ''}\n`;
}

type JsonRecord = Partial<Record<string, unknown>>;

function solutionText({ status, value, point, direction, multipliers }: JsonRecord): string {
  const entries = (values: unknown): string =>
    listOf(values)
      .map((entry, j) => `${j + 1} : ${numberText(entry)}\n`)
      .join('');
  const weights = (): string =>
    listOf(multipliers)
      .map(
        (entry) => `${numberText((entry as JsonRecord).row)} : ${numberText((entry as JsonRecord).value)}\n`,
      )
      .join('');
  if (status === 'unbounded') return `primal_direction\n${entries(direction)}`;
  if (status === 'infeasible') return `dual_direction\n${weights()}`;
  if (status !== 'optimal') fail('the status must be optimal, infeasible or unbounded');
  return `primal_solution\n${entries(point)}dual_solution\n${weights()}optimal_value : ${numberText(value)}\n`;
}

export class NdjsonRestater implements Restater {
  private count = 0;
  private essentialCount = 0;
  private hasEnded = false;

  push(line: string): string {
    let record: JsonRecord;
    try {
      record = (JSON.parse(line) as JsonRecord | null) ?? {};
    } catch {
      fail(`${quote(line)} is not JSON`);
    }
    if (record.type === 'header') return this.head(record);
    if (record.type === 'summary') return this.tail(record);
    if (record.type !== 'row' && record.type !== 'verdict') return '';
    if (this.hasEnded) fail('a row stands after the summary');
    this.count++;
    if (record.type === 'row') {
      const { values, incidence, orbitSize } = record;
      const count = incidence === undefined ? '' : ` : ${numberText(incidence)}`;
      const size = orbitSize === undefined ? undefined : parseNumber(numberText(orbitSize)).numerator;
      return `${listOf(values).map(numberText).join(' ')}${size === undefined ? count : orbitComment(size, Number(incidence ?? 0))}\n`;
    }
    this.essentialCount += Number(record.essential === true);
    const weights = record.multipliers === undefined ? undefined : listOf(record.multipliers);
    const basis = listOf(record.basis).map(
      (row, at) => `${numberText(row)}${weights ? `[${numberText(weights[at])}]` : ''}`,
    );
    return verdictLine(record.row, record.essential === true, basis, record.multipleOf);
  }

  finish(): string {
    return this.hasEnded ? '' : fail('the file stops with no summary; is it cut short?');
  }

  private head({
    result,
    representation,
    columns,
    linearityCount,
    numberType,
    external,
  }: JsonRecord): string {
    if (result !== 'matrix')
      return `${BANNER}\n${external === undefined ? '' : '*Essential File:(*x0)\n*Input File:(*****x0)\n'}begin\n`;
    const count = Number(numberText(linearityCount));
    const linearity = Array.from({ length: count }, (_, row) => ` ${row + 1}`).join('');
    const size = `***** ${numberText(columns)} ${numberType === 'real' ? 'real' : 'rational'}`;
    return `${representation === 'V' ? 'V' : 'H'}-representation\n${count > 0 ? `linearity ${count}${linearity}\n` : ''}begin\n${size}\n`;
  }

  private tail(summary: JsonRecord): string {
    const { result, rows, groupOrder, orbits, rowsInAll } = summary;
    this.hasEnded = true;
    if (result === 'solution') return `${BANNER}\nbegin\n${solutionText(summary)}end\n`;
    if (rows !== this.count) fail(`the summary counts ${numberText(rows)} rows, and there are ${this.count}`);
    if (result === 'listing' && summary.essential !== this.essentialCount)
      fail(
        `the summary counts ${numberText(summary.essential)} essential rows, and there are ${this.essentialCount}`,
      );
    const [order, count, all] = (groupOrder === undefined ? [] : [groupOrder, orbits, rowsInAll]).map(
      (figure) => parseNumber(numberText(figure)).numerator,
    );
    return `end\n${groupOrder === undefined ? '' : totalComments(order, Number(count), all)}`;
  }
}

function cellsOf(line: string): string[] {
  try {
    return line.includes('"') ? parse(line)[0] : line.split(',');
  } catch {
    fail('the quotation marks of this line do not match');
  }
}

export function verdictTableRestater(): Restater {
  let skipped: number | undefined;
  return {
    push(line) {
      const [row, ...rest] = cellsOf(line);
      if (skipped === undefined) return ((skipped = Number(rest[0] === 'name')), `${BANNER}\nbegin\n`);
      const [verdict, basis = '', multipleOf] = rest.slice(skipped);
      if (verdict !== 'essential' && verdict !== 'redundant') fail(`${quote(line)} is not a verdict`);
      return verdictLine(row, verdict === 'essential', splitWords(basis).map(numberText), multipleOf);
    },
    finish: () => 'end\n',
  };
}

/** @param names of the input's rows, by which the table cites them */
export function solutionTableRestater(names: readonly string[] = []): Restater {
  const rows = new Map(names.map((name, row) => [cellsOf(textCell(name))[0], row + 1]));
  const sections = new Map<string, string[]>();
  let value = '';
  return {
    push(line) {
      const [kind, name, entry] = cellsOf(line);
      if (kind === 'optimal_value') value = `optimal_value : ${numberText(entry)}\n`;
      if (['kind', 'status', 'optimal_value'].includes(kind)) return '';
      if (!/^(?:primal|dual)_(?:solution|direction)$/.test(kind))
        fail(`${quote(kind)} is no part of a solution`);
      const entries = sections.get(kind) ?? [];
      const number = kind.startsWith('primal')
        ? entries.length + 1
        : (rows.get(name) ?? parseWhole(name.replace(/^row /, '')));
      sections.set(kind, entries);
      entries.push(`${number ?? fail(`the input has no row ${quote(name)}`)} : ${numberText(entry)}\n`);
      return '';
    },
    finish() {
      if (value)
        for (const kind of ['primal_solution', 'dual_solution']) sections.set(kind, sections.get(kind) ?? []);
      return `${BANNER}\nbegin\n${[...sections].map(([kind, entries]) => `${kind}\n${entries.join('')}`).join('')}${value}end\n`;
    },
  };
}

/** The length of the rows, their count, and the rows. A normal ends in its offset, and the hull is on its negative side. */
export class QhullRestater implements Restater {
  private readonly sizes: number[] = [];
  private count = 0;
  /** A triangulated facet has its normal once for each triangle. */
  private readonly seen = new Set<string>();

  constructor(private readonly kind: 'normals' | 'points') {}

  push(line: string): string {
    const { sizes, seen } = this;
    const isNormals = this.kind === 'normals';
    if (sizes.length < 2)
      return sizes.push(Number(line)) === 1
        ? `${isNormals ? 'H' : 'V'}-representation\nbegin\n***** ${sizes[0] + Number(!isNormals)} real\n`
        : '';
    const words = splitWords(line).map(numberText);
    if (words.length !== sizes[0])
      fail(`the row has ${counted(words.length, 'number')} where ${sizes[0]} are needed`);
    const row = (
      isNormals ? [...words.slice(-1), ...words.slice(0, -1)].map(negatedText) : ['1', ...words]
    ).join(' ');
    this.count++;
    return seen.size < seen.add(row).size ? `${row}\n` : '';
  }

  finish(): string {
    return this.count === this.sizes[1]
      ? 'end\n'
      : fail(`the file has ${counted(this.count, 'row')} but declares ${this.sizes[1]}`);
  }
}
