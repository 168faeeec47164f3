import { RowTable } from '../numbers/row-table.js';
import type { System } from '../system.js';
import type { Header, NumberType } from './header-reader.js';
import { type Options, resolveOptions } from './options.js';
import { type ParseSettings, PolyhedraParser, type ReadEvent } from './polyhedra-parser.js';

/** A whole file: a polyhedron and what to do with it. */
export interface Problem {
  readonly file: string;
  readonly system: System;
  readonly numberType: NumberType;
  readonly options: Options;
}

/** Gathers a file's events. The options stand last, so no job can start before the end. */
export class ProblemBuilder {
  private header?: Header;
  private blocks: RowTable[] = [];

  /** Returns the problem with the last event. */
  add(event: ReadEvent): Problem | undefined {
    if (event.type === 'header') [this.header, this.blocks] = [event.header, []];
    else if (event.type === 'rows') this.blocks.push(event.rows);
    if (event.type !== 'end' || !this.header) return undefined;
    const { file, numberType, linearity, width } = this.header;
    const rows = new RowTable(
      width,
      this.blocks.reduce((count, block) => count + block.count, 0),
    );
    for (const block of this.blocks.splice(0)) rows.appendAll(block);
    const system = { representation: event.representation, rows, linearity };
    return { file, system, numberType, options: resolveOptions(event.options, system) };
  }
}

export function parseProblem(text: string, file: string, settings?: ParseSettings): Problem {
  const parser = new PolyhedraParser(file, settings);
  for (const line of text.replace(/(?:\r\n?|\n)$/, '').split(/\r\n?|\n/)) parser.push(line);
  parser.finish();
  const builder = new ProblemBuilder();
  return parser.drain().flatMap((event) => builder.add(event) ?? [])[0];
}
