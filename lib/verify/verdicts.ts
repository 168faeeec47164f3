import { type Vector, dot, negate, primitive, unitVector } from '../linalg/vectors.js';
import type { Verdict } from '../redundancy/verdicts.js';
import { PAUSE, type Work, range } from '../steps.js';
import { type System, hasImplicitRow } from '../system.js';
import { EXACT, withinTolerance } from './arithmetic.js';
import { eliminate } from './elimination.js';
import { plainImplies, plainIsEmpty } from './plain-farkas.js';

export interface ListingCheck {
  /** Whether the rows after `e:` and `r:` must be certificates. Other programs put other things there. */
  readonly needsCertificates: boolean;
  /** The tolerance within which the listing called a row redundant. */
  readonly tolerance?: number;
}

/** The listing's tolerance is on each entry, and this one on whole products. */
const TOLERANCE_ALLOWANCE = 100;

/** Checks verdicts against the rows of one polyhedron: by their certificates, or else by a linear program. */
export class VerdictChecker {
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

  /** Why the verdict on an outside row is wrong; undefined if it is right. */
  findExternalFault(verdict: Verdict, target: Vector, isLinearity: boolean): Work<string | undefined> {
    return this.findFault(
      verdict,
      isLinearity ? [target, negate(target)] : [target],
      () => this.inequalitiesOf(range(this.rows.length)),
      true,
    );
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
      const fault = yield* this.findFault(verdict, this.sidesOf(own), others, isGrounded);
      if (fault !== undefined) return fault;
      yield PAUSE;
    }
    return undefined;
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
    const { needsCertificates, tolerance } = this.check;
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
      !this.isMultiple(verdict.multipleOf - 1, targets[0])
    ) {
      return `${name} is not a multiple of row ${verdict.multipleOf}`;
    }
    if (isCertified && (verdict.essential || (isGrounded && targets.length === 1))) return undefined;

    const isRedundant = yield* this.isRedundant(targets, others(), verdict.essential ? undefined : tolerance);
    if (isRedundant === verdict.essential)
      return `${name} is marked ${verdict.essential ? 'essential but is redundant' : 'redundant but is essential'}`;
    const isExcused = isCertified || !needsCertificates || (tolerance !== undefined && !verdict.essential);
    return isExcused ? undefined : `${name} has the right verdict, but the rows after it do not prove that`;
  }

  private *isRedundant(targets: Vector[], others: Vector[], tolerance?: number): Work<boolean> {
    const arithmetics =
      tolerance === undefined ? [EXACT] : [EXACT, withinTolerance(TOLERANCE_ALLOWANCE * tolerance)];
    for (const arithmetic of arithmetics) {
      let isImplied = true;
      for (const target of targets) isImplied &&= yield* plainImplies(others, target, arithmetic);
      if (isImplied) return true;
    }
    return (
      this.system.representation === 'H' &&
      (yield* this.isWholeEmpty()) &&
      (yield* plainImplies(others, this.falsehood, EXACT))
    );
  }

  private *isWholeEmpty(): Work<boolean> {
    return (this.isEmpty ??= yield* plainIsEmpty(this.system));
  }

  private isMultiple(row: number, target: Vector): boolean {
    if (row < 0 || row >= this.rows.length) return false;
    return this.sidesOf(row).some((side) => primitive(side).join() === primitive(target).join());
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
        EXACT,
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
      (extra) =>
        eliminate([...cited.map((row) => this.rows[row]), ...extra], this.falsehood.length, EXACT).lines,
    );
    for (const vector of [...candidates, ...candidates.map(negate)]) {
      if (targets.every((target) => dot(target, vector) >= 0n) || others.some((row) => dot(row, vector) < 0n))
        continue;
      if (this.system.representation === 'V' || vector[0] > 0n || !(yield* this.isWholeEmpty())) return true;
    }
    return false;
  }
}
