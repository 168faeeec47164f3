// The frame around a result that is a list of records, each printed as soon as it is known.
import { basename } from 'node:path';

import { InputError } from '../../lib/runtime/errors.js';
import { sourceName } from '../read/bytes.js';
import type { Given } from './given.js';
import type { ToolEvent } from './tool.js';

export type RecordFormat = 'cdd' | 'csv' | 'ndjson';

export function jsonLine(fields: object): string {
  return `${JSON.stringify(fields)}\n`;
}

export function recordFormatOf({ settings: { format = 'cdd' } }: Given, result: string): RecordFormat {
  if (format === 'cdd' || format === 'csv' || format === 'ndjson') return format;
  throw new InputError(`--format ${format} cannot hold ${result}; use csv or ndjson`);
}

/** The head waits for the first record, so that a set that has no such result prints nothing but its error. */
export class Records {
  count = 0;
  private isOpen = false;

  /** @param head what the result starts with, and in NDJSON the further fields of its header */
  constructor(
    private readonly given: Given,
    private readonly result: string,
    private readonly head: string | Uint8Array | Record<string, unknown> = '',
  ) {}

  progress(noun: string): ToolEvent {
    return { type: 'progress', text: () => `${noun}: ${this.count} so far` };
  }

  add(text: string | Uint8Array, count: number): ToolEvent[] {
    this.count += count;
    return [...this.open(), { type: 'text', text }];
  }

  /** @param tail what ends the result in any format but NDJSON */
  close(tail: string | Uint8Array = ''): ToolEvent[] {
    const { result, count, given } = this;
    const summary = { type: 'summary', result, merged: given.methods.merged, rows: count };
    return this.add(given.settings.format === 'ndjson' ? jsonLine(summary) : tail, 0);
  }

  private open(): ToolEvent[] {
    if (this.isOpen) return [];
    this.isOpen = true;
    const { given, result, head } = this;
    const isText = typeof head === 'string' || head instanceof Uint8Array;
    const header = {
      type: 'header',
      result,
      input: basename(sourceName(given.files[0])),
      variables: given.space.variables,
    };
    const text =
      given.settings.format === 'ndjson' ? jsonLine({ ...header, ...(!isText && head) }) : isText ? head : '';
    return [...given.takeWarnings(), { type: 'text', text }];
  }
}
