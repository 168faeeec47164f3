import { type DecimalStyle, formatNumber } from '../../lib/algebra/numbers/decimals.js';
import type { Rational } from '../../lib/algebra/numbers/rational.js';
import { rowKind } from '../../lib/api/results.js';
import type { Names } from '../../lib/formats/cdd/header-reader.js';
import { rowsText } from '../../lib/formats/cdd/matrix-text.js';
import type { SolvedProgram } from '../../lib/formats/cdd/solution-text.js';
import { topesIn } from '../../lib/geometry/topes.js';
import { unpackVerdicts } from '../../lib/lp/redundancy/verdicts.js';
import type { TextTarget } from '../files/result-file.js';
import {
  type HeaderEvent,
  type JobEvent,
  type SummaryEvent,
  type VerdictsEvent,
  isReplayed,
} from '../model/events.js';
import { judgedNames, rowNamesOf, variablesIn } from './names.js';
import type { Sink } from './sink.js';

function headerRecord(header: HeaderEvent): object {
  const common = {
    type: 'header',
    result: header.result,
    input: header.input.name,
    variables: variablesIn(header),
  };
  if (header.result === 'topes') return common;
  if (header.result === 'listing')
    return { ...common, representation: header.representation, external: header.external?.name };
  const { representation, width, linearityCount, decimals } = header;
  return {
    ...common,
    representation,
    columns: width,
    linearityCount,
    numberType: decimals ? 'real' : 'rational',
  };
}

function solutionRecord(
  { solution, precision }: SolvedProgram,
  decimals?: DecimalStyle,
  names?: Names,
): object {
  const show = (value: Rational): string => formatNumber(value, decimals);
  const { status } = solution;
  if (status === 'unbounded') return { status, direction: solution.direction.map(show) };
  const multipliers = solution.multipliers.map(({ row, value }) => ({
    row: row + 1,
    name: names?.rows?.[row],
    value: show(value),
  }));
  return status === 'infeasible'
    ? { status, multipliers }
    : {
        status,
        value: formatNumber(solution.value, decimals, precision?.at(-1)),
        point: solution.point.map((entry, j) => formatNumber(entry, decimals, precision?.[j])),
        multipliers,
      };
}

function summaryRecord(summary: SummaryEvent): object {
  const common = { type: 'summary', result: summary.result, merged: summary.merged };
  if (summary.result === 'solution')
    return {
      ...common,
      variables: summary.input.names?.variables,
      ...solutionRecord(summary.program, summary.decimals, summary.input.names),
      pivots: summary.program.pivots,
    };
  if (summary.result === 'matrix') {
    const { orbits } = summary;
    const totals = orbits && {
      groupOrder: String(orbits.groupOrder),
      orbits: orbits.count,
      rowsInAll: String(orbits.rowsInAll),
    };
    return { ...common, rows: summary.rowCount, empty: summary.isEmpty, ...totals };
  }
  return {
    ...common,
    rows: summary.rowCount,
    essential: summary.result === 'listing' ? summary.essentialCount : undefined,
  };
}

/** One JSON object a line. Numbers of the polyhedron are strings, so that none is rounded, and rows count from 1. */
export class NdjsonResult implements Sink<JobEvent> {
  private header?: HeaderEvent;
  private rowCount = 0;
  /** A verdict may cite thousands of rows, so each name is escaped once. */
  private cited?: readonly string[];

  constructor(
    private readonly target: TextTarget,
    private readonly onlyNew = false,
  ) {}

  write(event: JobEvent): void {
    if (event.type === 'header') {
      this.header = event;
      this.cited = rowNamesOf(event)?.map((name) => JSON.stringify(name));
    }
    if (this.onlyNew && isReplayed(event)) this.rowCount += event.type === 'rays' ? event.rows.count : 0;
    else if (event.type === 'rays') this.target.append(this.rowLines(event));
    else if (event.type === 'verdicts') this.target.append(this.verdictLines(event));
    else
      this.target.append(
        this.recordsOf(event)
          .map((record) => `${JSON.stringify(record)}\n`)
          .join(''),
      );
  }

  /** From the rows' cdd text, which has nothing that JSON escapes: objects would cost more than a fast conversion. */
  private rowLines({ rows, incidenceCounts, orbitSizes }: Extract<JobEvent, { type: 'rays' }>): string {
    const { header } = this;
    if (header?.result !== 'matrix') return '';
    const lines = rowsText(rows, header).toString().replaceAll(' ', '","').split('\n', rows.count);
    const records = lines.map((line, index) => {
      const row = ++this.rowCount;
      const kind = rowKind(header.representation, row <= header.linearityCount, rows.leadingSign(index));
      const incidence = incidenceCounts ? `,"incidence":${incidenceCounts[index]}` : '';
      const orbit =
        header.listsOrbits && row > header.linearityCount ? `,"orbitSize":"${orbitSizes?.[index] ?? 1}"` : '';
      return `{"type":"row","row":${row},"kind":"${kind}","values":[${line.slice(2)}"]${incidence}${orbit}}\n`;
    });
    return records.join('');
  }

  private verdictLines(event: VerdictsEvent): string {
    const { cited } = this;
    const names = judgedNames(event, this.header);
    const records = unpackVerdicts(event.block).map((verdict, place) => {
      const record = JSON.stringify({ type: 'verdict', ...verdict, name: names?.[place] });
      if (!cited) return `${record}\n`;
      const { basis, multipleOf } = verdict;
      const multiple = multipleOf ? `,"multipleOfName":${cited[multipleOf - 1]}` : '';
      return `${record.slice(0, -1)},"basisNames":[${basis.map((row) => cited[row - 1]).join()}]${multiple}}\n`;
    });
    return records.join('');
  }

  private recordsOf(event: JobEvent): object[] {
    switch (event.type) {
      case 'header':
        return [headerRecord(event)];
      case 'topes':
        return topesIn(event).map((tope) => ({
          type: 'tope',
          signs: tope.reduce((text, sign) => text + '-0+'[sign + 1], ''),
        }));
      case 'relation':
        return event.relation.sets.toArrays().map((set, index) => ({
          type: event.relation.name,
          row: index + 1,
          rows: set.map((row) => row + 1),
        }));
      case 'tableau':
        return [{ type: 'tableau', ...event.tableau }];
      case 'summary':
        return [summaryRecord(event)];
      default:
        return [];
    }
  }
}
