import { type Observable, defer, map } from 'rxjs';

import { type ToleranceOptions, toleranceIn } from '../../lib/api/descriptions.js';
import { Polyhedron } from '../../lib/api/polyhedron.js';
import { baseOf, toleranceOf, type Problem } from '../../lib/formats/problem.js';
import type { ByteSource } from '../read/bytes.js';
import { readEvents, readProblem } from '../read/rows.js';
import { requireIds, tableSettingsOf } from '../read/table-settings.js';
import { InputEvent } from './events.js';

/** How to read a file that is a table and no cdd file. */
export interface ReadOptions {
  /** Accepts a plain table, CSV or NumPy array of these. A generator starts with 1 for a point, or 0 for a ray. */
  readonly from?: 'points' | 'generators' | 'inequalities';
  /** The table's columns to read, in this order: by their names in its header, or by numbers from 1. */
  readonly columns?: readonly (string | number)[];
  /** The table's column whose text becomes the `name` in each row's verdict. */
  readonly id?: string | number;
}

/** @internal The files from which polyhedra were read, for results. */
export const origins = new WeakMap<Polyhedron, Pick<Problem, 'file' | 'headings' | 'symmetries'>>();

/** Emits the polyhedron of a file in any format that the command reads; for a model, its feasible set. Of its options only `hull` and `zero_tolerance` matter; without a tolerance, decimals are exact. */
export function readPolyhedron(
  source: ByteSource,
  options: ReadOptions & ToleranceOptions = {},
): Observable<Polyhedron> {
  return defer(() => readProblem(source, { ...tableSettingsOf(options), keepsHeadings: true })).pipe(
    map((problem) => {
      requireIds(problem, options);
      const polyhedron = Polyhedron.ofSystem(
        problem.system,
        toleranceOf(problem, { tolerance: toleranceIn(options) }, false),
        problem.names,
      );
      const { file, headings, symmetries } = problem;
      origins.set(polyhedron, { file, headings, symmetries });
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
      base: baseOf({
        ...origins.get(base),
        system: Polyhedron.systemOf(base),
        names: Polyhedron.namesOf(base),
      }),
    }),
  ).pipe(
    map((event) => {
      if (event.type === 'header') requireIds(event.header, options);
      return new InputEvent(event);
    }),
  );
}
