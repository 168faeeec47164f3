import { DEFAULT_TOLERANCE } from '../../lib/algebra/numbers/decimals.js';
import { isWholeRow } from '../../lib/algebra/numbers/rounding.js';
import type { Solution } from '../../lib/algebra/program.js';
import type { System } from '../../lib/algebra/system.js';
import { findRoundedSolutionFault, survives } from '../../lib/check/rounded-solution.js';
import { Rule } from '../../lib/check/rule.js';
import { ruleFor } from '../../lib/check/shape.js';
import { type SolutionCheck, findSolutionFault } from '../../lib/check/solution.js';
import { BANNER } from '../../lib/formats/cdd/matrix-text.js';
import { isExternalCheck, isLinearProgram } from '../../lib/formats/cdd/options.js';
import { SolutionReader } from '../../lib/formats/cdd/solution-reader.js';
import { ORBIT_COMMENT, TOTAL_COMMENT } from '../../lib/formats/cdd/symmetry-text.js';
import {
  type Problem,
  isExactByItsNumbers,
  parseProblem,
  toleranceOf,
  baseOf,
  withoutModelObjective,
} from '../../lib/formats/problem.js';
import { projectionCone } from '../../lib/geometry/operations/preprojection.js';
import { TolerantArithmetic } from '../../lib/jobs/tolerant-arithmetic.js';
import { findConversionFault } from '../../lib/jobs/verify/conversion.js';
import { type OrbitClaims, findOrbitFault } from '../../lib/jobs/verify/orbits.js';
import { plainIsEmpty } from '../../lib/jobs/verify/plain-farkas.js';
import { type Finding, checkRoundedConversion } from '../../lib/jobs/verify/tolerant-conversion.js';
import { TolerantListingChecker } from '../../lib/jobs/verify/tolerant-listing.js';
import { VerdictChecker, findMatrixFault } from '../../lib/jobs/verify/verdicts.js';
import { interiorProgram } from '../../lib/lp/interior.js';
import type { Verdict } from '../../lib/lp/redundancy/verdicts.js';
import { InputError, counted } from '../../lib/runtime/errors.js';
import { PAUSE, type Work } from '../../lib/runtime/steps.js';
import { findCheckedFrame } from '../../lib/tolerance/frame/checked-frame.js';
import { iterate } from '../flow/iterate.js';
import { arithmeticOf } from '../model/settings.js';
import { sourceName } from '../read/bytes.js';
import { findExternal } from '../read/external-path.js';
import { externalRows } from '../read/external-rows.js';
import { readGroup } from '../read/group-file.js';
import { loadInput, loadProblem, readLines, type InputSettings } from '../read/rows.js';
import { MINIMAL_PREFIX, minimalMatrix } from '../write/listing-layout.js';
import { ListingReader } from './listing-reader.js';
import { CheckFailure, type ToolEvent } from './tool.js';

export interface VerifySettings extends InputSettings {
  readonly quick?: boolean;
  readonly group?: string;

  readonly external?: string;
}

interface Case {
  readonly input: string;
  readonly result: string;
  readonly problem: Problem;
  readonly settings: VerifySettings;
  readonly signal: AbortSignal;
}

/** Returns what it has established, or throws a CheckFailure. */
type Verifier = (given: Case) => AsyncGenerator<ToolEvent, string, void>;

/** The part of a number that cdd's digits may lose. */
const PRINTED_DIGITS = 1e-8;
const ROUNDED = 'within the zero tolerance, since the result is in rounded decimals';

function failure({ result }: Case, fault: string): CheckFailure {
  return new CheckFailure(`${sourceName(result)}: ${fault}`);
}

/** The tolerance for a result in rounded decimals, and whether the input is taken within it too. */
function roundingAllowed({ problem, settings }: Case): { tolerance: number; isNoisy: boolean } | undefined {
  const own = arithmeticOf(problem, settings).tolerance;
  const tolerance = own ?? (problem.options.zeroTolerance || DEFAULT_TOLERANCE);
  return settings.exact ? undefined : { tolerance, isNoisy: own !== undefined };
}

async function* verifyOrbits(given: Case, result: System, claims: OrbitClaims): ReturnType<Verifier> {
  const { system } = given.problem;
  const { tightRows } = given.problem.options;
  const { symmetries } = given.problem;
  const group =
    (await readGroup(given.settings.group, system)) ??
    (symmetries && { generators: symmetries, rowCount: system.rows.count });
  const fault =
    (yield* findConversionFault(system, result, { isQuick: true, tightRows })) ??
    (yield* findOrbitFault(system, result, claims, tightRows, group));
  if (fault !== undefined) throw failure(given, fault);
  return `${counted(claims.sizes.length, 'orbit')}, each valid and extreme; no two are equivalent; the sizes are right; completeness is not checked: an orbit may be missing`;
}

async function* verifyConversion(given: Case): ReturnType<Verifier> {
  const { problem, settings } = given;
  const { job, projectionColumns, tightRows, strictRows } = problem.options;
  const counts: number[] = [];
  const claims = { sizes: [] as bigint[], totals: new Map<string, bigint>() };
  const onLines = (lines: readonly string[]): void => {
    for (const line of lines) {
      counts.push(...(/^\s*-?\d.*\s:\s*(\d+)\s*$/.exec(line) ?? []).slice(1).map(Number));
      const [orbit, total] = line.includes('*') ? [ORBIT_COMMENT.exec(line), TOTAL_COMMENT.exec(line)] : [];
      if (orbit) claims.sizes.push(BigInt(orbit[1]));
      if (total) claims.totals.set(total[1], BigInt(total[2]));
    }
  };
  const result = await loadProblem(given.result, given.signal, { onLines, partner: baseOf(problem) });
  const input = job === 'preprojection' ? projectionCone(problem.system, projectionColumns) : problem.system;
  if (claims.sizes.length + claims.totals.size > 0) return yield* verifyOrbits(given, result.system, claims);
  const incidenceCounts = counts.length === result.system.rows.count ? counts : undefined;
  const check = {
    isQuick: settings.quick,
    ...(job !== 'preprojection' && { tightRows, strictRows, incidenceCounts }),
  };
  // Under a tolerance, the exact answer on the decimals passes too, but only if it agrees on what is empty or flat.
  const arithmetic = arithmeticOf(problem, settings);
  const isOtherShape =
    arithmetic.tolerance !== undefined &&
    (yield* arithmetic.dimensionOf(input), arithmetic.merged !== undefined);
  const exactFault = isOtherShape
    ? 'the tolerance makes the input flat or empty'
    : yield* findConversionFault(input, result.system, check);
  const mayBeRounded =
    exactFault !== undefined && (isOtherShape || result.numberType === 'real') && roundingAllowed(given);
  const { fault, isProbed, warning }: Finding = mayBeRounded
    ? yield* checkRoundedConversion(input, result.system, mayBeRounded.tolerance, mayBeRounded.isNoisy, check)
    : { fault: exactFault };
  if (fault !== undefined) throw failure(given, mayBeRounded ? `${fault} (${ROUNDED})` : fault);
  if (warning !== undefined) yield { type: 'warning', message: warning };
  const completeness = settings.quick
    ? '--quick leaves out completeness: a row may be missing'
    : isProbed
      ? 'completeness is only probed: a row may be missing'
      : 'none is missing';
  return `${counted(result.system.rows.count, 'row')}, each valid and extreme; none repeats; ${completeness}${mayBeRounded ? ` (${ROUNDED})` : ''}`;
}

/** Certificates whose huge terms cancel prove nothing once they are rounded. */
function* findFaultWithin(
  tolerance: number,
  solution: Solution,
  program: SolutionCheck,
): Work<string | undefined> {
  const { system, objective } = program.objective
    ? { ...program, objective: program.objective }
    : interiorProgram(program.system);
  let rule = new Rule(system, tolerance);
  // Points of the polyhedron take long to find, and can only make the rule more lenient.
  const { frame } = findRoundedSolutionFault(rule, solution, program)
    ? yield* findCheckedFrame(system, tolerance)
    : {};
  if (frame) rule = ruleFor(system, tolerance, frame.claim);
  return (
    findRoundedSolutionFault(rule, solution, program) ??
    (solution.status === 'infeasible' || survives(rule, objective, solution, PRINTED_DIGITS)
      ? undefined
      : 'the certificates cancel so nearly that their rounding leaves nothing proven')
  );
}

async function* verifySolution(given: Case): ReturnType<Verifier> {
  const { system, options, file } = given.problem;
  const { job, objective: coefficients } = options;
  if (!isLinearProgram(job)) {
    throw new InputError(
      'an .lps file needs maximize, minimize or find_interior in its input, or in --option',
      { file },
    );
  }
  const reader = new SolutionReader(sourceName(given.result));
  let isOurs = false;
  for await (const lines of iterate(readLines(given.result), given.signal)) {
    isOurs ||= lines.includes(BANNER);
    for (const line of lines) reader.push(line);
  }
  const solution = reader.finish();
  if (typeof solution === 'string') throw failure(given, solution);
  const program = { system, objective: job === 'find_interior' ? undefined : { sense: job, coefficients } };
  // cdd+ claims only that the dual is inconsistent. We claim that there is a point, too.
  const claimsPoint = isOurs && solution.status === 'unbounded' && job !== 'find_interior';
  const arithmetic = arithmeticOf(given.problem, given.settings);
  const wrongShape =
    job !== 'find_interior' &&
    (arithmetic.tolerance ?? reader.hasDecimals) &&
    (solution.status === 'infeasible') !== (yield* arithmetic.isEmpty(system))
      ? `the LP is called ${solution.status} but is ${solution.status === 'infeasible' ? 'feasible' : 'infeasible'}`
      : undefined;
  const exactFault =
    wrongShape ??
    findSolutionFault(solution, program) ??
    (claimsPoint && (yield* plainIsEmpty(system))
      ? 'the LP is called unbounded but is infeasible'
      : undefined);
  const mayBeRounded =
    exactFault !== undefined &&
    (reader.hasDecimals || toleranceOf(given.problem, given.settings) !== undefined) &&
    roundingAllowed(given);
  const fault = mayBeRounded
    ? (wrongShape ?? (yield* findFaultWithin(mayBeRounded.tolerance, solution, program)))
    : exactFault;
  if (fault !== undefined) throw failure(given, fault);
  return `the certificates prove that the LP is ${solution.status === 'optimal' ? 'solved' : solution.status}${mayBeRounded ? ` (${ROUNDED})` : ''}`;
}

async function* verifyListing(given: Case): ReturnType<Verifier> {
  const { problem, settings, signal } = given;
  const reader = await new ListingReader(given.result, signal).readHead();
  const tolerance =
    reader.tolerance() === undefined && reader.isOurs ? undefined : toleranceOf(problem, settings);
  const { system, frame } = tolerance
    ? yield* new TolerantArithmetic(tolerance).framed(problem.system)
    : { system: problem.system };
  const { index, count } = reader.shard() ?? { index: 1, count: 1 };
  const check = { needsCertificates: reader.isOurs };
  const checker = frame
    ? new TolerantListingChecker(system, frame, check)
    : new VerdictChecker(system, check);
  const ofWholeRows =
    frame && isExactByItsNumbers(problem, settings) ? new VerdictChecker(system, check) : undefined;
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
  ) {
    const path = findExternal(given.input, problem, settings.external);
    const reading = { ...settings, readsWholeModel: reader.readsWholeModel };
    for await (const { number, row, isLinearity } of externalRows(path, problem, signal, reading)) {
      if ((number - index) % count !== 0) continue;
      const verdict = await verdictOn(number);
      const own = ofWholeRows && isWholeRow(row, 0) ? ofWholeRows : checker;
      const fault = yield* own.findExternalFault(verdict, row, isLinearity);
      if (fault !== undefined) throw failure(given, fault);
      yield PAUSE;
    }
  } else {
    while (verdicts.length < problem.system.rows.count) verdicts.push(await verdictOn(verdicts.length + 1));
    const fault = yield* checker.findListingFault(verdicts);
    if (fault !== undefined) throw failure(given, fault);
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
  return `${counted(checked, 'verdict')}, each right${tolerance === undefined ? '' : ' within the zero tolerance'}`;
}

/** By the result's extension, and where that says nothing, by the input's job. */
function chooseVerifier({ result, problem, settings }: Case): Verifier {
  const extension = /\.(\w+?)(?:\.gz)?$/.exec(result)?.[1] ?? '';
  const { job } = problem.options;
  if (['ine', 'ext'].includes(extension)) return verifyConversion;
  if (['fis', 'vis'].includes(extension)) return verifyListing;
  if (extension === 'lps') return verifySolution;
  if (job === 'tope_listing' || /^(?:tis|[ei][ca]d|ddl|solved)$/.test(extension)) {
    throw new InputError('verify checks conversions and .lps, .fis and .vis files only', {
      file: sourceName(result),
    });
  }
  if (job.includes('_listing') || settings.external !== undefined) return verifyListing;
  return isLinearProgram(job) ? verifySolution : verifyConversion;
}

export async function* verifyResult(
  [input, result]: readonly string[],
  settings: VerifySettings,
  signal: AbortSignal,
): AsyncGenerator<ToolEvent, void, void> {
  const problem = await loadInput(input, settings, signal);
  const isConversion = /\.(?:ine|ext|poi|ieq|lp)(?:\.gz)?$/.test(result);
  const given = {
    input,
    result,
    problem: isConversion ? withoutModelObjective(problem) : problem,
    settings,
    signal,
  };
  const established = yield* chooseVerifier(given)(given);
  yield { type: 'text', text: `${sourceName(result)}: ${established}\n` };
}
