// The entry point `cddstream`. It imports nothing from Node.

export type { Generators, Inequalities, Numeric, ToleranceOptions } from './api/descriptions.js';
export {
  CddError,
  DimensionError,
  InputError,
  ResourceError,
  type SourceLocation,
} from './runtime/errors.js';
export type { Ball } from './geometry/measures/chebyshev.js';
export type { PolyhedronInfo } from './geometry/faces/info.js';
export type { Volume } from './geometry/measures/volume.js';
export type { Measure } from './geometry/measures/relative.js';
export type { NearestPoint } from './geometry/nearest/projector.js';
export type { Ellipsoid } from './geometry/sampling/ellipsoid.js';
export type { Mixing } from './geometry/sampling/mixing.js';
export type { Face, FaceOptions, SampleOptions } from './api/geometry.js';
export type { Multiplier, Solution } from './algebra/program.js';
export type { Merge } from './check/merge.js';
export { Rational } from './algebra/numbers/rational.js';
export { Polyhedron, type VoronoiCell, type VoronoiOptions } from './api/polyhedron.js';
export type { CoordinateRange, Iteration, ResultRow } from './api/results.js';

export type { GroupOptions, Orbit } from './api/orbits.js';
export type { Symmetry } from './conversion/symmetry/description.js';
