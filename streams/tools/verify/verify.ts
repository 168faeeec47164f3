// `verify`: the solvers search for a proof of the result, and the checker decides.
import { isLinearProgram } from '../../../lib/formats/cdd/options.js';
import { withoutModelObjective } from '../../../lib/formats/problem.js';
import { Proof } from '../../../lib/proofs/proof.js';
import { InputError } from '../../../lib/runtime/errors.js';
import { PAUSE } from '../../../lib/runtime/steps.js';
import { ResultFile, publishTogether } from '../../files/result-file.js';
import { ProofSteps } from '../../jobs/proof-steps.js';
import { loadInput } from '../../read/rows.js';
import { NodeWorkers } from '../../workers/node-workers.js';
import { checkReplaceable } from '../../write/file-plan.js';
import { proofSink } from '../../write/proof-file.js';
import type { ToolEvent } from '../tool.js';
import type { Case, Verification, VerifySettings } from './case.js';
import { verifyConversion } from './conversion.js';
import { verifyListing } from './listing.js';
import { verifyQhullFaces } from './mesh.js';
import { verifyProof } from './proof.js';
import { type ResultText, openResult } from './result-text.js';
import { verifySolution } from './solution.js';

const VERIFIERS = {
  matrix: verifyConversion,
  listing: verifyListing,
  solution: verifySolution,
  faces: verifyQhullFaces,
  proof: verifyProof,
};

/** By the result's first lines, or its extension, or else the input's job. */
function kindOf(
  { name, kind }: ResultText,
  { problem, settings }: Pick<Case, 'problem' | 'settings'>,
): keyof typeof VERIFIERS {
  const extension = /\.(\w+?)(?:\.gz)?$/.exec(name)?.[1] ?? '';
  const { job } = problem.options;
  if (kind && kind !== 'topes' && (kind !== 'matrix' || !/^(?:[fvt]is|lps|solved)$/.test(extension)))
    return kind;
  if (/^(?:ine|ext|poi|ieq|lp|npy|csv|off|obj|stl)$/.test(extension) && job !== 'tope_listing')
    return 'matrix';
  if (['ine', 'ext'].includes(extension)) return 'matrix';
  if (['fis', 'vis'].includes(extension)) return 'listing';
  if (extension === 'lps') return 'solution';
  if (kind === 'topes' || job === 'tope_listing' || /^(?:tis|[ei][ca]d|ddl|solved)$/.test(extension))
    throw new InputError('verify checks conversions and .lps, .fis and .vis files only', { file: name });
  if (job.includes('_listing') || settings.external !== undefined) return 'listing';
  return isLinearProgram(job) ? 'solution' : 'matrix';
}

/** Writes the text of the proof to its file, if there is one. */
async function* withProofFile(
  verification: Verification,
  { steps, result, signal }: Case,
  file?: ResultFile,
): AsyncGenerator<ToolEvent, string, void> {
  const sink = file && proofSink(file, file.path);
  let step = await verification.next();
  try {
    for (; !step.done; step = await verification.next()) {
      const event = step.value;
      if (event.type === 'proof') sink?.write(event);
      else if (event.type !== 'phase') yield event;
      // In a script, standard error has only the line that names the fault.
      else yield process.stderr.isTTY ? { type: 'progress', text: () => event.name } : PAUSE;
    }
  } finally {
    await verification.return('');
  }
  if (file && steps.proof.checker.proven === undefined)
    throw new InputError(`only an exact result other than a mesh or a proof gets a proof; ${step.value}`, {
      file: result.name,
    });
  for (const event of steps.take()) sink?.write(event);
  if (file) await publishTogether([file], signal);
  return step.value;
}

export async function* verifyResult(
  [input, path]: readonly string[],
  settings: VerifySettings,
  signal: AbortSignal,
): AsyncGenerator<ToolEvent, void, void> {
  const read = await loadInput(input, settings, signal);
  const result = await openResult(path, read, signal);
  const kind = kindOf(result, { problem: read, settings });
  const problem = kind === 'matrix' || kind === 'faces' ? withoutModelObjective(read) : read;
  const proofPath = settings.proof === '-' ? '/dev/stdout' : settings.proof;
  if (proofPath !== undefined)
    checkReplaceable(proofPath, [input, path, settings.external ?? input], false, 'proof');
  const file = proofPath === undefined ? undefined : new ResultFile(proofPath);
  const steps = new ProofSteps(new Proof(file !== undefined), '--quick leaves it out');
  const workers = new NodeWorkers();
  const given = { input, result, problem, settings, steps, workers, signal };
  try {
    const established = yield* withProofFile(VERIFIERS[kind](given), given, file);
    if (settings.proof !== '-') yield { type: 'text', text: `${result.name}: ${established}\n` };
  } finally {
    workers.stop();
    file?.close();
  }
}
