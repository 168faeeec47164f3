// Points that are printed as they come, as a V-representation in any format.
import type { RowTable } from '../../lib/algebra/numbers/row-table.js';
import { BANNER, matrixHead, variablesLine } from '../../lib/formats/cdd/matrix-text.js';
import type { MatrixWriter } from '../../lib/formats/matrix-writer.js';
import { extensionFor, OUTPUT_FORMATS, isExchangeFormat } from '../write/formats.js';
import type { Given } from './given.js';
import { Records, jsonLine } from './records.js';
import type { ToolEvent } from './tool.js';

export class PointStream {
  /** What must wait for a head that counts the rows. */
  private readonly held: (string | Uint8Array)[] = [];

  private constructor(
    readonly records: Records,
    private readonly isNdjson: boolean,
    private readonly writer?: MatrixWriter,
  ) {}

  static async open(given: Given, numberType: 'integer' | 'real'): Promise<PointStream> {
    const { format } = given.settings;
    const { width, variables } = given.space;
    const shape = { representation: 'V', width, numberType, linearity: [] } as const;
    if (format === 'ndjson') {
      const fields = { representation: 'V', columns: width, linearityCount: 0, numberType };
      return new PointStream(new Records(given, 'matrix', fields), true);
    }
    if (!isExchangeFormat(format))
      return new PointStream(
        new Records(given, 'matrix', `${BANNER}\n${variablesLine(variables)}${matrixHead(shape)}`),
        false,
      );
    extensionFor(format, 'V');
    const writer = new (await OUTPUT_FORMATS[format].load())({
      ...shape,
      variables,
      mayRound: numberType === 'real',
      comments: [BANNER.slice('* '.length)],
    });
    return new PointStream(
      new Records(given, 'matrix', writer.countsRowsInHead ? '' : writer.head()),
      false,
      writer,
    );
  }

  /** Whether nothing is printed before the last point. */
  get waitsForEnd(): boolean {
    return this.writer?.countsRowsInHead === true;
  }

  /** @param lines the same rows, as a cdd file has them */
  add(rows: RowTable, lines: () => string | Uint8Array): ToolEvent[] {
    const { records, writer } = this;
    const printed = (): string[][] => {
      const text = lines();
      return (typeof text === 'string' ? text : new TextDecoder().decode(text))
        .split('\n', rows.count)
        .map((line) => line.slice(1).split(' '));
    };
    const record = (values: string[], index: number): string =>
      jsonLine({ type: 'row', row: records.count + index + 1, kind: 'point', values });
    const text =
      writer?.batch({ rows, printed, isLinearity: () => false }) ??
      (this.isNdjson ? printed().map(record).join('') : lines());
    if (this.waitsForEnd) this.held.push(text);
    return records.add(this.waitsForEnd ? '' : text, rows.count);
  }

  close(): ToolEvent[] {
    const { records, writer, held } = this;
    if (!writer) return records.close('end\n');
    const tail = writer.tail();
    return [
      ...(this.waitsForEnd ? [writer.head(), ...held] : []).flatMap((text) => records.add(text, 0)),
      ...records.close(tail),
      ...(writer.warnings?.() ?? []).map((message) => ({ type: 'warning', message }) as const),
    ];
  }
}
