import { type Vector, dot, isZero, primitive } from '../../algebra/linear/vectors.js';
import { noCost } from '../../lp/solve.js';
import { InputError, type SourceLocation } from '../../runtime/errors.js';
import type { Work } from '../../runtime/steps.js';
import { Group } from './group.js';
import { LinearMaps } from './linear-maps.js';
import type { Permutation } from './permutations.js';
import { type SymmetricCone, valuesOnAxes } from './symmetric-cone.js';

/** A permutation that the user has stated: the image of each row or coordinate that it moves, counted from 0. */
interface StatedPermutation {
  readonly of: 'rows' | 'coordinates';
  readonly images: ReadonlyMap<number, number>;
}

/** An affine map that the user has stated: the matrix that takes a row to a positive multiple of its image. */
export interface StatedMap {
  readonly of: 'space';
  readonly matrix: readonly Vector[];
}

export type StatedGenerator = (StatedPermutation | StatedMap) & { readonly location?: SourceLocation };

/** Why it permutes no vectors, if it does not. */
function onVectors(cone: SymmetricCone, generator: StatedGenerator, rowCount: number): Permutation | string {
  const { axes, lines, vectors } = cone;
  const { rows, equations } = cone.problem;
  if (generator.of !== 'space') {
    const count = generator.of === 'rows' ? rowCount : rows.width - 1;
    const outside = [...generator.images.keys()].find((place) => place >= count);
    if (outside !== undefined) return `it names ${outside + 1}, and there are only ${count} ${generator.of}`;
  }
  const imageOf = (row: number): Vector => {
    const entries = rows.integers(row);
    if (generator.of === 'space') return generator.matrix.map((factors) => dot(factors, entries));
    const { of, images } = generator;
    if (of === 'rows') return rows.integers(images.get(row) ?? row);
    const moved = rows.integers(row);
    for (const [from, to] of images) moved[to + 1] = entries[from + 1];
    return moved;
  };
  // All that counts of a row is its values on the axes, provided that it is zero on the lines.
  const keyOf = (row: Vector): string | undefined =>
    isZero(valuesOnAxes(row, lines.rows)) ? primitive(valuesOnAxes(row, axes)).join() : undefined;
  const lost = equations.find((row) => keyOf(imageOf(row)) !== noCost(axes.length).join());
  if (lost !== undefined) return `it takes row ${lost + 1}, a linearity, to something else`;
  const places = new Map(vectors.map((vector, point) => [vector.join(), point]));
  const permutation = cone.rows.map((row) => places.get(keyOf(imageOf(row)) ?? '') ?? -1);
  return permutation.includes(-1)
    ? `it takes row ${cone.rows[permutation.indexOf(-1)] + 1} to no essential row`
    : Uint16Array.from(permutation);
}

/** The cone with the group that the user's generators give. Each is checked exactly. */
export function* withSubgroup(
  cone: SymmetricCone,
  stated: readonly StatedGenerator[],
  rowCount: number,
): Work<SymmetricCone> {
  const maps = new LinearMaps(cone);
  const generators = stated.map((generator, place) => {
    const permutation = onVectors(cone, generator, rowCount);
    if (
      typeof permutation !== 'string' &&
      new Set(permutation).size === permutation.length &&
      maps.isSymmetry(permutation)
    )
      return permutation;
    throw new InputError(
      `generator ${place + 1} is no symmetry: ${typeof permutation === 'string' ? permutation : 'no affine map permutes the rows in that way'}`,
      generator.location,
    );
  });
  return { ...cone, group: yield* Group.generatedBy(cone.vectors.length, generators) };
}
