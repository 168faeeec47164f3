import { type Vector, dot, isZero, negate, primitive, unitVector } from '../../algebra/linear/vectors.js';
import { parseNumber } from '../../algebra/numbers/number-token.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { type System, hasImplicitRow } from '../../algebra/system.js';
import { subsystem } from '../../lp/redundancy/listing.js';
import type { Verdict } from '../../lp/redundancy/verdicts.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import { eliminate } from './elimination.js';
import { plainImplies, plainIsEmpty } from './plain-farkas.js';

export interface ListingCheck {
  /** Whether the rows after `e:` and `r:` must be certificates. Other programs put other things there. */
  readonly needsCertificates: boolean;
}

/** Checks a listing, exactly or within a tolerance. Each method says why a verdict is wrong, or gives undefined. */
export interface ListingChecker {
  findExternalFault(verdict: Verdict, target: RowTable, isLinearity: boolean): Work<string | undefined>;
  findListingFault(verdicts: readonly Verdict[]): Work<string | undefined>;
}

/** The row less the cited rows times their multipliers; or why there is no such thing. */
function remainderOf(
  { rows, linearity }: System,
  { row, basis, multipliers = [] }: Verdict,
  target: readonly Rational[],
): RowTable | string {
  if (multipliers.length !== basis.length) return `row ${row} has multipliers for only some of its rows`;
  let rest = [...target];
  for (const [place, cited] of basis.entries()) {
    const weight = parseNumber(multipliers[place]);
    if (weight.numerator < 0n && !linearity.has(cited - 1))
      return `row ${row} has a negative multiplier for row ${cited}`;
    const entries = rows.rationals(cited - 1);
    rest = rest.map((entry, j) => entry.subtract(weight.multiply(entries[j])));
  }
  const table = new RowTable(rows.width);
  table.appendRationals(rest);
  return table;
}

export function isMultipleOf({ rows, linearity }: System, row: number, target: Vector): boolean {
  if (!(row >= 0 && row < rows.count)) return false;
  const own = primitive(rows.integers(row));
  return [own, ...(linearity.has(row) ? [negate(own)] : [])].some(
    (side) => side.join() === primitive(target).join(),
  );
}

/** Why the matrix at the end of a listing is not that of its essential rows; undefined if it is. */
export function findMatrixFault(
  system: System,
  verdicts: readonly Verdict[],
  matrix: System,
): string | undefined {
  const expected = subsystem(
    system,
    verdicts.filter(({ essential }) => essential).map(({ row }) => row - 1),
  );
  const textOf = ({ representation, rows, linearity }: System): string =>
    [
      representation,
      ...rows
        .toIntegerRows()
        .map((row, index) => `${linearity.has(index)} ${primitive(row).join()}`)
        .sort(),
    ].join('\n');
  return textOf(matrix) === textOf(expected)
    ? undefined
    : 'the matrix after "*|" is not that of the essential rows';
}

/** Checks verdicts against the rows of one polyhedron: by their certificates, or else by a linear program. */
export class VerdictChecker implements ListingChecker {
  private readonly rows: Vector[];
  private readonly implicit: Vector[];
  private readonly falsehood: Vector;
  private isEmpty?: boolean;

  constructor(
    private readonly system: System,
    private readonly check: ListingCheck,
  ) {
    this.rows = system.rows.toIntegerRows();
    this.falsehood = negate(unitVector(system.rows.width, 0));
    this.implicit = hasImplicitRow(system) ? [negate(this.falsehood)] : [];
  }

  *findExternalFault(verdict: Verdict, row: RowTable, isLinearity: boolean): Work<string | undefined> {
    const target = row.integers(0);
    const fault = yield* this.findFault(
      verdict,
      isLinearity ? [target, negate(target)] : [target],
      () => this.inequalitiesOf(range(this.rows.length)),
      true,
    );
    return fault ?? this.findMultiplierFault(verdict, row, 0);
  }

  /** The essential rows must imply the others, and none of them may follow from the rest of them. */
  *findListingFault(verdicts: readonly Verdict[]): Work<string | undefined> {
    const kept = verdicts.filter(({ essential }) => essential).map(({ row }) => row - 1);
    for (const verdict of verdicts) {
      const own = verdict.row - 1;
      // Certificates cannot go in a circle if only repeats cite an earlier redundant row, and no other cites a repeat.
      const isRepeat =
        verdict.multipleOf !== undefined &&
        verdict.multipleOf < verdict.row &&
        verdict.basis.join() === `${verdict.multipleOf}`;
      const isGrounded =
        isRepeat ||
        verdict.basis.every(
          (row) =>
            verdicts[row - 1]?.essential ||
            (row > verdict.row && verdicts[row - 1]?.multipleOf === undefined),
        );
      const others = (): Vector[] => this.inequalitiesOf(kept.filter((row) => row !== own));
      if (this.check.needsCertificates && verdict.basis.includes(verdict.row))
        return `row ${verdict.row} cites itself`;
      const fault =
        (yield* this.findFault(verdict, this.sidesOf(own), others, isGrounded)) ??
        this.findMultiplierFault(verdict, this.system.rows, own);
      if (fault !== undefined) return fault;
      yield PAUSE;
    }
    return undefined;
  }

  /** What the multipliers leave must be the unwritten row; or they must add up to a contradiction. */
  private findMultiplierFault(verdict: Verdict, targets: RowTable, index: number): string | undefined {
    if (!verdict.multipliers) return undefined;
    const goals = [
      targets.rationals(index),
      ...(this.system.representation === 'H' ? [this.falsehood.map((entry) => new Rational(entry))] : []),
    ];
    for (const goal of verdict.essential ? [] : goals) {
      const rest = remainderOf(this.system, verdict, goal);
      if (typeof rest === 'string') return rest;
      const [constant, ...others] = rest.integers(0);
      if (isZero(others) && (constant === 0n || (constant > 0n && this.implicit.length > 0)))
        return undefined;
    }
    return `the multipliers of row ${verdict.row} do not add up to it`;
  }

  /** The row, and for a linearity its negative too. */
  private sidesOf(row: number): Vector[] {
    return this.system.linearity.has(row) ? [this.rows[row], negate(this.rows[row])] : [this.rows[row]];
  }

  private inequalitiesOf(indices: readonly number[]): Vector[] {
    const negated = indices
      .filter((row) => this.system.linearity.has(row))
      .map((row) => negate(this.rows[row]));
    return [...this.implicit, ...indices.map((row) => this.rows[row]), ...negated];
  }

  private *findFault(
    verdict: Verdict,
    targets: Vector[],
    others: () => Vector[],
    isGrounded: boolean,
  ): Work<string | undefined> {
    const { needsCertificates } = this.check;
    const name = `row ${verdict.row}`;
    const cited = verdict.basis.map((row) => row - 1);
    const isInRange = cited.every((row) => row >= 0 && row < this.rows.length);
    const isCertified =
      isInRange &&
      (verdict.essential
        ? yield* this.hasWitness(cited, targets, others())
        : this.isCombination(cited, targets[0]) || this.isContradiction(cited));
    if (
      needsCertificates &&
      verdict.multipleOf !== undefined &&
      !isMultipleOf(this.system, verdict.multipleOf - 1, targets[0])
    ) {
      return `${name} is not a multiple of row ${verdict.multipleOf}`;
    }
    if (isCertified && (verdict.essential || (isGrounded && targets.length === 1))) return undefined;

    const isRedundant = yield* this.isRedundant(targets, others());
    if (isRedundant === verdict.essential)
      return `${name} is marked ${verdict.essential ? 'essential but is redundant' : 'redundant but is essential'}`;
    const isExcused = isCertified || !needsCertificates;
    return isExcused ? undefined : `${name} has the right verdict, but the rows after it do not prove that`;
  }

  private *isRedundant(targets: Vector[], others: Vector[]): Work<boolean> {
    let isImplied = true;
    for (const target of targets) isImplied &&= yield* plainImplies(others, target);
    if (isImplied) return true;
    return (
      this.system.representation === 'H' &&
      (yield* this.isWholeEmpty()) &&
      (yield* plainImplies(others, this.falsehood))
    );
  }

  private *isWholeEmpty(): Work<boolean> {
    return (this.isEmpty ??= yield* plainIsEmpty(this.system));
  }

  private isContradiction(cited: readonly number[]): boolean {
    return this.system.representation === 'H' && this.isCombination(cited, this.falsehood);
  }

  /** Solves target + sum of y_i row_i = 0, with the unwritten row and without it. */
  private isCombination(cited: readonly number[], target: Vector): boolean {
    return [this.implicit, []].some((extra) => {
      const vectors = [...cited.map((row) => this.rows[row]), ...extra, target];
      const { lines } = eliminate(
        target.map((_, j) => vectors.map((vector) => vector[j])),
        vectors.length,
      );
      const own = lines[0]?.[vectors.length - 1] ?? 0n;
      const hasRightSign = (weight: bigint, place: number): boolean =>
        weight * own <= 0n || this.system.linearity.has(cited[place]);
      return lines.length === 1 && own !== 0n && lines[0].slice(0, -1).every(hasRightSign);
    });
  }

  /** A vector on the cited rows that satisfies the others and not the target. Beside no point, a direction proves nothing. */
  private *hasWitness(cited: readonly number[], targets: Vector[], others: Vector[]): Work<boolean> {
    const candidates = [[], this.implicit].flatMap(
      (extra) => eliminate([...cited.map((row) => this.rows[row]), ...extra], this.falsehood.length).lines,
    );
    for (const vector of [...candidates, ...candidates.map(negate)]) {
      if (targets.every((target) => dot(target, vector) >= 0n) || others.some((row) => dot(row, vector) < 0n))
        continue;
      if (this.system.representation === 'V' || vector[0] > 0n || !(yield* this.isWholeEmpty())) return true;
    }
    return false;
  }
}
