import { type Vector, dot, negate, primitive } from '../algebra/linear/vectors.js';
import { Rational, overCommonDenominator, toFractions } from '../algebra/numbers/rational.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import type { Multiplier, Objective, Solution } from '../algebra/program.js';
import { range } from '../runtime/steps.js';
import type { Weights } from './dense/exact-basis.js';
import type { Proof } from './proof.js';

export type MethodName = 'dual-simplex' | 'criss-cross';

/** @internal The row of integers whose minimum is sought. */
export function costOf({ sense, coefficients }: Objective): Vector {
  const { integers } = overCommonDenominator(coefficients);
  return sense === 'maximize' ? negate(integers) : integers;
}

function multipliersOf(
  { ids, numerators, denominator }: Weights,
  rows: Pick<RowTable, 'denominator'>,
  side: bigint,
  scale: bigint,
): Multiplier[] {
  const positions = range(ids.length)
    .filter((position) => ids[position] >= 0)
    .sort((first, second) => ids[first] - ids[second]);
  const values = toFractions(
    positions.map(
      (position) => numerators[position] && side * numerators[position] * rows.denominator(ids[position]),
    ),
    denominator * scale,
  );
  return positions.map((position, at) => ({ row: ids[position], value: values[at] }));
}

/** @internal */
export function unboundedAlong(ray: Vector): Extract<Solution, { status: 'unbounded' }> {
  return { status: 'unbounded', direction: toFractions(primitive(ray).slice(1), 1n) };
}

/** @internal A proof in the terms of the rows as written. A ray needs a point beside it. */
export function solutionOf(
  proof: Proof,
  rows: Pick<RowTable, 'denominator'>,
  objective: Objective,
): Solution {
  if (proof.status === 'ray') return unboundedAlong(proof.direction);
  if (proof.status === 'infeasible')
    return {
      status: 'infeasible',
      multipliers: multipliersOf(proof.weights, rows, 1n, 1n).filter(({ value }) => value.numerator !== 0n),
    };
  const { integers, denominator } = overCommonDenominator(objective.coefficients);
  const [scale, ...point] = proof.point;
  return {
    status: 'optimal',
    value: new Rational(dot(integers, proof.point), scale * denominator),
    point: toFractions(point, scale),
    multipliers: multipliersOf(proof.weights, rows, objective.sense === 'maximize' ? 1n : -1n, denominator),
  };
}
