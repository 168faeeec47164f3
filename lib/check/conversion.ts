// Checks the rows of a conversion within a tolerance, each with the rows of the input that it claims to lie on.
import type { RowTable } from '../algebra/numbers/row-table.js';
import { SetFamily } from '../algebra/sets/set-family.js';
import type { Work } from '../runtime/steps.js';
import { Closure } from './closure.js';
import { Margins } from './margins.js';
import { QuickSigns } from './quick-signs.js';
import { Row } from './row.js';
import type { Fault, Rule } from './rule.js';

/** The cone whose extreme rays the result is to be. */
export interface ConeClaim {
  /** The input's rows, and then any unwritten one. */
  readonly rows: RowTable;
  /** The rows on which every ray lies. They are not among the zeros of any. */
  readonly equations: readonly number[];
  /** The number of other rows that it takes to fix a ray. */
  readonly rank: number;
}

/** Counted products, for comparing a row of the result with all rows of the input, and for the faces of the result. */
export interface Budget {
  readonly first: number;
  readonly forEachRow: number;
}

/** What the rule costs for one pair, beside one term of a product in doubles. */
const COST_OF_RULE = 200;

export class ConversionChecker {
  /** Of the rows that were admitted, in their order. */
  readonly zeros: SetFamily;
  /** Whether the budget has been enough for all faces. */
  isProven = true;
  private readonly margins: Margins;
  private readonly quick: QuickSigns;
  private readonly inputs = new Map<number, Row>();
  private credit: number;
  private rayCount = 0;

  constructor(
    private readonly rule: Rule,
    readonly cone: ConeClaim,
    private readonly budget: Budget,
    merged = 0,
  ) {
    this.zeros = new SetFamily(cone.rows.count);
    this.margins = new Margins(rule);
    this.margins.noteZero(merged);
    this.quick = new QuickSigns(rule, cone.rows);
    this.credit = budget.first;
  }

  /** Takes a row into the result, unless it misses one of its `zeros` or passes another row. */
  admit(rows: RowTable, index: number, zeros: readonly number[]): Fault | undefined {
    const { cone, quick, rule } = this;
    const isSimple = zeros.length === cone.rank;
    if (zeros.length < cone.rank) return { reason: 'is not extreme' };
    quick.load(rows, index);
    let result: Row | undefined;
    let merged = 0;
    for (const id of cone.equations.length > 0 ? [...cone.equations, ...zeros] : zeros) {
      if (isSimple && quick.isSurelyZero(id)) continue;
      const relativeError = Math.abs(rule.relativeError(this.input(id), (result ??= new Row(rows, index))));
      if (!(relativeError <= rule.allowance)) return this.violation(id, relativeError);
      if (!isSimple) merged = Math.max(merged, relativeError);
    }
    const fault = this.compareWithAll(rows, index, zeros);
    if (fault) return fault;
    this.margins.noteZero(merged);
    this.zeros.add(zeros);
    if (rule.kind === 'H' && rows.leadingSign(index) === 0) this.rayCount++;
    return undefined;
  }

  /** Whether the rows that were admitted are all, and none twice. `row` is the place of one of them that shows a fault. */
  *findOpening(): Work<(Fault & { readonly row?: number; readonly isMissing?: boolean }) | undefined> {
    const { zeros, budget } = this;
    const closure = new Closure(zeros, this.cone.rank, 8 * (budget.first + zeros.count * budget.forEachRow));
    const opening = yield* closure.findOpening();
    this.isProven = closure.isProven;
    if (!opening) return undefined;
    const { facet: row, within } = opening;
    if (row === undefined || within === undefined)
      return { reason: 'lacks a neighbour', row, isMissing: true };
    const isRepeat = within !== row && zeros.size(within) === zeros.size(row);
    return { reason: isRepeat ? 'repeats another' : 'is not extreme', row };
  }

  /** Whether two rows should be one. */
  findUnmerged(wantsAllMerged: boolean): Fault | undefined {
    const { outline, widest, noise, allowance } = this.rule;
    // The known points stand for the size, but those of an unbounded set may all lie within the noise of an apex.
    const hasSplitApex =
      wantsAllMerged &&
      this.rayCount > 0 &&
      this.zeros.count > this.rayCount + 1 &&
      outline.some(({ length, values }) => widest * values[0] <= Math.min(noise, allowance) * length);
    return hasSplitApex
      ? { reason: 'the vertices differ only by about the noise in the input', needed: noise }
      : this.margins.findFault(wantsAllMerged);
  }

  private compareWithAll(rows: RowTable, index: number, zeros: readonly number[]): Fault | undefined {
    const { cone, quick, rule, margins } = this;
    const cost = cone.rows.count * cone.rows.width;
    this.credit += this.budget.forEachRow;
    if (this.credit < cost && this.zeros.count > 0) return undefined;
    this.credit -= cost;
    const result = new Row(rows, index);
    const real: number[] = [];
    const near = quick.findNear(margins.horizon);
    this.credit -= COST_OF_RULE * near.length;
    for (const id of near) {
      if (zeros.includes(id) || cone.equations.includes(id)) continue;
      const relativeError = rule.relativeError(this.input(id), result);
      if (!(relativeError >= -rule.allowance)) return this.violation(id, -relativeError);
      // A plane at infinity holds each ray exactly, and needs no mention.
      if (relativeError !== 0 || this.input(id).length > 0) real.push(Math.abs(relativeError));
    }
    for (const relativeError of real) margins.noteReal(relativeError);
    return undefined;
  }

  private violation(id: number, relativeError: number): Fault {
    const isWritten = id < this.rule.input.rows.count;
    return {
      reason: `violates ${isWritten ? `row ${id + 1} of the input` : 'the unwritten row 1 0 ... 0'}`,
      needed: relativeError,
    };
  }

  private input(id: number): Row {
    const row = this.inputs.get(id) ?? new Row(this.cone.rows, id);
    this.inputs.set(id, row);
    return row;
  }
}
