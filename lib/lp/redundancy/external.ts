import type { RowTable } from '../../algebra/numbers/row-table.js';
import type { System } from '../../algebra/system.js';
import { type Work, PAUSE, disposing } from '../../runtime/steps.js';
import { IMPLICIT_ROW, negatedRow } from '../inequalities.js';
import { Judge, type JudgeSettings } from './judge.js';
import { MultipleIndex } from './multiples.js';
import { type VerdictBlock, VerdictBuilder } from './verdicts.js';

/** Rows from outside the system, numbered `firstRow`, `firstRow + rowStep`, ... from 1. */
export interface ExternalRows<Rows = RowTable> {
  readonly rows: Rows;
  readonly firstRow: number;
  readonly rowStep: number;
  /** The places in `rows` of equations or lines. */
  readonly linearity: ReadonlySet<number>;
}

/**
 * Says of each outside row whether adding it would change a fixed polyhedron. A verdict and its proof depend on the row
 * alone, and not on batches or threads.
 */
export interface RowChecker {
  /** For rows that are no linearities. */
  checkRun(verdicts: VerdictBuilder, rows: RowTable, from: number, to: number): void;
  checkRow(verdicts: VerdictBuilder, rows: RowTable, index: number, isLinearity: boolean): void;
}

/** With the dense kernel. A row chooses the basis from which its test starts. */
export class ExternalChecker implements RowChecker {
  readonly judge: Judge;
  private readonly multiples: MultipleIndex;
  private readonly isEmpty: boolean;
  /** Missing where each verdict needs more than its basis. */
  private readonly citations?: Int32Array;

  constructor(base: System, settings: JudgeSettings = {}) {
    this.judge = new Judge(base, settings);
    const { inequalities, tester } = this.judge;
    this.multiples = new MultipleIndex(inequalities.rows);
    inequalities.sources.forEach((source, id) => {
      tester.activate(id);
      if (source !== IMPLICIT_ROW) this.multiples.add(id);
    });
    tester.freeze();
    if (!settings.wantsMultipliers)
      this.citations = Int32Array.from(inequalities.sources, (source) =>
        source === IMPLICIT_ROW ? 0 : source + 1,
      );
    this.isEmpty = this.judge.isContradictory();
  }

  dispose(): void {
    this.judge.dispose();
  }

  /** Most rows get their verdict within the kernel. */
  checkRun(verdicts: VerdictBuilder, rows: RowTable, from: number, to: number): void {
    const { citations, judge } = this;
    for (let index = from; index < to; index++) {
      if (citations) index = judge.tester.recordImplied(rows, index, to, verdicts, citations);
      if (index < to) this.checkRow(verdicts, rows, index, false);
    }
  }

  checkRow(verdicts: VerdictBuilder, rows: RowTable, index: number, isLinearity: boolean): void {
    const { judge } = this;
    const multiple = isLinearity ? -1 : this.multiples.find(rows, index);
    if (multiple >= 0) return judge.recordMultiple(verdicts, rows, index, multiple);
    const holdsNegated = !isLinearity || judge.tester.implies(negatedRow(rows, index), 0);
    const merged = isLinearity ? judge.tester.merged : undefined;
    const isImplied = holdsNegated && judge.tester.implies(rows, index);
    if (isImplied && merged) verdicts.noteMerge(merged);
    if (!isImplied && this.isEmpty && judge.isContradictory()) judge.recordContradiction(verdicts);
    else judge.record(verdicts, rows, index, isImplied);
  }
}

export function checkBatch(
  { rows, firstRow, rowStep, linearity }: ExternalRows,
  checkerOf: (index: number) => RowChecker,
): VerdictBlock {
  const verdicts = new VerdictBuilder(rows.count, rows.width);
  const isLinearity = (index: number): boolean => linearity.size > 0 && linearity.has(index);
  for (let from = 0, to = 1; from < rows.count; from = to++) {
    const checker = checkerOf(from);
    if (isLinearity(from)) checker.checkRow(verdicts, rows, from, true);
    else {
      while (to < rows.count && !isLinearity(to) && checkerOf(to) === checker) to++;
      checker.checkRun(verdicts, rows, from, to);
    }
  }
  return verdicts.build(firstRow, rowStep);
}

/** The first row that would change the polyhedron if it were added; or -1. */
export function findEssential(
  system: System,
  rows: RowTable,
  settings?: JudgeSettings,
  report?: (block: VerdictBlock) => void,
): Work<number> {
  return disposing(new ExternalChecker(system, settings), function* (checker) {
    for (let index = 0; index < rows.count; index++) {
      const block = checkBatch(
        { rows: rows.select([index]), firstRow: index + 1, rowStep: 1, linearity: new Set() },
        () => checker,
      );
      report?.(block);
      if (block.essentialCount > 0) return index;
      yield PAUSE;
    }
    return -1;
  });
}
