// Symmetry as plain values, for the library.
import { type Representation, type System, opposite } from '../algebra/system.js';
import { convert } from '../conversion/convert.js';
import type { RaysStep } from '../conversion/double-description/enumeration.js';
import type { StatedGroup } from '../conversion/method.js';
import type { StatedGenerator } from '../conversion/symmetry/subgroup.js';
import { InputError } from '../runtime/errors.js';
import { hostWorkers } from '../runtime/workers.js';
import { type ResultRow, toResultRows } from './results.js';

/** A subgroup, by generators. Each lists the image of every row or coordinate, counted from 0. */
export interface GroupOptions {
  readonly group?: {
    readonly rows?: readonly (readonly number[])[];
    readonly coordinates?: readonly (readonly number[])[];
  };
}

/** One row of a conversion that stands for its orbit. A line or an equation has the size 1. */
export interface Orbit extends ResultRow {
  readonly size: bigint;
  /** The number of input rows that it meets. */
  readonly incidence: number;
}

/** @internal */
export function statedGenerators({ group }: GroupOptions): StatedGenerator[] | undefined {
  return (
    group &&
    (['rows', 'coordinates'] as const).flatMap((of) =>
      (group[of] ?? []).map((images, place) => {
        if (images.toSorted((a, b) => a - b).some((image, at) => image !== at))
          throw new InputError(`group.${of}[${place}] is no permutation of the numbers from 0`);
        return { of, images: new Map(images.entries()) };
      }),
    )
  );
}

/** @internal */
export function toOrbitRows(
  { rows, orbitSizes, incidenceCounts }: RaysStep,
  representation: Representation,
  linearityCount: number,
): Orbit[] {
  return toResultRows(rows, representation, linearityCount).map((row, index) => ({
    ...row,
    size: orbitSizes?.[index] ?? 1n,
    incidence: incidenceCounts?.[index] ?? 0,
  }));
}

/** @internal */
export function statedGroup(system: System, options: GroupOptions): StatedGroup | undefined {
  const generators = statedGenerators(options);
  return generators && { generators, rowCount: system.rows.count };
}

/** @internal */
export function orbitsOf(system: System, options: GroupOptions): Orbit[] {
  const orbits: Orbit[] = [];
  let linearityCount = 0;
  for (const step of convert(system, {
    method: 'symmetry',
    listsOrbits: true,
    incidenceRows: system.rows.count,
    group: statedGroup(system, options),
    workers: hostWorkers(),
  })) {
    if (step.type === 'start') ({ linearityCount } = step);
    if (step.type === 'rays')
      orbits.push(...toOrbitRows(step, opposite(system.representation), linearityCount - orbits.length));
  }
  return orbits;
}
