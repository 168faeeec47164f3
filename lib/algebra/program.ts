// A linear program's objective and its solution, as plain data.
import type { Rational } from './numbers/rational.js';

export type Sense = 'maximize' | 'minimize';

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
