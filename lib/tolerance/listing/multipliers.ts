// Multipliers for the checker, by least squares in the frame.
import { combination, fit } from '../../algebra/linear/axes.js';
import { fitPositively } from '../../algebra/linear/cone-fit.js';
import { addMultiple, normalize } from '../../algebra/linear/doubles.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import type { Term } from '../../check/combination.js';
import { Row } from '../../check/row.js';
import { FLOOR } from '../conversion/framed-cone.js';
import { tightPart } from '../frame/exact-equations.js';
import type { Chart } from '../frame/frame.js';

/**
 * Sums that come near a target, the likeliest first. The first may miss it only by a step towards the frame's centre.
 * @param tight equations or lines, whose multipliers may have either sign
 * @param aims the target, and any loosened form of it, as whole rows in the frame
 */
export function* proposeSums(
  chart: Chart,
  rows: RowTable,
  cited: readonly number[],
  tight: readonly number[],
  aims: readonly Float64Array[],
): Generator<Term[], void, void> {
  const loose = cited.filter((id) => !tight.includes(id));
  const wholes = loose.map((id) => chart.whole(rows, id));
  const normals = tight.map((id) => tightPart(chart, chart.whole(rows, id)));
  const sizes = normals.map(normalize);
  const end = tight.length > 0 ? chart.width : rows.width;
  for (const [start, aim] of [[1, aims[0]] as const, ...aims.map((own) => [0, own] as const)]) {
    const parts = wholes.map((whole) => whole.slice(start, end));
    const lengths = parts.map(normalize);
    const plain = fit(parts, aim.subarray(start, end), FLOOR);
    const found = plain.every((weight) => weight >= 0)
      ? plain
      : fitPositively(parts, aim.subarray(start, end), FLOOR);
    const weights = found.map((weight, at) => weight && weight / lengths[at]);
    const rest = aim.slice();
    addMultiple(rest, -1, combination(rest.length, wholes, weights));
    const across = fit(normals, tightPart(chart, rest), chart.frame.tolerance);
    yield [
      ...loose.map((id, at) => ({ id, weight: weights[at] })),
      ...tight.map((id, at) => ({ id, weight: across[at] && across[at] / sizes[at] })),
    ].flatMap(({ id, weight }) => (weight === 0 ? [] : { row: new Row(rows, id), weight }));
  }
}
