// The entry point `cddstream/testing`. It needs fast-check.

export {
  type GeneratorSet,
  type InequalitySystem,
  type PointSet,
  type ShapeOptions,
  cones,
  degeneratePolytopes,
  flatPolytopes,
  generatorSets,
  inequalitySystems,
  polytopes,
} from './arbitraries.js';
export {
  InvariantError,
  assertEuler,
  assertFacets,
  assertGenerators,
  assertHull,
  assertSameSet,
} from './invariants.js';

export {
  type KnownPolytope,
  type NearTieOptions,
  type WideOptions,
  nearTiePolytopes,
  widePolytopes,
} from './hard-numbers.js';
