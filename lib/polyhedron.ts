import {
  type Generators,
  type Inequalities,
  type Numeric,
  toGeneratorLists,
  toInequalityLists,
  toRationals,
  toSystem,
} from './descriptions.js';
import { buildMesh } from './drawing/mesh.js';
import { offText } from './drawing/off.js';
import { svgText } from './drawing/svg.js';
import { CddError, InputError } from './errors.js';
import { systemText } from './format/matrix-text.js';
import { parseProblem } from './format/problem.js';
import { canonicalForm } from './geometry/canonical.js';
import { intersect, minkowskiSum, requireSameSpace } from './geometry/combinations.js';
import { type PolyhedronInfo, describePolyhedron } from './geometry/info.js';
import { type Volume, computeVolume } from './geometry/volume.js';
import { Basis } from './linalg/basis.js';
import { dot } from './linalg/vectors.js';
import { isEmpty } from './lp/emptiness.js';
import { LinearProgram, type Sense, type Solution, orderedInequalities } from './lp/linear-program.js';
import { Rational, overCommonDenominator } from './numbers/rational.js';
import { RowTable } from './numbers/row-table.js';
import { project } from './projection/project.js';
import { ExternalChecker } from './redundancy/external.js';
import { removeRedundancy } from './redundancy/listing.js';
import { measureIncidence } from './relations/partner.js';
import { Relations } from './relations/relations.js';
import { finish, range } from './steps.js';
import { type Representation, type System, splitRows, systemOf, withApex } from './system.js';

function asList<Description>(
  given: Description | readonly (readonly Numeric[])[],
  name: string,
): Description {
  return (Array.isArray(given) ? { [name]: given } : given) as Description;
}

/**
 * An immutable convex polyhedron, in exact arithmetic. Properties are free. A method whose name starts with
 * `compute` may convert between inequalities and generators, which can take exponential time; the two minimal
 * representations are kept once they are known.
 *
 * @example
 * const triangle = Polyhedron.fromInequalities([[0, 1, 0], [0, 0, 1], [1, -2, -3]]);
 * triangle.computeVertices().join('; '); // '0,0; 0,1/3; 1/2,0'
 */
export class Polyhedron {
  readonly #system: System;
  readonly #canonical: Partial<Record<Representation, System>> = {};

  private constructor(system: System) {
    this.#system = system;
    Object.freeze(this);
  }

  /** An array stands for `{ inequalities }`. */
  static fromInequalities(description: Inequalities | readonly (readonly Numeric[])[]): Polyhedron {
    return new Polyhedron(toSystem('H', asList<Inequalities>(description, 'inequalities')));
  }

  /** An array stands for `{ points }`. */
  static fromGenerators(description: Generators | readonly (readonly Numeric[])[]): Polyhedron {
    return new Polyhedron(toSystem('V', asList<Generators>(description, 'points')));
  }

  /** Reads a cdd file's text. Decimals are taken exactly, and of the options only `hull` matters. Errors mention `name`. */
  static fromCdd(text: string, name = 'text'): Polyhedron {
    if (typeof text !== 'string') throw new InputError('cdd text must be a string');
    return new Polyhedron(parseProblem(text, name).system);
  }

  /** @internal */
  static ofSystem(system: System): Polyhedron {
    return new Polyhedron(system);
  }

  /** @internal */
  static systemOf(polyhedron: Polyhedron): System {
    if (!(polyhedron instanceof Polyhedron)) throw new InputError('expected a Polyhedron');
    return polyhedron.#system;
  }

  /** How it is stored: as inequalities (`H`) or as generators (`V`). */
  get representation(): 'H' | 'V' {
    return this.#system.representation;
  }

  get ambientDimension(): number {
    return this.#system.rows.width - 1;
  }

  /** The stored rows as cdd text. */
  toCdd(): string {
    return systemText(this.#system);
  }

  /** The stored rows, in the form that the factories take. */
  toLists(): Required<Inequalities<Rational>> | Required<Generators<Rational>> {
    return this.representation === 'H' ? toInequalityLists(this.#system) : toGeneratorLists(this.#system);
  }

  /** In lexicographic order. With lines, one point of each minimal face. */
  computeVertices(): Rational[][] {
    return toGeneratorLists(this.#minimal('V')).points;
  }

  computeRays(): Rational[][] {
    return toGeneratorLists(this.#minimal('V')).rays;
  }

  computeLines(): Rational[][] {
    return toGeneratorLists(this.#minimal('V')).lines;
  }

  /** Rows `[b, a1, ..., ad]` of coprime integers, in lexicographic order. The empty set has the one row -1 >= 0. */
  computeFacets(): Rational[][] {
    return toInequalityLists(this.#minimal('H')).inequalities;
  }

  computeEquations(): Rational[][] {
    return toInequalityLists(this.#minimal('H')).equations;
  }

  /** -1 for the empty set. */
  computeDimension(): number {
    const { rows } = withApex(this.#system);
    if (this.representation === 'V') return Basis.spanning(rows.width, rows.toIntegerRows()).rank - 1;
    return this.isEmpty() ? -1 : this.ambientDimension - this.#minimal('H').linearity.size;
  }

  /** For each vertex and then each ray, the facets on which it lies. All are places in this class's lists. */
  computeIncidence(): number[][] {
    const facetCount = this.computeFacets().length;
    return this.#relations().outputIncidence().selectMembers(range(facetCount)).toArrays();
  }

  /** For each vertex and then each ray, its neighbours in the same numbering. */
  computeAdjacency(): number[][] {
    return finish(this.#relations().outputAdjacency()).toArrays();
  }

  /** For each facet, those with which it shares a ridge, be it at infinity. */
  computeFacetAdjacency(): number[][] {
    const facets = range(this.computeFacets().length);
    return finish(this.#relations().inputAdjacency()).select(facets).selectMembers(facets).toArrays();
  }

  computeVolume(): Volume {
    return finish(computeVolume(this.#system));
  }

  /** It visits every face. */
  computeInfo(): PolyhedronInfo {
    return finish(describePolyhedron(this.#system));
  }

  /** The minimal system in normal form, so that equal sets give equal text. */
  computeCanonical(representation: 'H' | 'V' = 'H'): Polyhedron {
    if (representation !== 'H' && representation !== 'V')
      throw new InputError("the representation must be 'H' or 'V'");
    return new Polyhedron(this.#minimal(representation));
  }

  /** The image on the given coordinates, in their order. They count from 1, like their places in an inequality. */
  computeProjection(coordinates: readonly number[]): Polyhedron {
    return new Polyhedron(finish(project(this.#system, coordinates)));
  }

  computeIntersection(other: Polyhedron): Polyhedron {
    return new Polyhedron(finish(intersect(this.#system, Polyhedron.systemOf(other))));
  }

  computeMinkowskiSum(other: Polyhedron): Polyhedron {
    return new Polyhedron(finish(minkowskiSum(this.#system, Polyhedron.systemOf(other))));
  }

  /** A picture, for two or three dimensions. */
  computeDrawing({
    format = 'svg',
    title,
  }: { readonly format?: 'svg' | 'off'; readonly title?: string } = {}): string {
    if (format !== 'svg' && format !== 'off') throw new InputError("the format must be 'svg' or 'off'");
    const mesh = finish(buildMesh(this.#system));
    return format === 'svg' ? svgText(mesh, title) : offText(mesh);
  }

  /** It takes at most one linear program. */
  isEmpty(): boolean {
    return isEmpty(this.#system);
  }

  /** It takes at most one linear program. */
  contains(point: readonly Numeric[]): boolean {
    const { integers } = overCommonDenominator([
      new Rational(1n),
      ...toRationals(point, this.ambientDimension, 'the point'),
    ]);
    if (this.representation === 'H') {
      const { ordinary, linear } = splitRows(this.#system);
      return (
        ordinary.every((row) => dot(row, integers) >= 0n) && linear.every((row) => dot(row, integers) === 0n)
      );
    }
    const checker = new ExternalChecker(this.#system);
    try {
      return (
        checker.check({
          rows: RowTable.of(integers.length, [integers]),
          firstRow: 1,
          rowStep: 1,
          linearity: new Set(),
        }).essentialCount === 0
      );
    } finally {
      checker.dispose();
    }
  }

  /** Whether the sets are equal. It takes a linear program a row, and converts if only one of them is stored as generators. */
  equals(other: Polyhedron): boolean {
    requireSameSpace(this.#system, Polyhedron.systemOf(other));
    const representation = this.representation === other.representation ? this.representation : 'H';
    return systemText(this.#minimal(representation)) === systemText(other.#minimal(representation));
  }

  /** The same set from as few of the stored rows as define it. It takes a linear program a row. */
  removeRedundancy(): Polyhedron {
    return new Polyhedron(finish(removeRedundancy(this.#system)));
  }

  /**
   * Maximizes c0 + c1 x1 + ... + cd xd, given `[c0, c1, ..., cd]`. Multipliers name the stored rows, as
   * `toCdd` orders them; generators are converted first, and then they name the facets and then equations.
   */
  maximize(objective: readonly Numeric[]): Solution {
    return this.#solve('maximize', objective);
  }

  /** As `maximize`. */
  minimize(objective: readonly Numeric[]): Solution {
    return this.#solve('minimize', objective);
  }

  #minimal(representation: Representation): System {
    return (this.#canonical[representation] ??= finish(canonicalForm(this.#system, representation)));
  }

  /** The minimal inequalities with the facets first, so that a row's number is its place in `computeFacets`. */
  #facetsFirst(): System {
    return toSystem('H', toInequalityLists(this.#minimal('H')));
  }

  #relations(): Relations {
    const input = this.#facetsFirst();
    const generators = systemOf('V', input.rows.width, splitRows(this.#minimal('V')).ordinary);
    const byRow = finish(measureIncidence(input, generators));
    if (typeof byRow === 'string') throw new CddError(`the two representations disagree: ${byRow}`);
    return new Relations(input, byRow, range(generators.rows.count));
  }

  #solve(sense: Sense, objective: readonly Numeric[]): Solution {
    const coefficients = toRationals(objective, this.ambientDimension + 1, 'the objective');
    const program = new LinearProgram(
      orderedInequalities(this.representation === 'H' ? this.#system : this.#facetsFirst()),
    );
    program.setObjective({ sense, coefficients });
    return finish(program.solve());
  }
}
