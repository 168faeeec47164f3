import { unitVector } from '../../algebra/linear/vectors.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { type SparseSystem, SparseTable, sparseSystem, storedRows } from '../../algebra/sparse-system.js';
import type { System } from '../../algebra/system.js';
import { PAUSE, type Pause, type Work, range, disposing, seldomPausing } from '../../runtime/steps.js';
import { modelOf } from '../sparse/choice.js';
import { ImplicationTester } from './implication.js';
import { Judge, type JudgeSettings } from './judge.js';
import type { ModelSettings } from './model-judge.js';
import { ModelListing } from './model-listing.js';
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

/** Ends early, and returns false, if a row gets no verdict. */
function* inBlocks(
  system: System,
  judgeRow: (row: number, verdicts: VerdictBuilder) => Work<unknown>,
): Generator<Pause | VerdictsStep, boolean, void> {
  const table = storedRows(system);
  for (let first = 0; first < table.count; first += VERDICTS_PER_BLOCK) {
    const ids = range(Math.min(VERDICTS_PER_BLOCK, table.count - first)).map((place) => first + place);
    const verdicts = new VerdictBuilder(ids.length, table.width);
    for (const row of ids) {
      yield* judgeRow(row, verdicts);
      if (first + verdicts.count === row) return false;
    }
    const rows = table.select(ids);
    yield {
      type: 'verdicts',
      block: verdicts.build(first + 1),
      rows: rows instanceof SparseTable ? rows.toTable() : rows,
    };
  }
  return true;
}

function* listWithKernel(judge: Judge): Generator<Pause | VerdictsStep, void, void> {
  const { system, tester } = judge;
  const { rows } = system;
  const { sources, firstNegated } = judge.inequalities;
  const negatedIds = new Map(sources.slice(firstNegated).map((row, place) => [row, firstNegated + place]));
  const repeats = findRepeats(judge, negatedIds);
  sources.forEach((row, id) => {
    if (row < 0 || repeats[row] < 0) tester.activate(id, false);
  });
  const isEmpty = judge.isContradictory();
  yield* inBlocks(system, function* (row, verdicts) {
    yield PAUSE;
    if (repeats[row] >= 0) return judge.recordMultiple(verdicts, rows, row, repeats[row]);
    const negated = negatedIds.get(row);
    const ids = negated === undefined ? [row] : [row, negated];
    for (const id of ids) tester.deactivate(id);
    const isImplied = ids.toReversed().every((id) => tester.implies(judge.inequalities.rows, id));
    if (!isImplied && isEmpty && judge.isContradictory()) return judge.recordContradiction(verdicts);
    judge.record(verdicts, rows, row, isImplied);
    tester.start.set(tester.proof);
    if (!isImplied) for (const id of ids) tester.activate(id);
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
  const model = settings.makeTester || settings.usesKernel === false ? undefined : modelOf(system);
  if (model) yield* listModel(system, model, settings);
  else yield* disposing(new Judge(system, settings), listWithKernel);
}

/** Returns whether each row has had its verdict, which only a review can prevent. */
export function listModel(
  system: System,
  model: SparseSystem,
  settings: ModelSettings,
): Generator<Pause | VerdictsStep, boolean, void> {
  const listing = new ModelListing(model, settings);
  return inBlocks(system, (row, verdicts) => seldomPausing(listing.judgeRow(row, verdicts)));
}

/** The system of the given rows, counted from 0. */
export function subsystem(system: System, kept: readonly number[]): System {
  const rows = storedRows(system).select(kept);
  const linearity = new Set(range(kept.length).filter((place) => system.linearity.has(kept[place])));
  if (rows instanceof SparseTable) return sparseSystem(rows, linearity);
  // A cone of zero rays is its apex, which no rows at all would not say.
  if (system.representation === 'V' && kept.length === 0 && system.rows.count > 0)
    rows.append(unitVector(rows.width, 0));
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

/** The candidates that follow from the other rows of a cone, each left out before the next is tested. */
export function dropImplied(rows: RowTable, candidates: readonly number[]): Work<number[]> {
  return disposing(new ImplicationTester(rows), function* (tester) {
    const dropped: number[] = [];
    for (let row = 0; row < rows.count; row++) tester.activate(row, false);
    for (const row of candidates) {
      tester.deactivate(row);
      if (tester.implies(rows, row)) dropped.push(row);
      else tester.activate(row);
      yield PAUSE;
    }
    return dropped;
  });
}
