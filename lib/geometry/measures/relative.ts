// Measures of fewer dimensions than the space has.
import { determinantSize, toTwinRow } from '../../algebra/linear/determinant.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import { quotient } from '../../algebra/numbers/integers.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { exactRoot, roundedRoot } from '../../algebra/numbers/roots.js';
import { fractionOfDouble } from '../../algebra/numbers/split-number.js';
import { SetFamily } from '../../algebra/sets/set-family.js';
import type { System } from '../../algebra/system.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import type { Workers } from '../../runtime/workers.js';
import { FaceLattice, findFaceLattice } from '../faces/face-lattice.js';
import type { Face } from '../faces/faces.js';
import { SparseSides } from '../faces/sparse-sides.js';
import type { Methods } from '../methods.js';
import { Descent } from './descent.js';
import { ExactMasses, ROUNDED_MASSES } from './masses.js';
import { type Shadow, shadowOfPlane, shadowOfPoints } from './shadow.js';

/** A length, an area or the like. Where a root is involved the value is not exact, and has about 14 digits. */
export type Measure =
  | { readonly kind: 'finite'; readonly value: Rational; readonly isExact: boolean }
  | { readonly kind: 'infinite' }
  | { readonly kind: 'empty' };

/** Doubles lose digits below this, and overflow soon after its inverse. */
const LEAST_TERM = 1e-280;

type Outline = Pick<FaceLattice, 'facets' | 'byGenerator'>;

/** A sum of measures of one dimension. */
class MeasureSum {
  private readonly exact: Rational[] = [];
  /** With Neumaier's correction, since there may be millions of terms. */
  private rounded = 0;
  private correction = 0;
  private isExact = true;

  constructor(
    private readonly dimension: number,
    private readonly isRounded: boolean,
    private readonly workers?: Workers,
  ) {}

  /** @param outlineOf is asked only for a polytope that is no simplex */
  *add(points: readonly Vector[], shadow: Shadow, outlineOf: () => Outline): Work<void> {
    const { square } = shadow;
    const stretch = this.isRounded || !this.isExact ? undefined : exactRoot(...square);
    this.isExact &&= stretch !== undefined;
    const corners = points.map((point) => shadow.columns.map((j) => point[j]));
    const outline = corners.length > this.dimension + 1 ? outlineOf() : undefined;
    // The descent is quickest in full dimension, where it measures simple corners by their normals.
    const lattice =
      outline &&
      new FaceLattice(
        corners,
        outline.facets.map((row) => shadow.restrict(row)),
        0,
        outline.byGenerator,
        this.workers,
      );
    const columns = range(this.dimension + 1);
    const size = lattice ? 0n : determinantSize(corners.map(toTwinRow));
    const scale = lattice ? 1n : corners.reduce((product, [own]) => product * own, 1n);
    if (!stretch) {
      const mass = lattice && (yield* new Descent(lattice, columns, ROUNDED_MASSES, false).measure());
      const amount = mass ? ROUNDED_MASSES.amountOf(mass)?.toNumber() : quotient(size, scale);
      const term = (amount ?? NaN) * Math.sqrt(quotient(...square));
      if (amount && amount > LEAST_TERM && term < 1 / LEAST_TERM) return this.addRounded(term);
    }
    const masses = new ExactMasses();
    const amount = lattice
      ? masses.amountOf(yield* new Descent(lattice, columns, masses, false).measure())
      : new Rational(size, scale);
    const { numerator, denominator } = amount;
    this.exact.push(
      stretch?.multiply(amount) ?? roundedRoot(numerator ** 2n * square[0], denominator ** 2n * square[1]),
    );
  }

  total(): Measure {
    const factorial = range(this.dimension).reduce((product, k) => product * BigInt(k + 1), 1n);
    const rounded = new Rational(...fractionOfDouble(this.rounded + this.correction));
    const sum = this.exact.reduce((total, term) => total.add(term), rounded);
    return { kind: 'finite', value: sum.divide(new Rational(factorial)), isExact: this.isExact };
  }

  private addRounded(term: number): void {
    const sum = this.rounded + term;
    this.correction += Math.max(this.rounded, term) - sum + Math.min(this.rounded, term);
    this.rounded = sum;
  }
}

/** A facet as a polytope of its own, whose rows are those of the facets beside it. */
function outlineOfFacet(lattice: FaceLattice, facet: Face, sides: SparseSides): Outline {
  const ridges = sides.sidesOf(facet, lattice.dimension - 1);
  const places = new Map(facet.map((generator, place) => [generator, place]));
  const byRidge = SetFamily.of(
    facet.length,
    ridges.map(({ face }) => face.map((generator) => places.get(generator) ?? -1)),
  );
  return { facets: ridges.map((ridge) => lattice.facets[ridge.facet]), byGenerator: byRidge.transpose() };
}

/** @internal The volume within the affine hull. That of a point is 1. */
export function* computeRelativeVolume(system: System, methods: Methods, isRounded = false): Work<Measure> {
  const lattice = yield* findFaceLattice(system, methods);
  if (!lattice) return { kind: 'empty' };
  if (!lattice.isBounded()) return { kind: 'infinite' };
  const { generators, dimension } = lattice;
  const sum = new MeasureSum(dimension, isRounded, methods.workers);
  yield* sum.add(
    generators,
    shadowOfPoints(generators, dimension, methods.tolerance !== undefined),
    () => lattice,
  );
  return sum.total();
}

/** @internal The measure of the boundary within the affine hull. */
export function* computeSurface(system: System, methods: Methods, isRounded = false): Work<Measure> {
  const lattice = yield* findFaceLattice(system, methods);
  if (!lattice) return { kind: 'empty' };
  const { generators, dimension, byGenerator } = lattice;
  const sum = new MeasureSum(Math.max(0, dimension - 1), isRounded);
  const byFacet = byGenerator.transpose();
  const sides = new SparseSides(byGenerator);
  for (let facet = 0; facet < byFacet.count; facet++) {
    const face = [...byFacet.at(facet)];
    if (!lattice.hasPoint(face)) continue;
    if (lattice.lineCount > 0 || !face.every((generator) => lattice.isPoint(generator)))
      return { kind: 'infinite' };
    const points = face.map((generator) => generators[generator]);
    const shadow =
      dimension + 1 === generators[0].length
        ? shadowOfPlane(lattice.facets[facet])
        : shadowOfPoints(points, dimension - 1, methods.tolerance !== undefined);
    yield* sum.add(points, shadow, () => outlineOfFacet(lattice, face, sides));
    if (facet % 64 === 0) yield PAUSE;
  }
  return sum.total();
}
