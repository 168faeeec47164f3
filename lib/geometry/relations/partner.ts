// Relations from a pair of files, without the conversion that made one of them.
import { primitive } from '../../algebra/linear/vectors.js';
import { SetFamily } from '../../algebra/sets/set-family.js';
import { type System, homogenizedRows, isCone } from '../../algebra/system.js';
import { type ConversionSettings, convert } from '../../conversion/convert.js';
import { raysOnRow } from '../../conversion/double-description/cone-incidence.js';
import { Cone } from '../../conversion/double-description/cone.js';
import { PAUSE, type Work, range, disposing } from '../../runtime/steps.js';
import { hasConsistentGraph } from './edge-graph.js';
import { LINEARITY, Relations } from './relations.js';

/** The conversion that checks a partner gives up after making this many rays. */
const MOST_RAYS_TO_CHECK = 20000;

export function violation(input: System, partnerRow: number, row: number): string {
  return `its row ${partnerRow + 1} violates ${row < input.rows.count ? `row ${row + 1} of the input` : 'the origin'}`;
}

/** For each homogenized input row, the partner's rows on it; or a fault. */
export function measureIncidence(input: System, partner: System): Work<SetFamily | string> {
  return disposing(new Cone(homogenizedRows(input), 0), function* (cone) {
    const rays = range(partner.rows.count).map((row) =>
      cone.addRay(primitive(partner.rows.integers(row)), []),
    );
    const byRow = new SetFamily(rays.length);
    for (let row = 0; row < cone.rows.count; row++) {
      const { incident, isViolated } = raysOnRow(cone, row);
      byRow.add(incident);
      const mustBeZero = input.linearity.has(row) ? range(rays.length) : [...partner.linearity];
      const culprit = isViolated
        ? rays.findIndex((ray) => cone.side(ray, row) < 0)
        : mustBeZero.find((at) => cone.side(rays[at], row) !== 0);
      if (culprit !== undefined) return violation(input, culprit, row);
      yield PAUSE;
    }
    return byRow;
  });
}

/** The true relations, if finding them takes little work. */
function* convertIfEasy(input: System, settings: ConversionSettings): Work<Relations | undefined> {
  const conversion = convert(input, { ...settings, wantsIncidence: true, keepsWholeCone: true });
  try {
    for (;;) {
      const step = conversion.next();
      if (step.done) return Relations.ofConversion(input, step.value);
      if (step.value.type === 'iteration' && step.value.raysMade > MOST_RAYS_TO_CHECK) return undefined;
      yield PAUSE;
    }
  } finally {
    conversion.return(undefined as never);
  }
}

/** Compares zero sets. Tools differ on whether they list `optional`: a cone's apex, or the inequality 1 >= 0. */
function compareOutputs(found: Relations, truth: Relations, optional: string): string | undefined {
  const keysOf = (relations: Relations): string[] =>
    relations
      .outputIncidence()
      .toArrays()
      .map((set, row) => (relations.outputs[row] === LINEARITY ? 'linearity' : set.join()));
  const keys = keysOf(found);
  const trueKeys = keysOf(truth);
  const unmatched = new Map<string, number>();
  for (const key of trueKeys) unmatched.set(key, (unmatched.get(key) ?? 0) + 1);
  for (const [row, key] of keys.entries()) {
    const left = unmatched.get(key) ?? 0;
    if (left === 0 && key !== optional) return `its row ${row + 1} is not extreme, or repeats another`;
    unmatched.set(key, Math.max(0, left - 1));
  }
  return [...unmatched].some(([key, left]) => left > 0 && key !== optional) ? 'it lacks rows' : undefined;
}

/** The relations between an input and its other representation, or why the partner is not that. */
export function* relateToPartner(
  input: System,
  partner: System,
  settings: ConversionSettings,
  measure = measureIncidence,
): Work<Relations | string> {
  const { width, count } = input.rows;
  if (partner.representation === input.representation)
    return `both are ${input.representation}-representations`;
  if (partner.rows.width !== width) return `it has ${partner.rows.width} columns and the input has ${width}`;
  if (count === 0 && input.representation === 'V') return 'the input has no rows';
  const measured = yield* measure(input, partner);
  if (typeof measured === 'string') return measured;

  const extreme = range(partner.rows.count).filter((row) => !partner.linearity.has(row));
  const byRay = measured.transpose().select(extreme);
  const onCorner = range(count).filter((row) => input.rows.leadingSign(row) === 0);
  const holdsCorner = (ray: number): boolean => onCorner.every((row) => byRay.at(ray).includes(row));
  const lacksFacetAtInfinity =
    input.representation === 'V' && !isCone(input) && !range(byRay.count).some(holdsCorner);
  const wholeCone = SetFamily.of(byRay.universe, [
    ...byRay.toArrays(),
    ...(lacksFacetAtInfinity ? [onCorner] : []),
  ]);
  let place = 0;
  const outputs = range(partner.rows.count).map((row) => (partner.linearity.has(row) ? LINEARITY : place++));
  const relations = new Relations(input, wholeCone.transpose(), outputs, settings.workers);

  const truth = yield* convertIfEasy(input, settings);
  const optional = input.representation === 'V' || isCone(input) ? onCorner.join() : 'none';
  if (truth) return compareOutputs(relations, truth, optional) ?? relations;
  const isRestricted = (settings.strictRows ?? []).length > 0;
  const isPlausible = isRestricted || (wholeCone.count > 0 && (yield* hasConsistentGraph(wholeCone)));
  return isPlausible ? relations : 'its rows do not close up into a polyhedron';
}
