// A proof in place of a result: it must hold, and be about the rows and the job of the input.
import { Checker, ProofError } from '../../../checker/cddstream-check.js';
import { storedRows } from '../../../lib/algebra/sparse-system.js';
import { isExternalCheck } from '../../../lib/formats/cdd/options.js';
import { interiorProgram } from '../../../lib/lp/interior.js';
import { Proof, ResultFault, fail } from '../../../lib/proofs/proof.js';
import { nameComment, rowText } from '../../../lib/proofs/text.js';
import { InputError } from '../../../lib/runtime/errors.js';
import { PAUSE, type Work } from '../../../lib/runtime/steps.js';
import { iterate } from '../../flow/iterate.js';
import { convertedSystem } from '../../jobs/conversion.js';
import { findExternal } from '../../read/external-path.js';
import { externalRows } from '../../read/external-rows.js';
import { readLines } from '../../read/rows.js';
import { CheckFailure } from '../tool.js';
import type { Case, Verification } from './case.js';

/** The keyword, the fields and the comment of a line. */
function partsOf(line: string): { keyword: string; fields: string[]; comment: string } {
  const [, keyword = '', rest = '', comment = ''] = /^\s*([^\s#]*)([^#]*)(.*)/.exec(line) ?? [];
  return { keyword, fields: rest.split(';').map((field) => field.trim()), comment: comment.trim() };
}

/** Whether a comment gives a row another name than it has. */
function isMisnamed(comment: string, expected: string): boolean {
  return comment.startsWith('# "') && expected !== '' && comment !== expected.trim();
}

/** The lines with which a proof about the input starts. */
function* restate({ problem }: Case): Work<string[]> {
  const { job, tightRows } = problem.options;
  const system = job === 'find_interior' ? interiorProgram(problem.system).system : convertedSystem(problem);
  const isTight = job === 'convert' && tightRows.length > 0;
  const proof = new Proof(true);
  const own = isTight ? { ...system, linearity: new Set([...system.linearity, ...tightRows]) } : system;
  yield* proof.begin(own, system === problem.system ? problem.names?.rows : undefined);
  return proof.takeText().trimEnd().split('\n');
}

/** A model's own objective gives way to a conversion, as it does in a run. */
function checkClaim({ problem, settings }: Case, [kind, objective]: readonly string[]): void {
  const { job, objective: coefficients, jobLocation } = problem.options;
  const isExternal = isExternalCheck(job) || settings.external !== undefined;
  const mayConvert =
    job === 'convert' ||
    job === 'preprojection' ||
    (jobLocation !== undefined && jobLocation === problem.objective?.location);
  const columns = storedRows(problem.system).width;
  const fits: Partial<Record<string, boolean>> = {
    external: isExternal,
    listing: job.endsWith('_listing'),
    empty: !job.includes('_listing'),
    maximum:
      job === 'find_interior'
        ? objective === `${'0 '.repeat(columns)}1`
        : job === 'maximize' && objective === coefficients.join(' '),
    minimum: job === 'minimize' && objective === coefficients.join(' '),
  };
  if (!(fits[kind.replace('no ', '')] ?? mayConvert) || (isExternal && kind !== 'external'))
    fail(
      `the proof claims "${kind}", which does not answer the job of the input; give the flags that its run had`,
    );
}

export async function* verifyProof(given: Case): Verification {
  const { problem, settings, signal, result } = given;
  if (settings.group !== undefined)
    throw new InputError('--group does not apply to a proof, which lists its own symmetries');
  const expected = (yield* restate(given)).reverse().map(partsOf);
  const checker = new Checker();
  let external: { rows: ReturnType<typeof externalRows>; next: number; stride: number } | undefined;
  let number = 0;
  try {
    for await (const lines of iterate(readLines(result.bytes), signal)) {
      for (const line of lines) {
        const isInput = !checker.claim;
        number++;
        checker.read(line);
        if (!isInput && !external) continue;
        const { keyword, fields, comment } = partsOf(line);
        if (isInput && keyword !== '') {
          const own = expected.pop();
          const isSame =
            own &&
            own.keyword === keyword &&
            own.fields[0] === fields[0] &&
            !isMisnamed(comment, own.comment);
          if (keyword === 'claim' ? own : !isSame)
            fail('the proof is about other rows than those of the input');
        }
        if (keyword === 'claim') checkClaim(given, fields);
        if (keyword === 'claim' && fields[0] === 'external') {
          const rows = externalRows(
            findExternal(given.input, problem, settings.external),
            problem,
            signal,
            settings,
          );
          external = { rows, next: Number(fields[1]), stride: Number(fields[2]) };
        }
        if (!external || !['essential', 'redundant', 'end'].includes(keyword)) continue;
        let own = (await external.rows.next()).value;
        while (own && own.number < external.next) own = (await external.rows.next()).value;
        if (keyword === 'end' && own) fail(`row ${own.number} has no verdict`);
        const isSame =
          own &&
          fields[0] === `${own.number}${own.isLinearity ? ' linear' : ''}` &&
          fields[1] === rowText(own.row, 0);
        if (keyword !== 'end' && (!isSame || isMisnamed(comment, nameComment(own?.name))))
          fail(`the proof is about another row ${external.next} than that of the external file`);
        external.next += external.stride;
      }
      yield PAUSE;
    }
    return `the proof holds and is about the input: ${checker.proven ?? fail('the proof stops before its end')}`;
  } catch (error) {
    const isRefusal = error instanceof ProofError || error instanceof ResultFault;
    throw isRefusal ? new CheckFailure(`${result.name}:${number}: ${error.message}`) : error;
  }
}
