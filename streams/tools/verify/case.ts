// What the verifiers of all kinds of result share.
import { DEFAULT_TOLERANCE } from '../../../lib/algebra/numbers/decimals.js';
import type { Problem } from '../../../lib/formats/problem.js';
import { faultOf } from '../../../lib/proofs/proof.js';
import type { Work } from '../../../lib/runtime/steps.js';
import type { Workers } from '../../../lib/runtime/workers.js';
import type { ProofSteps } from '../../jobs/proof-steps.js';
import type { PhaseEvent, ProofText } from '../../model/events.js';
import { arithmeticOf } from '../../model/settings.js';
import type { InputSettings } from '../../read/rows.js';
import { CheckFailure, type ToolEvent } from '../tool.js';
import type { ResultText } from './result-text.js';

export interface VerifySettings extends InputSettings {
  readonly quick?: boolean;
  readonly group?: string;
  readonly external?: string;
  readonly proof?: string;
}

export interface Case {
  readonly input: string;
  readonly result: ResultText;
  readonly problem: Problem;
  readonly settings: VerifySettings;
  readonly steps: ProofSteps;
  readonly workers: Workers;
  readonly signal: AbortSignal;
}

export type VerifyEvent = ToolEvent | ProofText | PhaseEvent;

/** Returns what it has established, or throws a CheckFailure. */
export type Verification = AsyncGenerator<VerifyEvent, string, void>;

export const ROUNDED = 'within the zero tolerance, since the result is in rounded decimals';

export function failure({ result }: Case, fault: string): CheckFailure {
  return new CheckFailure(`${result.name}: ${fault}`);
}

/** Why a search has found no proof; undefined if it has found one. */
export function faultIn(
  { steps }: Case,
  search: Work<void>,
): Generator<VerifyEvent, string | undefined, void> {
  return steps.watch(faultOf(search));
}

export function* requireProof(given: Case, search: Work<void>): Generator<VerifyEvent, void, void> {
  const fault = yield* faultIn(given, search);
  if (fault !== undefined) throw failure(given, fault);
}

/** The tolerance for a result in rounded decimals, and whether the input is taken within it too. */
export function roundingAllowed({
  problem,
  settings,
}: Case): { tolerance: number; isNoisy: boolean } | undefined {
  const own = arithmeticOf(problem, settings).tolerance;
  const tolerance = own ?? (problem.options.zeroTolerance || DEFAULT_TOLERANCE);
  return settings.exact ? undefined : { tolerance, isNoisy: own !== undefined };
}
