// The main result in another program's format.
import { type DecimalStyle, formatExactly, formatNumber } from '../../lib/algebra/numbers/decimals.js';
import type { System } from '../../lib/algebra/system.js';
import { describeMerge } from '../../lib/check/merge.js';
import type { Names } from '../../lib/formats/cdd/header-reader.js';
import { BANNER, rowsText } from '../../lib/formats/cdd/matrix-text.js';
import { sectionsOf, type SolvedProgram } from '../../lib/formats/cdd/solution-text.js';
import { ORBITS_REMARK } from '../../lib/formats/cdd/symmetry-text.js';
import {
  type MatrixLayout,
  type MatrixWriter,
  type RowBatch,
  variablesOf,
} from '../../lib/formats/matrix-writer.js';
import { textCell } from '../../lib/formats/tables/csv-writer.js';
import { topesIn } from '../../lib/geometry/topes.js';
import { essentialRowsOf } from '../../lib/lp/redundancy/verdicts.js';
import { type Warning, range } from '../../lib/runtime/steps.js';
import type { ResultFile, TextTarget } from '../files/result-file.js';
import type { HeaderEvent, JobEvent, MatrixHeader, Origin, SummaryEvent } from '../model/events.js';
import type { WriterClass } from './formats.js';
import { rowNamesOf, variablesIn } from './names.js';
import type { Sink } from './sink.js';
import { VerdictTable } from './verdict-table.js';

const COMMENTS = [BANNER.slice('* '.length)];

export interface SystemDetails {
  readonly names?: Names;
  readonly isDecimal?: boolean;
  readonly comments?: readonly string[];
}

function warningsOf(writer: MatrixWriter): Warning[] {
  return (writer.warnings?.() ?? []).map((message) => ({ type: 'warning', message }));
}

/** A whole system, piece by piece. */
export function systemInFormat(
  Writer: WriterClass,
  { representation, rows, linearity }: System,
  { names, isDecimal, comments = [] }: SystemDetails,
): { pieces: (string | Uint8Array)[]; warnings: Warning[] } {
  const writer = new Writer({
    representation,
    width: rows.width,
    variables: names?.variables,
    mayRound: isDecimal,
    comments: [...COMMENTS, ...comments],
  });
  const head = writer.countsRowsInHead ? undefined : writer.head();
  const printed = (): string[][] =>
    range(rows.count).map((index) => rows.rationals(index).map(isDecimal ? formatExactly : String));
  const rest = [
    writer.batch({ rows, printed, isLinearity: (index) => linearity.has(index), names: names?.rows }),
    writer.tail(),
  ];
  return { pieces: [head ?? writer.head(), ...rest], warnings: warningsOf(writer) };
}

function batchOf(
  { rows, incidenceCounts, orbitSizes }: Extract<JobEvent, { type: 'rays' }>,
  header: MatrixHeader,
  first: number,
): RowBatch {
  const isLinearity = (index: number): boolean => first + index < header.linearityCount;
  const figures = new Map<string, string[]>();
  if (header.listsOrbits)
    figures.set(
      'orbit size',
      range(rows.count).map((index) => String(orbitSizes?.[index] ?? 1)),
    );
  if (incidenceCounts) figures.set('incidence', incidenceCounts.map(String));
  const printed = (): string[][] =>
    rowsText(rows, header)
      .toString()
      .split('\n', rows.count)
      .map((line) => line.slice(1).split(' '));
  return { rows, printed, isLinearity, figures };
}

function solutionTable(
  { solution, precision }: SolvedProgram,
  { names, width }: Origin,
  style?: DecimalStyle,
): string {
  const variables = variablesOf({ variables: names?.variables, width });
  const line = (kind: string, name: string, value: string): string =>
    `${kind},${name && textCell(name)},${value}\n`;
  return [
    'kind,name,value\n',
    line('status', '', solution.status),
    solution.status === 'optimal'
      ? line('optimal_value', '', formatNumber(solution.value, style, precision?.at(-1)))
      : '',
    ...sectionsOf(solution).flatMap(({ title, isDual, entries }) =>
      entries.map(({ row, value }) =>
        isDual
          ? line(title, names?.rows?.[row] ?? `row ${row + 1}`, formatNumber(value, style))
          : // An interior point has its least slack as a last entry.
            line(title, variables[row] ?? 'slack', formatNumber(value, style, precision?.[row])),
      ),
    ),
  ].join('');
}

/** CSV has a table for each kind of result. The other formats hold a polyhedron, so a listing gives its essential rows. */
export class ExchangeResult implements Sink<JobEvent> {
  private header?: HeaderEvent;
  private writer?: MatrixWriter;
  private verdicts?: VerdictTable;
  private rowCount = 0;
  private readonly essential: number[] = [];
  /** What the live stream cannot have before the head. */
  private readonly held: (string | Uint8Array)[] = [];

  constructor(
    private readonly Writer: WriterClass,
    private readonly isCsv: boolean,
    private readonly warn: (warning: Warning) => void,
    private readonly live?: TextTarget,
    private readonly file?: ResultFile,
  ) {}

  write(event: JobEvent): void {
    const { header, writer } = this;
    if (event.type === 'header') this.start((this.header = event));
    else if (event.type === 'summary') this.end(event);
    else if (event.type === 'rays' && header?.result === 'matrix' && writer) {
      if (event.rows.count > 0) this.emit(writer.batch(batchOf(event, header, this.rowCount)));
      this.rowCount += event.rows.count;
    } else if (event.type === 'verdicts' && this.verdicts) this.emit(this.verdicts.linesOf(event));
    else if (event.type === 'verdicts') this.essential.push(...essentialRowsOf(event.block));
    else if (event.type === 'topes')
      this.emit(topesIn(event).reduce((text, tope) => `${text}${tope.join()}\n`, ''));
  }

  private emit(data: string | Uint8Array): void {
    this.file?.append(data);
    if (!this.writer?.countsRowsInHead) this.live?.append(data);
    else if (this.live) this.held.push(data);
  }

  private start(header: HeaderEvent): void {
    if (header.result === 'matrix') {
      const comments = [...COMMENTS, ...(header.listsOrbits ? [ORBITS_REMARK] : [])];
      const layout: MatrixLayout = {
        ...header,
        variables: variablesIn(header),
        mayRound: header.decimals !== undefined,
        comments,
      };
      this.writer = new this.Writer(layout);
      if (!this.writer.countsRowsInHead) this.emit(this.writer.head());
    } else if (header.result === 'topes') {
      const names = rowNamesOf(header) ?? range(header.input.rowCount ?? 0).map((row) => `row_${row + 1}`);
      this.emit(`${names.map(textCell).join()}\n`);
    } else if (this.isCsv) {
      this.verdicts = new VerdictTable(header);
      this.emit(this.verdicts.head());
    }
  }

  private end(summary: SummaryEvent): void {
    const { writer, header } = this;
    if (summary.result === 'solution')
      this.emit(solutionTable(summary.program, summary.input, summary.decimals));
    if (summary.result === 'listing' && summary.essentialRows && !this.isCsv) {
      const all = header?.input.names;
      const names = {
        variables: all?.variables,
        rows: all?.rows && this.essential.map((row) => all.rows?.[row] ?? ''),
      };
      const comments = summary.merged ? [`Largest ${describeMerge(summary.merged)}`] : [];
      const { pieces, warnings } = systemInFormat(this.Writer, summary.essentialRows, {
        names,
        isDecimal: summary.printsDecimals,
        comments,
      });
      for (const piece of pieces) this.emit(piece);
      warnings.forEach(this.warn);
    }
    if (!writer) return;
    this.emit(writer.tail());
    warningsOf(writer).forEach(this.warn);
    if (!writer.countsRowsInHead) return;
    if (this.file) this.file.head = writer.head();
    for (const piece of [writer.head(), ...this.held]) this.live?.append(piece);
  }
}
