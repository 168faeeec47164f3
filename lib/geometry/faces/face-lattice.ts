import { type Vector, unitVector } from '../../algebra/linear/vectors.js';
import { lcm } from '../../algebra/numbers/integers.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { SetFamily } from '../../algebra/sets/set-family.js';
import { type System, withApex } from '../../algebra/system.js';
import { type Work, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { Workers } from '../../runtime/workers.js';
import type { Methods } from '../methods.js';
import { coneDimension } from '../relations/adjacency.js';
import { findDominated } from '../relations/dominance.js';
import { DenseLevels } from './dense-levels.js';
import type { Face, FaceLevels, Skeleton } from './faces.js';
import { SparseLevels } from './sparse-levels.js';
import { SparseSides } from './sparse-sides.js';

/** Of a generator that is a point. */
export function coordinatesOf([scale, ...entries]: Vector): Rational[] {
  return entries.map((entry) => new Rational(entry, scale));
}

const LONGEST_COMMON = 2n ** 64n;

/** A short common denominator of the vertices, if they have one. */
export function commonDenominator(vertices: readonly Vector[]): bigint | undefined {
  let common = 1n;
  for (const [scale] of vertices) if ((common = lcm(common, scale)) > LONGEST_COMMON) return undefined;
  return common;
}

/** The faces of a polyhedron that is not empty, with its lines factored out. Those at infinity are among them. */
export class FaceLattice implements Skeleton {
  readonly whole: Face;
  /** Of the polyhedron without its lines. */
  readonly dimension: number;
  private sides?: SparseSides;

  /** @param byGenerator for each vertex or extreme ray, the facets on which it lies */
  constructor(
    readonly generators: readonly Vector[],
    readonly facets: readonly Vector[],
    readonly lineCount: number,
    readonly byGenerator: SetFamily,
    private readonly workers?: Workers,
  ) {
    this.whole = range(generators.length);
    this.dimension = coneDimension(byGenerator) - 1;
  }

  levels(wantsPyramids: boolean): FaceLevels {
    const { count, universe } = this.byGenerator;
    return new (
      count * universe <= THRESHOLDS.mostIncidenceBits && universe <= THRESHOLDS.mostFacetsAsBits
        ? DenseLevels
        : SparseLevels
    )(this, wantsPyramids, this.workers);
  }

  isPoint(generator: number): boolean {
    return this.generators[generator][0] > 0n;
  }

  isBounded(): boolean {
    return this.lineCount === 0 && this.generators.every(([scale]) => scale > 0n);
  }

  hasPoint(face: Face): boolean {
    return face.some((generator) => this.isPoint(generator));
  }

  /** The facets of a face of the given dimension. */
  facetsOf(face: Face, dimension: number): Face[] {
    if (face.length === dimension + 1) return face.map((_, omitted) => face.toSpliced(omitted, 1));
    return (this.sides ??= new SparseSides(this.byGenerator))
      .sidesOf(face, dimension)
      .map((side) => side.face);
  }
}

/** The rows that neither hold every ray nor are dominated. */
function* irredundantRows(byRow: SetFamily): Work<number[]> {
  const proper = range(byRow.count).filter((row) => byRow.size(row) < byRow.universe);
  // In a cone of one ray, the rows that miss it are all alike, and hold nothing.
  if (byRow.universe === 1) return proper.slice(0, 1);
  const dominated = new Set((yield* findDominated(byRow)).map(({ row }) => row));
  return proper.filter((row) => !dominated.has(row));
}

/** Undefined for the empty set. */
export function* findFaceLattice(system: System, methods: Methods): Work<FaceLattice | undefined> {
  const { width } = system.rows;
  let { rows } = withApex(system);
  if (system.representation === 'H') {
    // With 1 >= 0 written out no system is a cone, so the apex is listed like any vertex.
    rows = RowTable.of(width, [unitVector(width, 0)]);
    rows.appendAll(system.rows);
  }
  const shift = Number(system.representation === 'H');
  const linearity = new Set([...system.linearity].map((row) => row + shift));
  const result = yield* methods.convert({ ...system, rows, linearity }, { wantsIncidence: true });
  if (result.isEmpty || !result.incidence) return undefined;
  const { byRow } = result.incidence;
  const kept = yield* irredundantRows(byRow);
  const given = kept.map((row) => rows.integers(row));
  const found = result.system.rows.toIntegerRows().slice(result.linearityCount);
  const byGiven = byRow.select(kept);
  if (system.representation === 'H')
    return new FaceLattice(found, given, result.linearityCount, byGiven.transpose(), methods.workers);
  const lineCount = width - result.linearityCount - coneDimension(byGiven);
  return new FaceLattice(given, found, lineCount, byGiven, methods.workers);
}
