// Where the usual solvers would give a model another answer than ours.
import { formatReadably } from '../../algebra/numbers/decimals.js';
import type { Rational } from '../../algebra/numbers/rational.js';
import { type SourceLocation, describeAt, quote } from '../../runtime/errors.js';
import type { ReadWarning, SolutionRemarks } from '../reading.js';
import type { Side } from './model-rows.js';

/** HiGHS and Clp take a limit as infinite if its double is 1e20 or more, which starts half a unit below that. */
const SOLVERS_INFINITY = 10n ** 20n - 8192n;

/** The right-hand side that an MPS file gives its objective. */
export interface ObjectiveSide {
  readonly value: Rational;
  readonly location: SourceLocation;
}

export class SolverReadings {
  /** By row. */
  private readonly hugeSides = new Map<number, Side>();

  constructor(
    private readonly file: string,
    private readonly objectiveSide?: ObjectiveSide,
  ) {}

  see(side: Side, row: number): void {
    if (Math.abs(Number(side.limit.numerator)) < 1e20) return;
    const { numerator, denominator } = side.limit;
    const outwards = side.end === 'upper' ? numerator : -numerator;
    if (outwards >= SOLVERS_INFINITY * denominator) this.hugeSides.set(row, side);
  }

  /** For the jobs that do not show on which rows their answer rests. */
  warnings(): ReadWarning[] {
    const [first] = this.hugeSides.values();
    return first
      ? [{ type: 'warning', message: this.hugeLimit('the set has', first), yieldsToRemarks: true }]
      : [];
  }

  remarks(): SolutionRemarks {
    return (solution, isOwnObjective) => {
      const cited = 'multipliers' in solution ? solution.multipliers : [];
      const [huge] = cited.flatMap(({ row }) => this.hugeSides.get(row) ?? []);
      const messages = huge ? [this.hugeLimit('the answer rests on', huge)] : [];
      if (this.objectiveSide && isOwnObjective && solution.status === 'optimal') {
        const { value, location } = this.objectiveSide;
        const reason = `the objective's right-hand side ${formatReadably(value)} is left out of the optimum, since solvers differ on its sign; HiGHS subtracts it, and would print ${formatReadably(solution.value.subtract(value))}`;
        messages.push(describeAt(location, reason));
      }
      return messages.map((message) => ({ type: 'warning', message }));
    };
  }

  private hugeLimit(start: string, { name, limit }: Side): string {
    const size = Number(formatReadably(limit)).toExponential();
    return describeAt(
      { file: this.file },
      `${start} the limit ${size} of ${quote(name)}, which is finite here; HiGHS and Clp take it as infinite, and may call the model unbounded; write inf for no limit`,
    );
  }
}
