import { Echelon } from '../../algebra/linear/echelon.js';
import { compareLexically, isZero, negate, unitVector } from '../../algebra/linear/vectors.js';
import { storedRows, withLinearity } from '../../algebra/sparse-system.js';
import { type Representation, type System, systemOf, withApex } from '../../algebra/system.js';
import { convertWhole } from '../../conversion/convert.js';
import { findHiddenLinearities } from '../../conversion/hidden-equations.js';
import { removeRedundancy, subsystem } from '../../lp/redundancy/listing.js';
import { findFacetRows } from '../../lp/redundancy/model-listing.js';
import { isEmpty } from '../../lp/solve.js';
import { modelOf } from '../../lp/sparse/choice.js';
import { type Work, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { Workers } from '../../runtime/workers.js';
import { findDominated } from '../relations/dominance.js';

export function emptySystem(representation: Representation, width: number): System {
  return systemOf(representation, width, representation === 'H' ? [negate(unitVector(width, 0))] : []);
}

/** Points first and by their coordinates; anything else as it stands. */
function compareGenerators(first: bigint[], second: bigint[]): number {
  if (first[0] === 0n || second[0] === 0n)
    return Number(first[0] === 0n) - Number(second[0] === 0n) || compareLexically(first, second);
  return compareLexically(
    first.map((entry) => entry * second[0]),
    second.map((entry) => entry * first[0]),
  );
}

/** The linearities in echelon form, and the other rows primitive, reduced by them and sorted. */
export function normalForm(system: System): System {
  const { representation, linearity } = system;
  const rows = storedRows(withApex(system));
  const ordinary = range(rows.count).filter((id) => !linearity.has(id));
  // A consistent equation never has its pivot on the constant term.
  const echelon = Echelon.of(
    rows.width,
    [...linearity].map((id) => rows.sparse(id)),
  );
  const isTrivial = (row: bigint[]): boolean => isZero(representation === 'H' ? row.slice(1) : row);
  const reduced = ordinary.map((id) => echelon.reduce(rows.sparse(id))).filter((row) => !isTrivial(row));
  return systemOf(
    representation,
    rows.width,
    reduced.sort(representation === 'H' ? compareLexically : compareGenerators),
    echelon.rows,
  );
}

/** A row that holds every ray is a linearity, and one whose rays all lie on another is redundant. */
function* minimalByConversion(system: System): Work<System | undefined> {
  const byRow = (yield* convertWhole(system, { wantsIncidence: true })).incidence?.byRow;
  // In a cone of one ray, the row that bounds it holds no ray.
  if (!byRow || byRow.universe < 2) return undefined;
  const dominated = new Set((yield* findDominated(byRow)).map(({ row }) => row));
  const rows = range(system.rows.count);
  const linearity = new Set(rows.filter((row) => byRow.size(row) === byRow.universe));
  const kept = rows.filter((row) => !dominated.has(row));
  return normalForm(subsystem({ ...system, linearity }, kept));
}

/** The minimal system of the polyhedron in the given representation. Equal sets give equal rows. */
export function* canonicalForm(
  system: System,
  representation: Representation,
  workers?: Workers,
): Work<System> {
  const { width, count } = storedRows(system);
  if (isEmpty(system)) return emptySystem(representation, width);
  if (system.representation !== representation)
    return normalForm((yield* convertWhole(system, { workers })).system);
  const converts =
    width <= THRESHOLDS.widestToMinimizeByConversion && count >= THRESHOLDS.fewestToMinimizeByConversion;
  const minimal = converts ? yield* minimalByConversion(system) : undefined;
  if (minimal) return minimal;
  const flat = withLinearity(
    system,
    new Set([...system.linearity, ...(yield* findHiddenLinearities(system))]),
  );
  const model = modelOf(flat);
  // The normal form of a model is dense, so it comes last.
  return model
    ? normalForm(subsystem(flat, [...flat.linearity, ...(yield* findFacetRows(model))]))
    : yield* removeRedundancy(normalForm(flat));
}
