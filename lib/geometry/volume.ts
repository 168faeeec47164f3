import { abs } from '../numbers/integers.js';
import { Rational } from '../numbers/rational.js';
import { PAUSE, type Work } from '../steps.js';
import type { System } from '../system.js';
import { type Face, type FaceLattice, coordinatesOf, findFaceLattice } from './face-lattice.js';
import { EXACT, type Methods } from './methods.js';

/** The volume in the whole space. A flat set has volume zero even if it is unbounded. */
export type Volume =
  | { readonly kind: 'finite'; readonly value: Rational }
  | { readonly kind: 'zero'; readonly value: Rational; readonly dimension: number }
  | { readonly kind: 'infinite' };

/** A face's directions in echelon form, and the volume of its shadow on their pivot coordinates. */
interface Measure {
  readonly directions: readonly { readonly pivot: number; readonly entries: readonly Rational[] }[];
  readonly shadow: Rational;
}

const [ZERO, ONE] = [new Rational(0n), new Rational(1n)];

/**
 * A face is the union of the pyramids from one of its vertices over the facets that miss it. A facet's pivots are
 * the face's less one, and along that coordinate the pyramid's height is what is left of the apex after
 * elimination; so all shadows add up without a square root. Each face is measured once.
 */
class Pyramids {
  private readonly points: Rational[][];
  private readonly known = new Map<string, Measure>();

  constructor(private readonly lattice: FaceLattice) {
    this.points = lattice.generators.map(coordinatesOf);
  }

  *measure(face: Face, dimension: number): Work<Measure> {
    if (dimension === 0) return { directions: [], shadow: ONE };
    const known = this.known.get(face.join());
    if (known) return known;
    let sum = ZERO;
    let directions: Measure['directions'] | undefined;
    for (const facet of this.lattice.facetsOf(face, dimension).filter(([first]) => first !== face[0])) {
      const base = yield* this.measure(facet, dimension - 1);
      const rise = base.directions.reduce(
        (rest, { pivot, entries }) =>
          rest.map((entry, j) =>
            entries[j].numerator === 0n ? entry : entry.subtract(rest[pivot].multiply(entries[j])),
          ),
        this.points[face[0]].map((entry, j) => entry.subtract(this.points[facet[0]][j])),
      );
      const pivot = rise.findIndex(({ numerator }) => numerator !== 0n);
      sum = sum.add(base.shadow.multiply(new Rational(abs(rise[pivot].numerator), rise[pivot].denominator)));
      directions ??= [
        ...base.directions,
        { pivot, entries: rise.map((entry) => entry.divide(rise[pivot])) },
      ].sort((a, b) => a.pivot - b.pivot);
    }
    const measure = { directions: directions ?? [], shadow: sum.divide(new Rational(BigInt(dimension))) };
    this.known.set(face.join(), measure);
    yield PAUSE;
    return measure;
  }
}

export function* computeVolume(system: System, methods: Methods = EXACT, _isRounded = false): Work<Volume> {
  const lattice = yield* findFaceLattice(system, methods);
  const dimension = lattice ? lattice.dimension + lattice.lineCount : -1;
  if (!lattice || dimension < system.rows.width - 1) return { kind: 'zero', value: ZERO, dimension };
  if (!lattice.isBounded()) return { kind: 'infinite' };
  return { kind: 'finite', value: (yield* new Pyramids(lattice).measure(lattice.whole, dimension)).shadow };
}

export function* computeCentroid(_s: System, _m: Methods, _r = false): Work<Rational[]> {
  return [];
}
