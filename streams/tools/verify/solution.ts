// The solution of a linear program.
import type { Solution } from '../../../lib/algebra/program.js';
import { findRoundedSolutionFault, survives } from '../../../lib/check/rounded-solution.js';
import { Rule } from '../../../lib/check/rule.js';
import { ruleFor } from '../../../lib/check/shape.js';
import { type SolutionCheck, findSolutionFault } from '../../../lib/check/solution.js';
import { BANNER } from '../../../lib/formats/cdd/matrix-text.js';
import { isLinearProgram } from '../../../lib/formats/cdd/options.js';
import { SolutionReader } from '../../../lib/formats/cdd/solution-reader.js';
import { toleranceOf } from '../../../lib/formats/problem.js';
import { interiorProgram } from '../../../lib/lp/interior.js';
import { solveProgram } from '../../../lib/lp/solve.js';
import { proveSolution } from '../../../lib/proofs/program.js';
import { ResultFault } from '../../../lib/proofs/proof.js';
import { InputError } from '../../../lib/runtime/errors.js';
import { type Work, quietly } from '../../../lib/runtime/steps.js';
import { findCheckedFrame } from '../../../lib/tolerance/frame/checked-frame.js';
import { iterate } from '../../flow/iterate.js';
import { arithmeticOf } from '../../model/settings.js';
import { readLines } from '../../read/rows.js';
import { type Case, ROUNDED, type Verification, failure, faultIn, roundingAllowed } from './case.js';

/** The part of a number that cdd's digits may lose. */
const PRINTED_DIGITS = 1e-8;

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

/** The stated certificates are right, but may lack a part or have cdd+'s numbers for the rows. The proof has our own. */
function* prove({ problem, steps }: Case, stated: Solution, isOurs: boolean): Work<void> {
  const { job, objective: coefficients } = problem.options;
  const { system, objective } =
    job === 'maximize' || job === 'minimize'
      ? { system: problem.system, objective: { sense: job, coefficients } }
      : interiorProgram(problem.system);
  const solution = yield* quietly(solveProgram(system, objective));
  // cdd+ claims only that the dual is inconsistent. We claim that there is a point, too.
  if (solution.status !== stated.status && (isOurs || stated.status !== 'unbounded'))
    throw new ResultFault(`the LP is called ${stated.status} but is ${solution.status}`);
  const names = system === problem.system ? problem.names?.rows : undefined;
  const isOptimal = solution.status === 'optimal' && stated.status === 'optimal';
  yield* proveSolution(
    steps.proof,
    system,
    objective,
    isOptimal ? { ...solution, point: stated.point } : solution,
    names,
  );
}

export async function* verifySolution(given: Case): Verification {
  const { system, options, file } = given.problem;
  const { job, objective: coefficients } = options;
  if (!isLinearProgram(job)) {
    throw new InputError(
      'an .lps file needs maximize, minimize or find_interior in its input, or in --option',
      { file },
    );
  }
  const reader = new SolutionReader(given.result.name);
  let isOurs = false;
  for await (const lines of iterate(readLines(given.result.bytes), given.signal)) {
    isOurs ||= lines.includes(BANNER);
    for (const line of lines) reader.push(line);
  }
  const solution = reader.finish();
  if (typeof solution === 'string') throw failure(given, solution);
  const program = { system, objective: job === 'find_interior' ? undefined : { sense: job, coefficients } };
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
    (yield* faultIn(given, prove(given, solution, isOurs)));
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
