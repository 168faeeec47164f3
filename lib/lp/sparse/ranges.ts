import { Rational } from '../../algebra/numbers/rational.js';
import type { SparseSystem } from '../../algebra/sparse-system.js';
import { excessOver, valueAt } from './certificates.js';
import type { Target } from './presolve.js';
import { type Pivoting, Session } from './session.js';

/** The least values of a model's coordinates and their negatives. Each optimum also shows which other bounds are attained. */
export class ModelRanges {
  private readonly session: Session;
  /** The least and the greatest value of each column that is known so far; null where there is none. */
  private readonly known: [(Rational | null)[], (Rational | null)[]] = [[], []];

  /** The model must have a point. */
  constructor(system: SparseSystem) {
    this.session = new Session(system);
  }

  /** The least or the greatest value of a coordinate, counted from 1; undefined if it has none. */
  *endOf(coordinate: number, end: 'least' | 'greatest'): Pivoting<Rational | undefined> {
    const { model } = this.session;
    const sign = end === 'least' ? 1n : -1n;
    const target = model.targetOf({ columns: [coordinate], values: [sign] });
    const lowest = yield* target.columns.length === 1 ? this.alongColumn(target) : this.minimum(target);
    return lowest?.divide(new Rational(sign * target.factor));
  }

  /** Substitution makes many coordinates functions of one column. */
  private *alongColumn({
    constant,
    columns: [column],
    values: [slope],
  }: Target): Pivoting<Rational | undefined> {
    const sign = slope > 0n ? 1 : -1;
    const known = this.known[Number(sign < 0)];
    if (!(column in known)) {
      const lowest = yield* this.minimum(this.session.model.targetOfVariable(column, sign));
      known[column] = lowest?.multiply(new Rational(BigInt(sign))) ?? null;
    }
    return known[column]?.multiply(new Rational(slope)).add(new Rational(constant));
  }

  private *minimum(target: Target): Pivoting<Rational | undefined> {
    const { session, known } = this;
    const answer = yield* session.minimize(target);
    if (answer.status !== 'bounded' || !answer.point) return undefined;
    const { point } = answer;
    [session.bounds.lower, session.bounds.upper].forEach((ends, side) => {
      for (let column = 0; column < session.model.columnCount; column++) {
        const end = ends[column];
        if (end && !known[side][column] && excessOver(end, point, column) === 0n)
          known[side][column] = end.value;
      }
    });
    return new Rational(valueAt(target, point), point.denominator);
  }
}
