// A list of orbits, whose rows are already known to be valid and extreme. The group is the solver's own, since finding it
// is no plain task, but each generator of it has been checked exactly.
import { dot, isZero } from '../../algebra/linear/vectors.js';
import type { System } from '../../algebra/system.js';
import { CanonicalImage } from '../../conversion/symmetry/canonical-image.js';
import type { RowSet } from '../../conversion/symmetry/permutations.js';
import type { SymmetricCone } from '../../conversion/symmetry/symmetric-cone.js';
import { counted } from '../../runtime/errors.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';

/** What a file says of its orbits, where its format has a place for that. The sizes leave out the linearities. */
export interface OrbitClaims {
  readonly sizes?: readonly bigint[];
  readonly totals?: ReadonlyMap<string, bigint>;
}

/** Why two rows are equivalent or a figure is wrong; undefined if all is right. */
export function* findOrbitFault(
  result: System,
  { sizes, totals }: OrbitClaims,
  symmetricCone: () => Work<SymmetricCone>,
): Work<string | undefined> {
  const rows = range(result.rows.count).filter((row) => !result.linearity.has(row));
  if (sizes && sizes.length !== rows.length)
    return `${counted(rows.length, 'row')} should have an orbit size, and ${sizes.length} have one`;
  const isEmpty = rows.every(
    (row) => isZero(result.rows.integers(row).slice(1)) && result.rows.leadingSign(row) < 0,
  );
  const cone = isEmpty ? undefined : yield* symmetricCone();
  const seen = new Map<RowSet, number>();
  for (const [place, row] of rows.entries()) {
    if (!cone) break;
    const ray = result.rows.integers(row);
    const zeros = range(cone.rows.length).filter(
      (point) => dot(cone.problem.rows.integers(cone.rows[point]), ray) === 0n,
    );
    const image = new CanonicalImage(cone.group, Uint16Array.from(zeros));
    const earlier = seen.get(image.set);
    const size = cone.group.order / image.stabilizer().order;
    if (earlier !== undefined) return `row ${row + 1} is in the same orbit as row ${earlier + 1}`;
    if (sizes && size !== sizes[place])
      return `the orbit of row ${row + 1} has the size ${size}, not ${sizes[place]}`;
    seen.set(image.set, row);
    yield PAUSE;
  }
  if (!sizes || !totals) return undefined;
  const right = {
    'group order': cone?.group.order ?? 1n,
    orbits: BigInt(rows.length),
    'rows in all': sizes.reduce((sum, size) => sum + size, 0n),
  };
  const wrong = Object.entries(right).find(([name, value]) => totals.get(name) !== value);
  return wrong && `the line "*${wrong[0]}" should say ${wrong[1]}`;
}
