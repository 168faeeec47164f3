// Inequalities of a polytope that are dropped one after another, each for rows that may be dropped in their turn.
import { product } from '../algebra/linear/doubles.js';
import { Combination, type Term } from './combination.js';
import { type Merge, largerMerge, mergeAt } from './merge.js';
import type { Row } from './row.js';
import { RELATIVE_ROUNDING, type Rule } from './rule.js';

export class DropCheck {
  /** As far as the known points show it. */
  merged?: Merge;
  /** The errors add up along a chain of rows that were each dropped for the next. This is the largest sum up to each row. */
  private readonly inherited = new Map<number, number>();

  /** @param allowance for the relative error of a whole chain */
  constructor(
    private readonly rule: Rule,
    private readonly allowance: number,
  ) {}

  /** By about how much the constant of the plane may grow. */
  roomFor(plane: Row): number {
    const { rule } = this;
    const local = Math.max(plane.length * rule.nearest, plane.values[0]);
    return this.allowance * Math.min(local, rule.sizeFor(plane, rule.outline[0]));
  }

  /** Whether the target may go for this sum of other rows of its table. If so, it counts as dropped. */
  tryDrop(target: Row, terms: readonly Term[]): boolean {
    const { rule, inherited } = this;
    const change = new Combination(rule, [...terms, { row: target, weight: -1 }]);
    const own = change.errorBeside(target);
    const error = own + (inherited.get(target.index) ?? 0);
    const isSound = terms.every(({ row, weight }) => weight >= 0 && row.index !== target.index);
    if (!(isSound && error <= this.allowance && change.survivesNoise(rule.sizeInUnits(target.values))))
      return false;
    for (const { row } of terms) inherited.set(row.index, Math.max(error, inherited.get(row.index) ?? 0));
    const distance =
      Math.max(...rule.outline.map(({ values }) => product(change.values, values))) / target.length;
    if (distance > (this.merged?.distance ?? 0))
      this.merged = largerMerge(this.merged, mergeAt(target.index, distance, own <= RELATIVE_ROUNDING));
    return true;
  }
}
