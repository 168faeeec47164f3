// NumPy's .npy files: a header that is a Python dictionary, and then the entries of an array.
import { parseWhole } from '../../algebra/numbers/number-token.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { SINGLE_ROUNDING } from '../../algebra/numbers/rounding.js';
import { fractionOfDouble } from '../../algebra/numbers/split-number.js';
import { InputError, counted, quote, type SourceLocation } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { range } from '../../runtime/steps.js';
import { Reader, joinBytes, viewOf } from '../readers.js';
import type { TableKind } from '../reading.js';

/** The magic string, the version and the longer form of the header's length. */
const PREFIX_BYTES = 12;
const MOST_HEADER_BYTES = 2 ** 16;

/** An entry that no double holds is a fraction. */
type EntryReader = (view: DataView, at: number, isLittleEndian: boolean) => number | Rational;

function ofInteger(value: bigint): number | Rational {
  return Number.isSafeInteger(Number(value)) ? Number(value) : new Rational(value);
}

function readHalf(view: DataView, at: number, isLittleEndian: boolean): number {
  const bits = view.getUint16(at, isLittleEndian);
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const size =
    exponent === 31 ? NaN : exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return bits >> 15 ? -size : size;
}

const BIAS = 16383;

/**
 * The 80 bits of x87, with padding. ARM machines write IEEE's 128 bits under the same name. Read in this way, those
 * lack the leading bit, are past the range of doubles, or are a zero with an exponent in its padding: all give NaN.
 */
function readLongDouble(view: DataView, at: number, isLittleEndian: boolean): number | Rational {
  const mantissa = view.getBigUint64(at, true);
  const head = view.getUint16(at + 8, true);
  const isUsual = (bits: number): boolean => Math.abs((bits & 0x7fff) - BIAS) <= 1100;
  if (mantissa === 0n && (head & 0x7fff) === 0)
    return isUsual(view.getUint16(at + 14, true)) || !isLittleEndian ? NaN : 0;
  if (!isLittleEndian || mantissa >> 63n === 0n || !isUsual(head)) return NaN;
  const signed = head >> 15 ? -mantissa : mantissa;
  const shift = BigInt((head & 0x7fff) - BIAS - 63);
  return shift < 0n ? new Rational(signed, 1n << -shift) : new Rational(signed << shift);
}

const ENTRY_READERS = new Map<string, EntryReader>([
  ['f16', readLongDouble],
  ['f8', (view, at, isLittleEndian) => view.getFloat64(at, isLittleEndian)],
  ['f4', (view, at, isLittleEndian) => view.getFloat32(at, isLittleEndian)],
  ['f2', readHalf],
  ['i8', (view, at, isLittleEndian) => ofInteger(view.getBigInt64(at, isLittleEndian))],
  ['u8', (view, at, isLittleEndian) => ofInteger(view.getBigUint64(at, isLittleEndian))],
  ['i4', (view, at, isLittleEndian) => view.getInt32(at, isLittleEndian)],
  ['u4', (view, at, isLittleEndian) => view.getUint32(at, isLittleEndian)],
  ['i2', (view, at, isLittleEndian) => view.getInt16(at, isLittleEndian)],
  ['u2', (view, at, isLittleEndian) => view.getUint16(at, isLittleEndian)],
  ['i1', (view, at) => view.getInt8(at)],
  ['u1', (view, at) => view.getUint8(at)],
  ['b1', (view, at) => view.getUint8(at)],
]);

const ROUNDINGS = new Map([
  ['f4', SINGLE_ROUNDING],
  ['f2', 2 ** -11],
]);

interface Layout {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly entryBytes: number;
  readonly read: EntryReader;
  readonly isLittleEndian: boolean;
  readonly isByColumns: boolean;
  /** The array's columns that are read. */
  readonly chosen: readonly number[];
}

export class NpyReader extends Reader<Uint8Array> {
  /** The bytes that are not yet rows. An array that is stored by columns has no whole row before its last column. */
  private pieces: Uint8Array[] = [];
  private byteCount = 0;
  private layout?: Layout;
  /** Whether every point so far has the first coordinate 1, as our own arrays of vertices have. */
  private startsWithOnes = true;

  push(piece: Uint8Array): void {
    this.pieces.push(piece);
    this.byteCount += piece.length;
    const layout = (this.layout ??= this.readHeader());
    if (!layout) return;
    const rowBytes = layout.columnCount * layout.entryBytes;
    const missing = layout.rowCount - this.queue.rowCount;
    const ready = Math.min(missing, Math.floor(this.byteCount / rowBytes));
    if (ready > 0 && (!layout.isByColumns || ready === missing))
      this.readRows(this.take(ready * rowBytes), ready, layout);
    if (this.queue.rowCount === layout.rowCount && this.byteCount > 0)
      this.fail(
        `there are bytes after row ${layout.rowCount}, the last that the header declares; save one array in a file`,
      );
  }

  finish(): void {
    const { layout, queue } = this;
    if (!layout) this.fail('the file stops within its .npy header; is it cut short?');
    const entries = queue.rowCount * layout.columnCount + Math.floor(this.byteCount / layout.entryBytes);
    if (queue.rowCount < layout.rowCount)
      this.fail(
        `the data stop after ${counted(entries, 'entry', 'entries')} of the ${layout.rowCount} x ${layout.columnCount} that the header declares; is the file cut short?`,
      );
    if (this.settings.from === 'points' && this.startsWithOnes && queue.rowCount > 2)
      queue.warn(
        'each row starts with 1, which is read as a coordinate; if it marks a point, give --from generators',
        { file: this.file },
      );
    queue.end();
  }

  protected override at(): SourceLocation {
    return { file: this.file, row: this.layout && this.queue.rowCount + 1 };
  }

  protected override fail(reason: string): never {
    throw new InputError(reason, { file: this.file });
  }

  private take(count: number): DataView {
    const bytes = joinBytes(this.pieces);
    [this.pieces, this.byteCount] = [[bytes.subarray(count)], bytes.length - count];
    return viewOf(bytes.subarray(0, count));
  }

  private readHeader(): Layout | undefined {
    if (this.byteCount < PREFIX_BYTES) return undefined;
    const prefix = viewOf(joinBytes(this.pieces));
    const version = prefix.getUint8(6);
    if (version < 1 || version > 3)
      this.fail(`the header has version ${version} of the .npy format, which is not known`);
    const length = version === 1 ? 10 + prefix.getUint16(8, true) : 12 + prefix.getUint32(8, true);
    if (length > MOST_HEADER_BYTES)
      this.fail(`the .npy header claims ${length} bytes, which no array of numbers needs`);
    return this.byteCount < length ? undefined : this.layoutOf(new TextDecoder().decode(this.take(length)));
  }

  private layoutOf(header: string): Layout {
    const field = (name: string, value: string): string =>
      new RegExp(`['"]${name}['"]\\s*:\\s*(${value})`).exec(header)?.[1] ??
      this.fail(`the .npy header is damaged: it has no valid "${name}"`);
    const described = field('descr', `\\[|['"][^'"]*`);
    if (described === '[')
      this.fail('the header declares an array of records; save a plain array of numbers');
    const [, order, type] = /^.([<>|=]?)(.*)$/s.exec(described) ?? [];

    const read =
      ENTRY_READERS.get(type) ??
      this.fail(`the header declares entries of the type ${quote(order + type)}; save floats or integers`);
    const isByColumns = field('fortran_order', 'True|False') === 'True';
    const shape = (field('shape', '\\((?:\\s*\\d+L?\\s*,)*(?:\\s*\\d+L?)?\\s*\\)').match(/\d+/g) ?? []).map(
      Number,
    );
    if (shape.length !== 2)
      this.fail(
        `the header declares an array of ${counted(shape.length, 'dimension')}, and rows need 2; reshape it`,
      );
    const [rowCount, columnCount] = shape;
    if (rowCount > LIMITS.rows || columnCount < 1 || columnCount >= LIMITS.columns)
      this.fail(
        `the header declares ${rowCount} x ${columnCount} entries; there may be ${LIMITS.rows} rows, and 1 to ${LIMITS.columns - 1} columns`,
      );
    const chosen = this.chooseColumns(columnCount);
    const kind = this.kindOfRows();
    const rounding = ROUNDINGS.get(type);
    this.queue.begin({
      representation: kind === 'inequalities' ? 'H' : 'V',
      width: chosen.length + Number(kind === 'points'),
      rowCount,
      ...(type.startsWith('f') ? { numberType: 'real' } : { numberType: 'integer', isBare: true }),
      noiseOf: rounding === undefined ? undefined : () => rounding,
    });
    return {
      rowCount,
      columnCount,
      entryBytes: Number(type.slice(1)),
      read,
      isLittleEndian: order !== '>',
      isByColumns,
      chosen,
    };
  }

  /** Like a text of bare rows, an external array has rows of the polyhedron's kind. */
  private kindOfRows(): TableKind {
    const { from, base } = this.settings;
    if (from) return from;
    if (base) return base.representation === 'H' ? 'inequalities' : 'generators';
    this.fail(
      'an array does not say what its rows are; give --from points, --from generators or --from inequalities',
    );
  }

  private chooseColumns(count: number): number[] {
    return (
      this.settings.columns?.map((column) => {
        const number = parseWhole(String(column)) ?? 0;
        return number >= 1 && number <= count
          ? number - 1
          : this.fail(
              `there is no column ${quote(String(column))}: the columns are 1 to ${count}, and have no names`,
            );
      }) ?? range(count)
    );
  }

  private readRows(view: DataView, count: number, layout: Layout): void {
    const { read, entryBytes, isLittleEndian, chosen } = layout;
    const [rowStep, columnStep] = layout.isByColumns ? [1, count] : [layout.columnCount, 1];
    const { queue } = this;
    const lead = queue.rows.width - chosen.length;
    const row = new Float64Array(queue.rows.width).fill(1);
    for (let i = 0; i < count; i++) {
      let long: Map<number, Rational> | undefined;
      for (let j = 0; j < chosen.length; j++) {
        const entry = read(view, (i * rowStep + chosen[j] * columnStep) * entryBytes, isLittleEndian);
        if (typeof entry !== 'number') (long ??= new Map()).set(lead + j, entry);
        else if (Number.isFinite(entry)) row[lead + j] = entry;
        else
          throw new InputError(
            `column ${chosen[j] + 1} is not a finite number${entryBytes > 8 ? " in x86's form of long doubles" : ''}`,
            this.at(),
          );
      }
      this.startsWithOnes &&= row[lead] === 1 && !long?.has(lead);
      if (!long) queue.rows.appendNumbers(row);
      else
        queue.rows.appendRationals(
          Array.from(row, (entry, j) => long.get(j) ?? new Rational(...fractionOfDouble(entry))),
        );
      queue.countRow();
    }
  }
}
