// The entry point `cddstream`. It imports nothing from Node.

export type { Generators, Inequalities, Numeric, ToleranceOptions } from './descriptions.js';
export { CddError, DimensionError, InputError, ResourceError, type SourceLocation } from './errors.js';
export type { Ball } from './geometry/chebyshev.js';
export type { PolyhedronInfo } from './geometry/info.js';
export type { Volume } from './geometry/volume.js';
export type { Multiplier, Solution } from './lp/solution.js';
export type { Merge } from './merge.js';
export { Rational } from './numbers/rational.js';
export { Polyhedron } from './polyhedron.js';
export type { CoordinateRange, Iteration, ResultRow } from './results.js';

export type { GroupOptions, Orbit } from './orbits.js';
export type { Symmetry } from './symmetry/description.js';
