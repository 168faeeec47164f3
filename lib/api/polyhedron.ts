import { Rational } from '../algebra/numbers/rational.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import type { Sense, Solution } from '../algebra/program.js';
import { storedRows } from '../algebra/sparse-system.js';
import { type Representation, type System, splitRows, systemOf } from '../algebra/system.js';
import type { Merge } from '../check/merge.js';
import { findSymmetry } from '../conversion/by-symmetry.js';
import type { Symmetry } from '../conversion/symmetry/description.js';
import type { Names } from '../formats/cdd/header-reader.js';
import { systemText, tolerantText } from '../formats/cdd/matrix-text.js';
import { variablesOf } from '../formats/matrix-writer.js';
import { offText } from '../formats/meshes/off-writer.js';
import { diagramText, svgText } from '../formats/pictures/svg.js';
import { parseProblem, toleranceOf } from '../formats/problem.js';
import type { Space } from '../formats/reading.js';
import { listDelaunay } from '../geometry/cells/delaunay.js';
import { buildDiagram } from '../geometry/cells/diagram.js';
import { triangulate } from '../geometry/cells/pulling.js';
import { type PolyhedronInfo, describePolyhedron } from '../geometry/faces/info.js';
import { buildMesh } from '../geometry/faces/mesh.js';
import { countLatticePoints } from '../geometry/integers/lattice-points.js';
import { type Ball, findChebyshevBall } from '../geometry/measures/chebyshev.js';
import { extremeGenerator } from '../geometry/measures/extremes.js';
import { type Measure, computeRelativeVolume, computeSurface } from '../geometry/measures/relative.js';
import { type Volume, computeCentroid, computeVolume } from '../geometry/measures/volume.js';
import type { Methods } from '../geometry/methods.js';
import { type NearestPoint, Projector, prepareTarget } from '../geometry/nearest/projector.js';
import {
  findPointOutside,
  intersect,
  minkowskiSum,
  pontryaginDifference,
  requireSameSpace,
} from '../geometry/operations/combinations.js';
import { polarOf } from '../geometry/operations/polar.js';
import { project } from '../geometry/operations/projection.js';
import { imageOf, preimageOf } from '../geometry/operations/transform.js';
import { Relations } from '../geometry/relations/relations.js';
import { type Ellipsoid, findEllipsoid } from '../geometry/sampling/ellipsoid.js';
import type { Arithmetic } from '../jobs/arithmetic.js';
import { arithmeticWithin, requireExact } from '../jobs/choose-arithmetic.js';
import { CddError, InputError } from '../runtime/errors.js';
import { type Work, finish, range } from '../runtime/steps.js';
import { hostWorkers } from '../runtime/workers.js';
import {
  type Entries,
  type Generators,
  type Inequalities,
  type Loose,
  type ToleranceOptions,
  chooseCoordinates,
  toGeneratorLists,
  toInequalityLists,
  toRationalRows,
  toRationals,
  toSystem,
  toleranceIn,
  warnerOf,
} from './descriptions.js';
import {
  type Face,
  type FaceOptions,
  type SampleOptions,
  type Values,
  facesOf,
  gather,
  latticePointsOf,
  nearestPointOf,
  samplesOf,
  simplicesOf,
  voronoiCellsOf,
} from './geometry.js';
import { type GroupOptions, type Orbit, orbitsOf, statedGroup } from './orbits.js';
import {
  type CoordinateRange,
  type Iteration,
  type IterationOptions,
  type OrderOptions,
  iterationsOf,
  rangesOf,
} from './results.js';

/** The settings of a Voronoi diagram. */
export interface VoronoiOptions extends ToleranceOptions {
  /** Clips the cells. */
  readonly within?: Polyhedron;
}

/** The points that are no farther from one site than from any other. Sites are numbered as in `computeDelaunay`. */
export interface VoronoiCell {
  readonly site: number;
  /** The sites whose cells share a facet with this one, ascending. */
  readonly neighbours: readonly number[];
  /** It has an inequality for each neighbour, in their order, and then those of `within` that it needs. */
  readonly cell: Polyhedron;
}

function asLists<Description extends object>(
  given: Description | readonly Entries[],
  name: string,
): Description {
  return (Array.isArray(given) ? { [name]: given } : given) as Description;
}

/**
 * An immutable convex polyhedron. Properties are free. A method whose name starts with `compute` may convert between
 * inequalities and generators, which can take exponential time; the two minimal representations are kept once they
 * are known. All is exact, unless a `tolerance` is given: to a method, or to the factory for all methods and results.
 *
 * @example
 * const triangle = Polyhedron.fromInequalities([[0, 1, 0], [0, 0, 1], [1, -2, -3]]);
 * triangle.computeVertices().join('; '); // '0,0; 0,1/3; 1/2,0'
 */
export class Polyhedron {
  readonly #system: System;
  readonly #tolerance?: number;
  readonly #names?: Names;
  readonly #canonical = new Map<string, System>();

  private constructor(system: System, tolerance?: number, names?: Names) {
    this.#system = system;
    this.#tolerance = tolerance;
    this.#names = names;
    Object.freeze(names?.variables);
    Object.freeze(this);
  }

  /** An array stands for `{ inequalities }`. */
  static fromInequalities(
    description: Loose<Inequalities> | readonly Entries[],
    options?: ToleranceOptions,
  ): Polyhedron {
    return new Polyhedron(toSystem('H', asLists(description, 'inequalities')), toleranceIn(options));
  }

  /** An array stands for `{ points }`. */
  static fromGenerators(
    description: Loose<Generators> | readonly Entries[],
    options?: ToleranceOptions,
  ): Polyhedron {
    return new Polyhedron(toSystem('V', asLists(description, 'points')), toleranceIn(options));
  }

  /** Reads a cdd file's text. Of its options only `hull` and `zero_tolerance` matter. Errors mention `name`. */
  static fromCdd(text: string, name = 'text', options?: ToleranceOptions): Polyhedron {
    if (typeof text !== 'string') throw new InputError('cdd text must be a string');
    const problem = parseProblem(text, name);
    return new Polyhedron(problem.system, toleranceOf(problem, { tolerance: toleranceIn(options) }, false));
  }

  /** @internal */
  static ofSystem(system: System, tolerance?: number, names?: Names): Polyhedron {
    return new Polyhedron(system, tolerance, names);
  }

  /** @internal */
  static namesOf(polyhedron: Polyhedron): Names | undefined {
    return polyhedron.#names;
  }

  /** @internal */
  static systemOf(polyhedron: Polyhedron): System {
    if (!(polyhedron instanceof Polyhedron)) throw new InputError('expected a Polyhedron');
    return polyhedron.#system;
  }

  /** @internal */
  static toleranceOf(polyhedron: Polyhedron, options?: ToleranceOptions): number | undefined {
    return toleranceIn(options) ?? polyhedron.#tolerance;
  }

  /** @internal */
  static cellsOf(sites: Polyhedron, methods: Methods, options: VoronoiOptions): Values<VoronoiCell> {
    const within = options.within && Polyhedron.systemOf(options.within);
    const toCell = (rows: System): Polyhedron =>
      new Polyhedron(rows, methods.tolerance, { variables: sites.variables });
    return voronoiCellsOf(sites.#system, methods, { ...options, within }, toCell);
  }

  /** How it is stored: as inequalities (`H`) or as generators (`V`). */
  get representation(): 'H' | 'V' {
    return this.#system.representation;
  }

  /** The dimension of the space in which it lies. */
  get ambientDimension(): number {
    return storedRows(this.#system).width - 1;
  }

  /** The names of the coordinates, if its file has any. They pass to results that have the same coordinates. */
  get variables(): readonly string[] | undefined {
    return this.#names?.variables;
  }

  /** The stored rows as cdd text. */
  toCdd(): string {
    return tolerantText(this.#system, this.#tolerance);
  }

  /** The stored rows, in the form that the factories take. */
  toLists(): Required<Inequalities<Rational>> | Required<Generators<Rational>> {
    return this.representation === 'H' ? toInequalityLists(this.#system) : toGeneratorLists(this.#system);
  }

  /** In lexicographic order. With lines, one point of each minimal face. */
  computeVertices(options?: ToleranceOptions): Rational[][] {
    return toGeneratorLists(this.#minimal('V', options)).points;
  }

  /** The extreme rays, in lexicographic order. */
  computeRays(options?: ToleranceOptions): Rational[][] {
    return toGeneratorLists(this.#minimal('V', options)).rays;
  }

  /** A basis of the lines that it contains. */
  computeLines(options?: ToleranceOptions): Rational[][] {
    return toGeneratorLists(this.#minimal('V', options)).lines;
  }

  /** Rows `[b, a1, ..., ad]` in lexicographic order; exact ones are coprime integers. The empty set has the one row -1 >= 0. */
  computeFacets(options?: ToleranceOptions): Rational[][] {
    return toInequalityLists(this.#minimal('H', options)).inequalities;
  }

  /** A basis of the equations that hold on all of it, as rows `[b, a1, ..., ad]`. */
  computeEquations(options?: ToleranceOptions): Rational[][] {
    return toInequalityLists(this.#minimal('H', options)).equations;
  }

  /** -1 for the empty set. */
  computeDimension(options?: ToleranceOptions): number {
    return finish(this.#methods(options).dimensionOf(this.#system));
  }

  /** The largest distance that the tolerance takes as zero on the way to the other representation; undefined if it changes nothing. */
  computeLargestMerge(options?: ToleranceOptions): Merge | undefined {
    const arithmetic = this.#methods(options);
    if (arithmetic.tolerance) finish(arithmetic.convert(this.#system));
    return arithmetic.merged;
  }

  /** For each vertex and then each ray, the facets on which it lies. All are places in this class's lists. */
  computeIncidence(options?: ToleranceOptions): number[][] {
    return this.#relations(options)
      .outputIncidence()
      .selectMembers(range(this.computeFacets(options).length))
      .toArrays();
  }

  /** For each vertex and then each ray, its neighbours in the same numbering. */
  computeAdjacency(options?: ToleranceOptions): number[][] {
    return finish(this.#relations(options).outputAdjacency()).toArrays();
  }

  /** For each facet, those with which it shares a ridge, be it at infinity. */
  computeFacetAdjacency(options?: ToleranceOptions): number[][] {
    const facets = range(this.computeFacets(options).length);
    return finish(this.#relations(options).inputAdjacency()).select(facets).selectMembers(facets).toArrays();
  }

  /** The steps of the double description method towards the other representation, each made when it is asked for. */
  computeIterations(
    options: IterationOptions & OrderOptions & ToleranceOptions = {},
  ): Generator<Iteration, void, void> {
    return iterationsOf(this.#system, this.#methods(options), options);
  }

  /** The group of affine symmetries, or the subgroup that is given. It needs exact numbers. */
  computeSymmetry(options: GroupOptions = {}): Symmetry {
    requireExact(this.#methods());
    return finish(findSymmetry(this.#system, statedGroup(this.#system, options)));
  }

  /** One row of the other representation for each orbit of the group, after the lines or equations. */
  computeOrbits(options: GroupOptions = {}): Orbit[] {
    requireExact(this.#methods());
    return orbitsOf(this.#system, options);
  }

  /** The exact volume, or the reason why it is zero or infinite. */
  computeVolume(options?: ToleranceOptions): Volume {
    return finish(computeVolume(this.#system, this.#methods(options)));
  }

  /** The centre of mass; of a flat set, within its own affine hull. An empty or unbounded set has none, and throws. */
  computeCentroid(options?: ToleranceOptions): Rational[] {
    return finish(computeCentroid(this.#system, this.#methods(options)));
  }

  /** The volume within its own affine hull. That of a point is 1. */
  computeRelativeVolume(options?: ToleranceOptions): Measure {
    return finish(computeRelativeVolume(this.#system, this.#methods(options)));
  }

  /** The measure of the boundary; of a flat set, within its own affine hull. */
  computeSurface(options?: ToleranceOptions): Measure {
    return finish(computeSurface(this.#system, this.#methods(options)));
  }

  /** The largest ball inside, or if `relative` within the affine hull. Its centre is in the relative interior. */
  computeChebyshevBall(options?: ToleranceOptions & { readonly relative?: boolean }): Ball {
    return finish(findChebyshevBall(this.#system, this.#methods(options), options?.relative));
  }

  /** The largest ellipsoid inside, in floating point. An empty or unbounded set has none, and throws. */
  computeEllipsoid(options?: ToleranceOptions): Ellipsoid {
    return finish(findEllipsoid(this.#system, this.#methods(options)));
  }

  /** Uniform points, in floating point. An empty or unbounded set has none, and throws. */
  computeSample(count: number, options: SampleOptions = {}): number[][] {
    if (count === Infinity)
      throw new InputError('the count must be finite; samplePoints gives a stream without end');
    return gather(samplesOf(this.#system, this.#methods(options), count, options));
  }

  /** Its point that is nearest to the given one. It never converts. The empty set has none, and throws. */
  computeNearestPoint(point: Entries, options?: ToleranceOptions): NearestPoint {
    const projector = new Projector(finish(prepareTarget(this.#system, this.#methods(options))));
    return nearestPointOf(projector, point, this.ambientDimension, 'the point');
  }

  /** Its integer points. An unbounded set throws. */
  computeLatticePoints(options?: ToleranceOptions): bigint[][] {
    return gather(latticePointsOf(this.#system, this.#methods(options)));
  }

  /** The number of those, without visiting each. */
  computeLatticePointCount(options?: ToleranceOptions): bigint {
    return finish(countLatticePoints(this.#system, this.#methods(options)));
  }

  /** The least and the greatest value of each coordinate. It never converts. The empty set has none, and throws. */
  computeRanges(options?: ToleranceOptions): CoordinateRange[] {
    return rangesOf(this.#system, variablesOf(this.#space()), this.#methods(options));
  }

  /** It visits every face. */
  computeInfo(options?: ToleranceOptions): PolyhedronInfo {
    return finish(describePolyhedron(this.#system, this.#methods(options)));
  }

  /** The proper faces from the facets down, or those of one dimension. The empty set has none, and throws. */
  computeFaces(options: FaceOptions = {}): Face[] {
    return gather(facesOf(this.#system, this.#methods(options), options));
  }

  /**
   * Simplices on the vertices that make up a polytope. Each lists its corners, as places among the stored points, or for
   * inequalities in `computeVertices`. An empty or unbounded set throws.
   */
  computeTriangulation(options?: ToleranceOptions): number[][] {
    return gather(simplicesOf(triangulate(this.#system, this.#methods(options)), options));
  }

  /** As `computeTriangulation`, with inner points too, and with no point inside the sphere of any simplex. */
  computeDelaunay(options?: ToleranceOptions): number[][] {
    return gather(simplicesOf(listDelaunay(this.#system, this.#methods(options)), options));
  }

  /** The Voronoi cell of each stored point, or for inequalities of each vertex. */
  computeVoronoi(options: VoronoiOptions = {}): VoronoiCell[] {
    return gather(Polyhedron.cellsOf(this, this.#methods(options), options));
  }

  /** The minimal system in normal form, so that equal sets give equal text. */
  computeCanonical(representation: 'H' | 'V' = 'H', options?: ToleranceOptions): Polyhedron {
    if (representation !== 'H' && representation !== 'V')
      throw new InputError("the representation must be 'H' or 'V'");
    const system = this.#minimal(representation, options);
    return new Polyhedron(system, this.#methods(options).tolerance, { variables: this.variables });
  }

  /** The image on the given coordinates, in their order. A string is a variable's name, and a number counts from 1. */
  computeProjection(coordinates: readonly (number | string)[], options?: ToleranceOptions): Polyhedron {
    const { columns, variables } = chooseCoordinates(coordinates, this.#space());
    return this.#derive(options, (methods) => project(this.#system, columns, methods), variables);
  }

  /** The image under an affine map, given as one row `[t, m1, ..., md]` for each new coordinate t + m1 x1 + ... + md xd. */
  computeImage(map: readonly Entries[], options?: ToleranceOptions): Polyhedron {
    return this.#derive(options, (methods) => imageOf(this.#system, toRationalRows(map, 'the map'), methods));
  }

  /** The points that the map, given as for `computeImage`, sends into this polyhedron. */
  computePreimage(map: readonly Entries[], options?: ToleranceOptions): Polyhedron {
    return this.#derive(options, (methods) =>
      preimageOf(this.#system, toRationalRows(map, 'the map'), methods),
    );
  }

  /** The y with x . y <= 1 for every x in this polyhedron. */
  computePolar(options?: ToleranceOptions): Polyhedron {
    return this.#derive(options, (methods) => polarOf(this.#system, methods), this.variables);
  }

  /** The points that lie in both polyhedra. */
  computeIntersection(other: Polyhedron, options?: ToleranceOptions): Polyhedron {
    return this.#combine(intersect, other, options);
  }

  /** All sums of a point of this polyhedron and a point of the other. */
  computeMinkowskiSum(other: Polyhedron, options?: ToleranceOptions): Polyhedron {
    return this.#combine(minkowskiSum, other, options);
  }

  /** The Pontryagin difference: the x for which x + `other` lies inside this polyhedron. */
  computeDifference(other: Polyhedron, options?: ToleranceOptions): Polyhedron {
    return this.#combine(pontryaginDifference, other, options);
  }

  /** A point of `other` that is not in this polyhedron, if there is one. It converts if only this one is stored as generators. */
  computePointOutside(other: Polyhedron, options?: ToleranceOptions): Rational[] | undefined {
    return finish(findPointOutside(this.#system, Polyhedron.systemOf(other), this.#methods(options, other)));
  }

  /** A picture, for two or three dimensions. With `delaunay` or `voronoi` it shows those diagrams, in the plane. */
  computeDrawing(
    options: {
      readonly format?: 'svg' | 'off';
      readonly title?: string;
      readonly delaunay?: boolean;
      readonly voronoi?: boolean;
    } & VoronoiOptions = {},
  ): string {
    const { format = 'svg', title, delaunay, voronoi } = options;
    if (format !== 'svg' && format !== 'off') throw new InputError("the format must be 'svg' or 'off'");
    if (delaunay || voronoi) {
      if (format === 'off') throw new InputError('a diagram can be drawn only as svg');
      const within = options.within && Polyhedron.systemOf(options.within);
      const steps = buildDiagram(this.#system, { delaunay, voronoi, within }, this.#methods(options));
      return diagramText(finish(steps), title);
    }
    const mesh = finish(buildMesh(this.#system, this.#methods(options)));
    return format === 'svg' ? svgText(mesh, title) : offText(mesh);
  }

  /** Whether it has no point. It never converts. */
  isEmpty(options?: ToleranceOptions): boolean {
    return finish(this.#methods(options).isEmpty(this.#system));
  }

  /** Whether a point, or all of another polyhedron, lies in this one. For the latter see `computePointOutside`. */
  contains(other: Entries | Polyhedron, options?: ToleranceOptions): boolean {
    if (other instanceof Polyhedron) return this.computePointOutside(other, options) === undefined;
    const point = new RowTable(this.ambientDimension + 1);
    point.appendRationals([new Rational(1n), ...toRationals(other, this.ambientDimension, 'the point')]);
    return finish(this.#methods(options).findOutsider(this.#system, point)) < 0;
  }

  /** Whether the sets are equal. It takes a linear program a row, and converts if only one of them is stored as generators. */
  equals(other: Polyhedron, options?: ToleranceOptions): boolean {
    requireSameSpace(this.#system, Polyhedron.systemOf(other));
    if (this.#methods(options, other).tolerance)
      return this.contains(other, options) && other.contains(this, options);
    const representation = this.representation === other.representation ? this.representation : 'H';
    return (
      systemText(this.#minimal(representation, options)) ===
      systemText(other.#minimal(representation, options))
    );
  }

  /** The same set from as few of the stored rows as define it. It takes a linear program a row. */
  removeRedundancy(options?: ToleranceOptions): Polyhedron {
    return this.#derive(options, (methods) => methods.removeRedundancy(this.#system), this.variables);
  }

  /**
   * Maximizes c0 + c1 x1 + ... + cd xd, given `[c0, c1, ..., cd]`. Multipliers name the stored rows, as `toCdd` orders
   * them. For generators they name the facets and then the equations, so reading them converts.
   */
  maximize(objective: Entries, options?: ToleranceOptions): Solution {
    return this.#solve('maximize', objective, options);
  }

  /** As `maximize`. */
  minimize(objective: Entries, options?: ToleranceOptions): Solution {
    return this.#solve('minimize', objective, options);
  }

  #methods(options?: ToleranceOptions, other: Polyhedron = this): Arithmetic {
    return arithmeticWithin(toleranceIn(options) ?? Math.max(this.#tolerance ?? 0, other.#tolerance ?? 0), {
      workers: hostWorkers(),
      warn: warnerOf(options),
    });
  }

  #space(): Space {
    return { width: this.ambientDimension + 1, variables: this.variables };
  }

  #derive(
    options: ToleranceOptions | undefined,
    make: (methods: Methods) => Work<System>,
    variables?: readonly string[],
    other?: Polyhedron,
  ): Polyhedron {
    const methods = this.#methods(options, other);
    return new Polyhedron(finish(make(methods)), methods.tolerance, { variables });
  }

  #combine(operation: typeof intersect, other: Polyhedron, options?: ToleranceOptions): Polyhedron {
    const second = Polyhedron.systemOf(other);
    // Coordinates are matched by place, so names that disagree would mislead.
    const agrees = other.variables?.every((name, place) => name === this.variables?.[place]) ?? true;
    const variables = agrees ? this.variables : undefined;
    return this.#derive(options, (methods) => operation(this.#system, second, methods), variables, other);
  }

  #minimal(representation: Representation, options?: ToleranceOptions): System {
    const methods = this.#methods(options);
    const key = `${representation} ${methods.tolerance}`;
    const system = this.#canonical.get(key) ?? finish(methods.canonical(this.#system, representation));
    this.#canonical.set(key, system);
    return system;
  }

  /** The minimal inequalities with the facets first, so that a row's number is its place in `computeFacets`. */
  #facetsFirst(options?: ToleranceOptions): System {
    return toSystem('H', toInequalityLists(this.#minimal('H', options)));
  }

  #relations(options?: ToleranceOptions): Relations {
    const input = this.#facetsFirst(options);
    const generators = systemOf('V', input.rows.width, splitRows(this.#minimal('V', options)).ordinary);
    const byRow = finish(this.#methods(options).incidence(input, generators));
    if (typeof byRow === 'string') throw new CddError(`the two representations disagree: ${byRow}`);
    return new Relations(input, byRow, range(generators.rows.count));
  }

  #solve(sense: Sense, entries: Entries, options?: ToleranceOptions): Solution {
    const objective = {
      sense,
      coefficients: toRationals(entries, this.ambientDimension + 1, 'the objective'),
    };
    const methods = this.#methods(options);
    const solveOver = (system: System): Solution => finish(methods.solve(system, [objective]))[0];
    if (this.representation === 'H') return solveOver(this.#system);
    const extreme = extremeGenerator(this.#system, objective, methods.tolerance);
    if (extreme.status === 'unbounded') return extreme;
    const solveDual = (): Solution => solveOver(this.#facetsFirst(options));
    let dual: Solution | undefined;
    return {
      ...extreme,
      get multipliers() {
        dual ??= solveDual();
        return dual.status === 'unbounded' ? [] : dual.multipliers;
      },
    };
  }
}
