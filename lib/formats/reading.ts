// What all readers take and give.

import type { Solution } from '../algebra/program.js';
import type { System, Representation } from '../algebra/system.js';
import type { StatedGenerator } from '../conversion/symmetry/subgroup.js';
import { DimensionError, counted, InputError, type SourceLocation } from '../runtime/errors.js';
import type { Warning } from '../runtime/steps.js';
import type { Header } from './cdd/header-reader.js';
import type { OptionUse } from './cdd/option-reader.js';
import type { PlainLines } from './cdd/plain-lines.js';
import type { LabelledRows } from './labelled-rows.js';
import type { SparseCut } from './sparse-rows.js';

/** The bound of 0 that a variable has by default, with the place where the variable first appears. */
export interface DefaultBound {
  readonly name: string;
  readonly column: number;
  readonly location: SourceLocation;
}

/** What a reader has to say of the solution of a linear program on its rows. */
export type SolutionRemarks = (solution: Solution, isOwnObjective: boolean) => Warning[];

export interface ReadWarning extends Warning {
  /** Whether a linear program leaves it out, since its remarks tell where it matters. */
  readonly yieldsToRemarks?: boolean;
}

/** What another program's file may hold beside its rows. */
export interface Extras {
  /** The option that a model's objective stands for. It is the job unless another is asked for. */
  readonly objective?: OptionUse;
  readonly remarks?: SolutionRemarks;
  /** The group under which orbits are listed, unless the user states another. */
  readonly symmetries?: readonly StatedGenerator[];
}

/** `header` comes first and `end` last; a second `header` voids the rows before it. `firstRow` counts from 1. */
export type ReadEvent =
  | ReadWarning
  | { readonly type: 'header'; readonly header: Header }
  | (LabelledRows & { readonly type: 'rows'; readonly firstRow: number })
  /** In place of `rows`, on their way to `inDenseBatches`. */
  | { readonly type: 'sparse'; readonly width: number; readonly firstRow: number; readonly cuts: SparseCut[] }
  /** After the rows of a file of cuts, of which these are none. */
  | { readonly type: 'defaults'; readonly width: number; readonly bounds: readonly DefaultBound[] }
  /** In place of `rows`, where the settings ask for it. */
  | { readonly type: 'lines'; readonly lines: PlainLines }
  /** In place of `rows`, from a reader that holds them all in a form of its own. An external file never has it. */
  | { readonly type: 'system'; readonly system: System }
  | {
      readonly type: 'end';
      readonly representation: Representation;
      readonly options: readonly OptionUse[];
      readonly extras: Extras;
    };

/** Rows of coordinates; rows 1, x1, ..., xd of points and 0, x1, ..., xd of rays; or rows b, a1, ..., ad of b + a x >= 0. */
export type TableKind = 'points' | 'generators' | 'inequalities';

export interface TableSettings {
  /** Accepts a plain table, CSV or NumPy array of these. */
  readonly from?: TableKind;
  /** The table's columns to read, in this order: by their names in its header, or by numbers from 1. */
  readonly columns?: readonly (string | number)[];
  /** The table's column that names its rows. */
  readonly id?: string | number;
}

/** The coordinates of a polyhedron. */
export interface Space {
  readonly width: number;
  readonly variables?: readonly string[];
  /** Those of a table. They are matched like variables, but x1, x2 and so on still mean the coordinates. */
  readonly headings?: readonly string[];
}

export interface ParseSettings extends TableSettings {
  /** For an external file: what its rows must match. Such a file may do without a header. */
  readonly base?: Space & { readonly representation: Representation };
  /** For the second file of a tool: the first. A model or a table takes its order of variables from this or from `base`. */
  readonly partner?: Space;
  /** Whether the rows of an external file may come as text, for another thread to read. */
  readonly defersRows?: boolean;
  /** Whether an external model has the rows that it would have as a polyhedron, as in the listings of earlier releases. */
  readonly readsWholeModel?: boolean;
  /** Whether the header of a table names the variables. */
  readonly keepsHeadings?: boolean;
  /** Sees the faces of a mesh, whose corners count from 0 among its rows. */
  readonly onFace?: (corners: readonly number[]) => void;
  /** Lines to read after the file's own options. */
  readonly extraOptions?: readonly string[];
}

export function checkFitsBase(header: Header, base: NonNullable<ParseSettings['base']>): void {
  const at = { file: header.file, line: header.line };
  if (header.width !== base.width) {
    throw new DimensionError(
      `the external file has ${counted(header.width, 'column')} but the polyhedron has ${base.width}`,
      at,
    );
  }
  if (header.representation && header.representation !== base.representation) {
    throw new InputError(
      `the external file says ${header.representation}-representation but the polyhedron's is ${base.representation}`,
      at,
    );
  }
}
