import { IMPLICIT_ROW, negatedRow } from '../lp/inequalities.js';
import type { RowTable } from '../numbers/row-table.js';
import type { System } from '../system.js';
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
 * Says of each outside row whether adding it would change a fixed polyhedron. A row chooses the basis from which
 * its test starts, so a verdict and its proof depend on the row alone, and not on batches or threads.
 */
export class ExternalChecker {
  readonly judge: Judge;
  private readonly multiples: MultipleIndex;
  private readonly isEmpty: boolean;

  constructor(base: System, settings: JudgeSettings = {}) {
    this.judge = new Judge(base, settings);
    const { inequalities, tester } = this.judge;
    this.multiples = new MultipleIndex(inequalities.rows);
    inequalities.sources.forEach((source, id) => {
      tester.activate(id);
      if (source !== IMPLICIT_ROW) this.multiples.add(id);
    });
    tester.freeze();
    this.isEmpty = this.judge.isContradictory();
  }

  dispose(): void {
    this.judge.dispose();
  }

  check(batch: ExternalRows): VerdictBlock {
    return checkBatch(batch, () => this);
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
  checkerOf: (index: number) => ExternalChecker,
): VerdictBlock {
  const verdicts = new VerdictBuilder(rows.count, rows.width);
  for (let index = 0; index < rows.count; index++)
    checkerOf(index).checkRow(verdicts, rows, index, linearity.size > 0 && linearity.has(index));
  return verdicts.build(firstRow, rowStep);
}
