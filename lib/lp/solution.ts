import { type Vector, dot, negate, primitive } from '../linalg/vectors.js';
import { Rational, overCommonDenominator, toFractions } from '../numbers/rational.js';
import type { RowTable } from '../numbers/row-table.js';
import { range } from '../steps.js';
import type { Weights } from './exact-basis.js';
import type { Proof } from './proof.js';

export type Sense = 'maximize' | 'minimize';

export type MethodName = 'dual-simplex' | 'criss-cross';

export interface Objective {
  readonly sense: Sense;
  /** The constant, then a coefficient for each variable. */
  readonly coefficients: readonly Rational[];
}

/** A row, counted from 0, and its weight in a certificate. */
export interface Multiplier {
  readonly row: number;
  readonly value: Rational;
}

/**
 * The multipliers of an optimum combine the rows into the optimum less the objective, so they are at least 0
 * when maximizing and at most 0 when minimizing. Those of `infeasible` combine the rows into a negative constant.
 */
export type Solution =
  | {
      readonly status: 'optimal';
      readonly value: Rational;
      readonly point: readonly Rational[];
      readonly multipliers: readonly Multiplier[];
    }
  | { readonly status: 'infeasible'; readonly multipliers: readonly Multiplier[] }
  | { readonly status: 'unbounded'; readonly direction: readonly Rational[] };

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

/** @internal A proof in the terms of the rows as written. A ray needs a point beside it. */
export function solutionOf(
  proof: Proof,
  rows: Pick<RowTable, 'denominator'>,
  objective: Objective,
): Solution {
  if (proof.status === 'ray')
    return {
      status: 'unbounded',
      direction: primitive(proof.direction)
        .slice(1)
        .map((entry) => new Rational(entry)),
    };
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
