// The terms of all the sums of a model, in typed arrays. They may come row by row or column by column.
import type { Rational } from '../../algebra/numbers/rational.js';
import { type Coefficient, toRational } from './coefficients.js';

export const NO_TERM = -1;

/** The end of a chain of terms, each of which knows the one before it. */
export interface Sum {
  lastTerm: number;
}

/** Terms lie in blocks, so that growing copies nothing. */
const BLOCK_BITS = 14;
const IN_BLOCK = 2 ** BLOCK_BITS - 1;

interface Block {
  readonly variables: Int32Array;
  readonly previous: Int32Array;
  /** NaN where the coefficient is in `fractions`. */
  readonly values: Float64Array;
  fractions?: Rational[];
}

/** Variables are given by their numbers. */
export class TermStore {
  count = 0;
  private readonly blocks: Block[] = [];

  /** A variable may have several terms in one sum. */
  add(sum: Sum, variable: number, value: Coefficient): void {
    const at = this.count & IN_BLOCK;
    const block = (this.blocks[this.count >> BLOCK_BITS] ??= {
      variables: new Int32Array(IN_BLOCK + 1),
      previous: new Int32Array(IN_BLOCK + 1),
      values: new Float64Array(IN_BLOCK + 1),
    });
    block.variables[at] = variable;
    block.previous[at] = sum.lastTerm;
    block.values[at] = typeof value === 'number' ? value : NaN;
    if (typeof value !== 'number') (block.fractions ??= new Array<Rational>(IN_BLOCK + 1))[at] = value;
    sum.lastTerm = this.count++;
  }

  /** Makes every sum so far void. */
  clear(): void {
    this.count = 0;
  }

  before(term: number): number {
    return this.blocks[term >> BLOCK_BITS].previous[term & IN_BLOCK];
  }

  variableOf(term: number): number {
    return this.blocks[term >> BLOCK_BITS].variables[term & IN_BLOCK];
  }

  /** NaN unless the coefficient is a short decimal. */
  decimalOf(term: number): number {
    return this.blocks[term >> BLOCK_BITS].values[term & IN_BLOCK];
  }

  /** The whole coefficient of each variable that the sum names. */
  collect({ lastTerm }: Sum): Map<number, Rational> {
    const sums = new Map<number, Rational>();
    for (let term = lastTerm; term !== NO_TERM; term = this.before(term)) {
      const variable = this.variableOf(term);
      const decimal = this.decimalOf(term);
      const { fractions } = this.blocks[term >> BLOCK_BITS];
      const value = fractions && Number.isNaN(decimal) ? fractions[term & IN_BLOCK] : toRational(decimal);
      sums.set(variable, sums.get(variable)?.add(value) ?? value);
    }
    return sums;
  }
}
