import type { Vector } from '../../algebra/linear/vectors.js';
import { type Merge, largerMerge } from '../../check/merge.js';

/** What a check says of one row. Rows count from 1, as in the files. */
export interface Verdict {
  readonly row: number;
  /** Whether the polyhedron depends on the row. */
  readonly essential: boolean;
  /** For a redundant row, independent rows that imply it; for an essential one, the basis of a witness. */
  readonly basis: readonly number[];
  /** The row of which this one is a multiple. */
  readonly multipleOf?: number;
  /** The weights of `basis` in a redundant row, where they were asked for. */
  readonly multipliers?: readonly string[];
}

/** The verdicts on the rows `firstRow`, `firstRow + rowStep`, ..., as plain data. */
export interface VerdictBlock {
  readonly firstRow: number;
  readonly rowStep: number;
  readonly count: number;
  readonly essentialCount: number;

  /** For each verdict: 1 if essential, `multipleOf` or 0, the size of its basis, and those rows. */
  readonly codes: Int32Array;
  /** The multipliers of all redundant rows, one after another. */
  readonly multipliers?: readonly string[];
  /** Where they were asked for, one for each essential row: a vector of the other representation, or none. */
  readonly witnesses?: readonly (Vector | undefined)[];
  /** The deepest cut that a tolerance has forgiven one of these rows. */
  readonly merged?: Merge;
  /** The warning, if the checker has not accepted one of these verdicts. */
  readonly doubt?: string;
}

export class VerdictBuilder {
  count = 0;
  doubt?: string;
  readonly multipliers: string[] = [];
  readonly witnesses: (Vector | undefined)[] = [];
  private essentialCount = 0;
  private codes: Int32Array;
  private length = 0;
  private sizeAt = 0;
  /** Its row is a place among these verdicts. */
  private merged?: Merge;

  constructor(capacity: number, width: number) {
    this.codes = new Int32Array(capacity * (width + 4));
  }

  /** Says that the next verdict rests on a tolerance. */
  noteMerge(merged: Merge): void {
    this.merged = largerMerge(this.merged, { ...merged, row: this.count });
  }

  /** Starts a verdict; `multipleOf` counts from 0, or is -1. */
  begin(isEssential: boolean, multipleOf = -1): void {
    this.count++;
    this.essentialCount += Number(isEssential);
    this.codes[this.length++] = Number(isEssential);
    this.codes[this.length++] = multipleOf + 1;
    this.sizeAt = this.length++;
  }

  /** Adds a row, counted from 0, to the basis of the last verdict, which stays ascending. */
  cite(row: number): void {
    const { codes, sizeAt } = this;
    let at = this.length++;
    for (; at > sizeAt + 1 && codes[at - 1] > row + 1; at--) codes[at] = codes[at - 1];
    codes[at] = row + 1;
    codes[sizeAt]++;
  }

  /** Adds whole verdicts on redundant rows. */
  addRedundant(count: number, codes: Int32Array): void {
    this.codes.set(codes, this.length);
    this.length += codes.length;
    this.count += count;
  }

  build(firstRow: number, rowStep = 1): VerdictBlock {
    const { count, essentialCount } = this;
    const multipliers = this.multipliers.length > 0 ? this.multipliers : undefined;
    return {
      firstRow,
      rowStep,
      count,
      essentialCount,
      codes: this.codes.subarray(0, this.length),
      multipliers,
      ...(this.witnesses.length > 0 && { witnesses: this.witnesses }),
      ...(this.doubt !== undefined && { doubt: this.doubt }),
      ...(this.merged && { merged: { ...this.merged, row: firstRow + rowStep * this.merged.row } }),
    };
  }
}

export function unpackVerdicts({ firstRow, rowStep, count, codes, multipliers }: VerdictBlock): Verdict[] {
  const verdicts: Verdict[] = [];
  for (let at = 0, weighed = 0; verdicts.length < count; at += 3 + codes[at + 2]) {
    const essential = codes[at] === 1;
    const basis = Array.from(codes.subarray(at + 3, at + 3 + codes[at + 2]));
    verdicts.push({
      row: firstRow + rowStep * verdicts.length,
      essential,
      basis,
      ...(codes[at + 1] > 0 && { multipleOf: codes[at + 1] }),
      ...(multipliers &&
        !essential && { multipliers: multipliers.slice(weighed, (weighed += basis.length)) }),
    });
  }
  return verdicts;
}

/** Counted from 0. */
export function essentialRowsOf(block: VerdictBlock): number[] {
  return block.essentialCount === 0
    ? []
    : unpackVerdicts(block).flatMap(({ row, essential }) => (essential ? row - 1 : []));
}
