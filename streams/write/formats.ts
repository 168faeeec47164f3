// The formats of other programs that can be written. A writer is loaded only for a run that asks for it.
import type { Representation } from '../../lib/algebra/system.js';
import type { MatrixLayout, MatrixWriter } from '../../lib/formats/matrix-writer.js';
import { InputError } from '../../lib/runtime/errors.js';

export type WriterClass = new (layout: MatrixLayout) => MatrixWriter;

interface OutputFormat {
  /** For each representation that it can hold. */
  readonly extensions: Partial<Record<Representation, string>>;
  readonly isBinary?: boolean;
  readonly load: () => Promise<WriterClass>;
}

const TABLE = {
  lp: {
    extensions: { H: '.lp' },
    load: async () => (await import('../../lib/formats/models/lp-writer.js')).LpWriter,
  },
  porta: {
    extensions: { H: '.ieq', V: '.poi' },
    load: async () => (await import('../../lib/formats/porta/porta-writer.js')).PortaWriter,
  },
  npy: {
    extensions: { H: '.npy', V: '.npy' },
    isBinary: true,
    load: async () => (await import('../../lib/formats/npy/npy-writer.js')).NpyWriter,
  },
  csv: {
    extensions: { H: '.csv', V: '.csv' },
    load: async () => (await import('../../lib/formats/tables/csv-writer.js')).CsvWriter,
  },
} satisfies Record<string, OutputFormat>;

export type ExchangeFormat = keyof typeof TABLE;

export const OUTPUT_FORMATS: Record<ExchangeFormat, OutputFormat> = TABLE;

export function isExchangeFormat(name?: string): name is ExchangeFormat {
  return name !== undefined && Object.hasOwn(TABLE, name);
}

export function extensionFor(format: ExchangeFormat, representation: Representation): string {
  const extension = OUTPUT_FORMATS[format].extensions[representation];
  if (extension) return extension;
  throw new InputError(
    `--format ${format} holds inequalities, and this result has generators; for the inequalities, use "cddstream canonical --format ${format}"`,
  );
}

export function isBinaryOnTerminal(format?: string): boolean {
  return isExchangeFormat(format) && OUTPUT_FORMATS[format].isBinary === true && process.stdout.isTTY;
}

export function binaryOnTerminal(): InputError {
  return new InputError('the result is binary, and stdout is a terminal; give a file with -o');
}
