import { unitVector } from '../linalg/vectors.js';
import type { RowTable } from '../numbers/row-table.js';
import { PAUSE, type Pause, type Work, range, disposing } from '../steps.js';
import type { System } from '../system.js';
import { ImplicationTester } from './implication.js';
import { Judge, type JudgeSettings } from './judge.js';
import { MultipleIndex } from './multiples.js';
import { type VerdictBlock, VerdictBuilder, essentialRowsOf } from './verdicts.js';

export interface VerdictsStep {
  readonly type: 'verdicts';
  readonly block: VerdictBlock;
  /** The rows judged; missing where the verdicts come from a file. */
  readonly rows?: RowTable;
  /** The lines of a listing, if the thread that judged the rows has written them. */
  readonly text?: Uint8Array;
}

const VERDICTS_PER_BLOCK = 64;

/** For each row, the inequality of an earlier row that makes it superfluous by being the same; or -1. */
function findRepeats({ inequalities, system }: Judge, negatedIds: ReadonlyMap<number, number>): number[] {
  const all = new MultipleIndex(inequalities.rows);
  const linear = new MultipleIndex(inequalities.rows);
  return range(system.rows.count).map((row) => {
    const negated = negatedIds.get(row);
    const earlier = (negated === undefined ? all : linear).find(system.rows, row);
    if (earlier >= 0) return earlier;
    all.add(row);
    if (negated !== undefined) for (const id of [row, negated]) linear.add(id);
    if (negated !== undefined) all.add(negated);
    return -1;
  });
}

/**
 * A verdict on each row, in order. A redundant row is left out before the next is tested, so the essential rows
 * define the same polyhedron and none of them can be spared; of equal rows the first counts.
 */
export function* listRedundancy(
  system: System,
  settings: JudgeSettings = {},
): Generator<Pause | VerdictsStep, void, void> {
  const judge = new Judge(system, settings);
  try {
    const { rows } = system;
    const { tester } = judge;
    const { sources, firstNegated } = judge.inequalities;
    const negatedIds = new Map(sources.slice(firstNegated).map((row, place) => [row, firstNegated + place]));
    const repeats = findRepeats(judge, negatedIds);
    sources.forEach((row, id) => {
      if (row < 0 || repeats[row] < 0) tester.activate(id, false);
    });
    const isEmpty = judge.isContradictory();

    const judgeRow = (row: number, verdicts: VerdictBuilder): void => {
      const negated = negatedIds.get(row);
      const ids = negated === undefined ? [row] : [row, negated];
      for (const id of ids) tester.deactivate(id);
      const isImplied = ids.toReversed().every((id) => tester.implies(judge.inequalities.rows, id));
      if (!isImplied && isEmpty && judge.isContradictory()) return judge.recordContradiction(verdicts);
      judge.record(verdicts, rows, row, isImplied);
      tester.start.set(tester.proof);
      if (!isImplied) for (const id of ids) tester.activate(id);
    };

    for (let first = 0; first < rows.count; first += VERDICTS_PER_BLOCK) {
      const verdicts = new VerdictBuilder(VERDICTS_PER_BLOCK, rows.width);
      for (let row = first; row < Math.min(rows.count, first + VERDICTS_PER_BLOCK); row++) {
        if (repeats[row] >= 0) judge.recordMultiple(verdicts, rows, row, repeats[row]);
        else judgeRow(row, verdicts);
        yield PAUSE;
      }
      yield {
        type: 'verdicts',
        block: verdicts.build(first + 1),
        rows: rows.slice(first, first + verdicts.count),
      };
    }
  } finally {
    judge.dispose();
  }
}

/** The system of the given rows, counted from 0. */
export function subsystem(system: System, kept: readonly number[]): System {
  const rows = system.rows.select(kept);
  // A cone of zero rays is its apex, which no rows at all would not say.
  if (system.representation === 'V' && kept.length === 0 && system.rows.count > 0)
    rows.append(unitVector(rows.width, 0));
  const linearity = new Set(range(kept.length).filter((place) => system.linearity.has(kept[place])));
  return { representation: system.representation, rows, linearity };
}

/** Counted from 0. */
export function* essentialRowsIn(listing: Iterable<Pause | VerdictsStep>): Work<number[]> {
  const kept: number[] = [];
  for (const step of listing) {
    if (step.type === 'verdicts') kept.push(...essentialRowsOf(step.block));
    yield PAUSE;
  }
  return kept;
}

export function* removeRedundancy(system: System): Work<System> {
  return subsystem(system, yield* essentialRowsIn(listRedundancy(system)));
}

/** The candidates that follow from the other rows of a cone, each left out before the next is tested; none if it `givesUp`. */
export function dropImplied(
  rows: RowTable,
  candidates: readonly number[],
  givesUp?: (tested: number, dropped: number) => boolean,
): Work<number[]> {
  return disposing(new ImplicationTester(rows), function* (tester) {
    const dropped: number[] = [];
    for (let row = 0; row < rows.count; row++) tester.activate(row, false);
    for (const [tested, row] of candidates.entries()) {
      if (givesUp?.(tested, dropped.length)) return [];
      tester.deactivate(row);
      if (tester.implies(rows, row)) dropped.push(row);
      else tester.activate(row);
      yield PAUSE;
    }
    return dropped;
  });
}
