// The main result in cdd's layouts.
import type { RaysStep } from '../../lib/conversion/double-description/enumeration.js';
import type { ConversionMethod } from '../../lib/conversion/method-names.js';
import {
  BANNER,
  describeOrdering,
  matrixHead,
  nameComment,
  rowsText,
  systemText,
  variablesLine,
} from '../../lib/formats/cdd/matrix-text.js';
import { solutionText } from '../../lib/formats/cdd/solution-text.js';
import { ORBITS_REMARK, orbitComment, totalComments } from '../../lib/formats/cdd/symmetry-text.js';
import { verdictsText } from '../../lib/formats/cdd/verdict-text.js';
import type { TopesStep } from '../../lib/geometry/topes.js';
import { range } from '../../lib/runtime/steps.js';
import type { ResultFile, TextTarget } from '../files/result-file.js';
import type {
  HeaderEvent,
  JobEvent,
  ListingHeader,
  ListingSummary,
  MatrixHeader,
  MatrixSummary,
  SummaryEvent,
  VerdictsEvent,
} from '../model/events.js';
import {
  BASE_LABEL,
  INPUT_LABEL,
  mergeLine,
  minimalLines,
  originLine,
  shardLine,
  toleranceLine,
  wholeFileLine,
} from './listing-layout.js';
import { judgedNames, variablesIn } from './names.js';
import type { Sink } from './sink.js';

function methodComment(method: ConversionMethod): string {
  return `*Method: ${method.replace('-', ' ')}\n`;
}

/** Without a summary the run has only begun, and `auto` may yet turn to another method. */
function methodComments({ method = 'auto', ordering }: MatrixHeader, summary?: MatrixSummary): string {
  if (summary?.turnedTo) return methodComment(summary.turnedTo);
  return ordering ? `*HyperplaneOrder: ${describeOrdering(ordering)}\n` : methodComment(method);
}

function matrixComments(header: MatrixHeader, summary?: MatrixSummary): string {
  const { input, representation, isCone, isPreprojection, listsOrbits, tolerance, shard } = header;
  const job = isPreprojection
    ? 'Preprojection'
    : representation === 'V'
      ? 'Vertex/Ray enumeration'
      : 'Hull computation';
  const apex =
    isCone && representation === 'V' ? '*The polyhedron is a cone, and the origin is its apex.\n' : '';
  return `${BANNER}\n${originLine(INPUT_LABEL, input)}${methodComments(header, summary)}*${job} is chosen.\n${listsOrbits ? `*${ORBITS_REMARK}\n` : ''}${toleranceLine(tolerance)}${apex}${shard ? shardLine(shard) : ''}`;
}

function matrixStart(header: MatrixHeader, rowCount?: number): string {
  return (
    variablesLine(variablesIn(header)) +
    matrixHead(
      {
        ...header,
        numberType: header.decimals ? 'real' : 'rational',
        linearity: range(header.linearityCount),
      },
      rowCount,
    )
  );
}

function countComments(
  { representation, linearityCount }: MatrixHeader,
  { isEmpty, rowCount, pointCount }: MatrixSummary,
): string {
  const others = rowCount - linearityCount - pointCount;
  const counts =
    representation === 'V' ? `Vertices =${pointCount}, Rays =${others}` : `Facets = ${isEmpty ? 0 : others}`;
  const linear =
    linearityCount > 0 ? `, ${representation === 'V' ? 'Lines' : 'Equations'} =${linearityCount}` : '';
  return `*FINAL RESULT:\n${isEmpty ? '*The polyhedron is empty.\n' : ''}*Number of ${counts}${linear}\n`;
}

function listingStart({ input, external, representation, tolerance, shard }: ListingHeader): string {
  return [
    `${BANNER}\n`,
    external ? originLine(BASE_LABEL, input) : '',
    originLine(INPUT_LABEL, external ?? input),
    `*${representation === 'H' ? 'Facet' : 'Vertex'} listing${external ? ' external' : ''} is chosen.\n`,
    toleranceLine(tolerance),
    variablesLine(input.names?.variables),
    '*An essential row (e) has the basis of a witness after it, a redundant one (r) the rows that imply it.\n',
    shard ? shardLine(shard) : '',
    'begin\n',
  ].join('');
}

function listingEnd({ essentialRows, printsDecimals, wholeFile }: ListingSummary, merged: string): string {
  const minimal = essentialRows
    ? minimalLines(systemText(essentialRows, printsDecimals ? 'real' : 'rational'))
    : '';
  return `end\n${merged}${minimal}${wholeFile ? wholeFileLine(wholeFile) : ''}`;
}

function namedVerdicts(event: VerdictsEvent, header?: HeaderEvent): string | Uint8Array {
  const { block, text = verdictsText(block) } = event;
  const names = judgedNames(event, header);
  if (!names) return text;
  const lines = new TextDecoder().decode(text).split('\n');
  return names.map((name, place) => `${lines[place]}${nameComment(name)}\n`).join('');
}

function topesText({ count, signs }: TopesStep): Uint8Array {
  const length = signs.length / count;
  const bytes = Buffer.alloc(count * (2 * length + 1), ' ');
  const symbols = Buffer.from('-0+');
  for (let tope = 0, at = 0; tope < count; tope++) {
    for (let row = 0; row < length; row++, at += 2) bytes[at + 1] = symbols[signs[tope * length + row] + 1];
    bytes[at++] = 10;
  }
  return bytes;
}

/** Formats each piece once, for a live stream and a file alike. Only the file can have its row count in front. */
export class CddResult implements Sink<JobEvent> {
  private header?: HeaderEvent;
  private rowCount = 0;

  constructor(
    private readonly live?: TextTarget,
    private readonly file?: ResultFile,
  ) {}

  write(event: JobEvent): void {
    const { header } = this;
    if (event.type === 'header') this.start((this.header = event));
    else if (event.type === 'rays' && header?.result === 'matrix') this.emit(this.rowsOf(event, header));
    else if (event.type === 'verdicts') this.emit(namedVerdicts(event, header));
    else if (event.type === 'topes') this.emit(topesText(event));
    else if (event.type === 'summary') this.end(event);
  }

  private rowsOf(
    { rows, incidenceCounts, orbitSizes, text }: RaysStep,
    header: MatrixHeader,
  ): string | Uint8Array {
    const first = this.rowCount;
    this.rowCount += rows.count;
    if (!header.listsOrbits) return text ?? rowsText(rows, header, incidenceCounts).toBytes();
    const lines = rowsText(rows, header).toString().split('\n', rows.count);
    return lines
      .map(
        (line, index) =>
          `${line}${first + index < header.linearityCount ? '' : orbitComment(orbitSizes?.[index] ?? 1n, incidenceCounts?.[index] ?? 0)}\n`,
      )
      .join('');
  }

  private emit(data: string | Uint8Array): void {
    this.file?.append(data);
    this.live?.append(data);
  }

  private start(header: HeaderEvent): void {
    this.rowCount = 0;
    if (header.result === 'matrix') this.live?.append(matrixComments(header) + matrixStart(header));
    else if (header.result === 'listing') this.emit(listingStart(header));
    else
      this.emit(
        `${BANNER}\n${originLine(INPUT_LABEL, header.input)}*Tope listing is chosen.\nbegin\n  *****  ${header.input.rowCount}  tope\n`,
      );
  }

  private end(summary: SummaryEvent): void {
    const merged = mergeLine(summary.merged);
    const { header } = this;
    if (summary.result === 'matrix' && header?.result === 'matrix') {
      const { orbits } = summary;
      const counts = orbits ? '' : countComments(header, summary) + merged;
      if (this.file)
        this.file.head = matrixComments(header, summary) + counts + matrixStart(header, summary.rowCount);
      // Old versions of cdd know generators only by this option.
      this.file?.append(header.representation === 'V' ? 'end\nhull\n' : 'end\n');
      this.live?.append(`end\n${summary.turnedTo ? methodComment(summary.turnedTo) : ''}${counts}`);
      if (orbits) this.emit(totalComments(orbits.groupOrder, orbits.count, orbits.rowsInAll));
    } else if (summary.result === 'listing' && header?.result === 'listing')
      this.emit(listingEnd(summary, merged));
    else if (summary.result === 'topes')
      this.emit(`end\nNumber ***** of topes = ${summary.rowCount}\n${merged}`);
    else if (summary.result === 'solution') {
      this.emit(
        `${BANNER}\n*cdd LP Result\n${originLine(INPUT_LABEL, summary.input)}${merged}${solutionText(summary.program, summary.decimals, summary.input.names)}`,
      );
    }
  }
}
