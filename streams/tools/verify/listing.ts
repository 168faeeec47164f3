// The verdicts of a listing or an external check, or the essential rows alone.
import { primitive, negate } from '../../../lib/algebra/linear/vectors.js';
import { isWholeRow } from '../../../lib/algebra/numbers/rounding.js';
import { storedRows } from '../../../lib/algebra/sparse-system.js';
import type { System } from '../../../lib/algebra/system.js';
import { isExternalCheck } from '../../../lib/formats/cdd/options.js';
import { isExactByItsNumbers, parseProblem, toleranceOf } from '../../../lib/formats/problem.js';
import { TolerantArithmetic } from '../../../lib/jobs/tolerant-arithmetic.js';
import { findMatrixFault } from '../../../lib/jobs/verify/minimal-matrix.js';
import { TolerantListingChecker } from '../../../lib/jobs/verify/tolerant-listing.js';
import type { Verdict } from '../../../lib/lp/redundancy/verdicts.js';
import {
  type VerdictCheck,
  VerdictProver,
  beginExternalProof,
  proveListing,
} from '../../../lib/proofs/verdicts.js';
import { counted } from '../../../lib/runtime/errors.js';
import { type Work, range } from '../../../lib/runtime/steps.js';
import { findExternal } from '../../read/external-path.js';
import { externalRows } from '../../read/external-rows.js';
import { MINIMAL_PREFIX, minimalMatrix } from '../../write/listing-layout.js';
import { ListingReader } from '../listing-reader.js';
import { type Case, type Verification, type VerifyEvent, failure, requireProof } from './case.js';

/** The rows to judge, and within a tolerance their checker. */
interface Judging extends VerdictCheck {
  readonly system: System;
  readonly tolerance?: number;
  readonly tolerant?: TolerantListingChecker;
}

function* judgingOf({ problem }: Case, tolerance: number | undefined, check: VerdictCheck): Work<Judging> {
  const { system, frame } = tolerance
    ? yield* new TolerantArithmetic(tolerance).framed(problem.system)
    : { system: problem.system };
  return { ...check, system, tolerance, tolerant: frame && new TolerantListingChecker(system, frame, check) };
}

function* checkOwnRows(
  given: Case,
  judging: Judging,
  verdicts: readonly Verdict[],
): Generator<VerifyEvent, void, void> {
  const { system, tolerant } = judging;
  const fault = tolerant && (yield* tolerant.findListingFault(verdicts));
  if (fault !== undefined) throw failure(given, fault);
  const check = { ...judging, names: given.problem.names?.rows };
  if (!tolerant) yield* requireProof(given, proveListing(given.steps.proof, system, verdicts, check));
}

async function* checkExternalRows(
  given: Case,
  judging: Judging,
  reader: ListingReader,
  verdictOn: (row: number) => Promise<Verdict>,
): AsyncGenerator<VerifyEvent, void, void> {
  const { problem, settings, steps } = given;
  const { system, tolerant } = judging;
  const shard = reader.shard() ?? { index: 1, count: 1 };
  const takesWholeRowsExactly = isExactByItsNumbers(problem, settings);
  const path = findExternal(given.input, problem, settings.external);
  const reading = { ...settings, readsWholeModel: reader.readsWholeModel };
  yield* beginExternalProof(steps.proof, system, problem.names?.rows, shard);
  const prover = new VerdictProver(steps.proof, system, judging);
  let needsTolerance = false;
  try {
    for await (const { number, row, isLinearity, name } of externalRows(
      path,
      problem,
      given.signal,
      reading,
    )) {
      if ((number - shard.index) % shard.count !== 0) continue;
      const verdict = await verdictOn(number);
      if (!tolerant || (takesWholeRowsExactly && isWholeRow(row, 0))) {
        yield* requireProof(given, prover.prove({ ...verdict, name }, row, 0, isLinearity));
        yield* steps.takeIfLong();
        continue;
      }
      const fault = yield* tolerant.findExternalFault(verdict, row, isLinearity);
      if (fault !== undefined) throw failure(given, fault);
      needsTolerance = true;
    }
    if (!needsTolerance) steps.proof.end();
  } finally {
    prover.dispose();
  }
}

export async function* verifyListing(given: Case): Verification {
  const { problem, settings, signal, result } = given;
  const reader = await new ListingReader(result.bytes, signal, result.name).readHead();
  const isExact = reader.tolerance() === undefined && reader.isOurs && !result.isRestated;
  const judging = yield* judgingOf(given, isExact ? undefined : toleranceOf(problem, settings), {
    needsCertificates: reader.isOurs,
  });
  const verdicts: Verdict[] = [];
  let checked = 0;
  const verdictOn = async (row: number): Promise<Verdict> => {
    const verdict = await reader.nextVerdict();
    if (verdict && verdict.row < row) throw failure(given, `row ${verdict.row} has a second verdict`);
    if (verdict?.row !== row) throw failure(given, `row ${row} has no verdict`);
    checked++;
    return verdict;
  };
  if (
    settings.external !== undefined ||
    reader.origins().external !== undefined ||
    isExternalCheck(problem.options.job)
  )
    yield* checkExternalRows(given, judging, reader, verdictOn);
  else {
    while (verdicts.length < storedRows(problem.system).count)
      verdicts.push(await verdictOn(verdicts.length + 1));
    yield* checkOwnRows(given, judging, verdicts);
  }
  const extra = await reader.nextVerdict();
  if (extra) throw failure(given, `row ${extra.row} has a verdict too many`);
  const tail = await reader.readTail();
  if (tail.some((line) => line.startsWith(MINIMAL_PREFIX))) {
    const text = minimalMatrix(tail);
    const fault =
      text === undefined
        ? 'the matrix after "*|" is not whole'
        : findMatrixFault(problem.system, verdicts, parseProblem(text, reader.name).system);
    if (fault !== undefined) throw failure(given, fault);
  }
  return `${counted(checked, 'verdict')}, each right${judging.tolerance === undefined ? '' : ' within the zero tolerance'}`;
}

/** A listing in a format that holds only a polyhedron. */
export function* verifyEssentialRows(given: Case, essential: System): Generator<VerifyEvent, string, void> {
  const { problem, settings } = given;
  const keyOf = ({ rows, linearity }: System, row: number): string => {
    const own = primitive(rows.integers(row));
    return linearity.has(row) ? [own.join(), negate(own).join()].sort().join(' ') : own.join();
  };
  const places = new Map(
    range(problem.system.rows.count)
      .reverse()
      .map((row) => [keyOf(problem.system, row), row]),
  );
  const kept = new Set<number>();
  for (let row = 0; row < essential.rows.count; row++) {
    const sides = keyOf(essential, row);
    // Two opposite inequalities of the input look like an equation in a table.
    for (const key of places.has(sides) ? [sides] : sides.split(' ')) {
      const place = places.get(key);
      if (place === undefined || kept.has(place))
        throw failure(
          given,
          `row ${row + 1} ${place === undefined ? 'is no row of the input' : 'is there twice'}`,
        );
      kept.add(place);
    }
  }
  const judging = yield* judgingOf(given, toleranceOf(problem, settings), {});
  const verdicts = range(problem.system.rows.count).map((row) => ({
    row: row + 1,
    essential: kept.has(row),
    basis: [],
  }));
  yield* checkOwnRows(given, judging, verdicts);
  return `${counted(essential.rows.count, 'row')} of the input, which imply the others; none can be spared${judging.tolerant ? ' within the zero tolerance' : ''}`;
}
