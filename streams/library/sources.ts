import { type Observable, defer, map } from 'rxjs';

import { type ToleranceOptions, toleranceIn } from '../../lib/descriptions.js';
import { toleranceOf } from '../../lib/format/problem.js';
import { Polyhedron } from '../../lib/polyhedron.js';
import type { ByteSource } from '../read/bytes.js';
import { readEvents, readProblem } from '../read/rows.js';
import { tableSettingsOf } from '../read/table-settings.js';
import { InputEvent } from './events.js';

/** How to read a file that is a table and no cdd file. */
export interface ReadOptions {
  /** Accepts a plain table or CSV of these. */
  readonly from?: 'points' | 'inequalities';
  /** The table's columns to read, in this order: by their names in its header, or by numbers from 1. */
  readonly columns?: readonly (string | number)[];
}

/** @internal The files from which polyhedra were read, for the comments of results. */
export const fileNames = new WeakMap<Polyhedron, string>();

/** Emits the polyhedron of a file. Of its options only `hull` and `zero_tolerance` matter; without a tolerance, decimals are exact. */
export function readPolyhedron(
  source: ByteSource,
  options: ReadOptions & ToleranceOptions = {},
): Observable<Polyhedron> {
  return defer(() => readProblem(source, tableSettingsOf(options))).pipe(
    map((problem) => {
      const polyhedron = Polyhedron.ofSystem(
        problem.system,
        toleranceOf(problem, { tolerance: toleranceIn(options) }, false),
      );
      fileNames.set(polyhedron, problem.file);
      return polyhedron;
    }),
  );
}

/** Reads rows that are to be checked against `base`, as they are asked for. The file needs no header. */
export function readExternal(
  source: ByteSource,
  base: Polyhedron,
  options: ReadOptions = {},
): Observable<InputEvent> {
  return defer(() =>
    readEvents(source, {
      ...tableSettingsOf(options),
      base: { representation: base.representation, width: base.ambientDimension + 1 },
    }),
  ).pipe(map((event) => new InputEvent(event)));
}
