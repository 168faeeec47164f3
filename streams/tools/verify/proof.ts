// A proof in place of a result: it must hold, and be about the rows of the input.
import { Checker } from '../../../checker/cddstream-check.js';
import { isExternalCheck } from '../../../lib/formats/cdd/options.js';
import { interiorProgram } from '../../../lib/lp/interior.js';
import { Proof, ResultFault, faultOf } from '../../../lib/proofs/proof.js';
import { rowText } from '../../../lib/proofs/text.js';
import { PAUSE, type Work, finish } from '../../../lib/runtime/steps.js';
import { iterate } from '../../flow/iterate.js';
import { convertedSystem } from '../../jobs/conversion.js';
import { findExternal } from '../../read/external-path.js';
import { externalRows } from '../../read/external-rows.js';
import { readLines } from '../../read/rows.js';
import { CheckFailure } from '../tool.js';
import type { Case, Verification } from './case.js';

/** The fields of a line, with its keyword apart. */
function fieldsOf(line: string): string[] {
  const [, keyword = '', rest = ''] = /^\s*([^\s#]*)([^#]*)/.exec(line) ?? [];
  return [keyword, ...rest.split(';').map((field) => field.trim())];
}

function* restate({ problem }: Case): Work<string[]> {
  const { job, tightRows } = problem.options;
  const system = job === 'find_interior' ? interiorProgram(problem.system).system : convertedSystem(problem);
  const isTight = job === 'convert' && tightRows.length > 0;
  const proof = new Proof(true);
  yield* proof.begin(
    isTight ? { ...system, linearity: new Set([...system.linearity, ...tightRows]) } : system,
  );
  return proof.takeText().trimEnd().split('\n');
}

export async function* verifyProof(given: Case): Verification {
  const { problem, settings, signal, result } = given;
  const expected = (yield* restate(given)).reverse();
  const checker = new Checker();
  let external: ReturnType<typeof externalRows> | undefined;
  let stride = 1;
  let number = 0;
  const refusal = (fault: string): CheckFailure => new CheckFailure(`${result.name}:${number}: ${fault}`);
  function* read(line: string): Work<void> {
    const isInput = !checker.claim;
    checker.read(line);
    const [keyword, ...fields] = isInput ? fieldsOf(line) : [''];
    if (keyword === '') return;
    if (
      keyword === 'claim' ? expected.length > 0 : `${keyword} ${fields[0]}`.trim() !== expected.pop()?.trim()
    )
      throw new ResultFault('the proof is about other rows than those of the input');
    if (keyword !== 'claim') return;
    if (/imum$/.test(fields[0]) && problem.options.job !== 'find_interior') {
      const isOwn =
        fields[0].includes(problem.options.job.slice(0, 5)) &&
        fields[1] === problem.options.objective.join(' ');
      if (!isOwn) throw new ResultFault('the proof is about another objective than that of the input');
    }
    if (fields[0] !== 'external' && (isExternalCheck(problem.options.job) || settings.external !== undefined))
      throw new ResultFault('the proof is not about external rows');
    if (fields[0] === 'external')
      external = externalRows(
        findExternal(given.input, problem, settings.external),
        problem,
        signal,
        settings,
      );
    stride = Number(fields[2]);
    yield PAUSE;
  }
  let rowsRead = 0;
  for await (const lines of iterate(readLines(result.bytes), signal)) {
    for (const line of lines) {
      number++;
      const fault = finish(faultOf(read(line)));
      if (fault !== undefined) throw refusal(fault);
      const [keyword, head, row] = external ? fieldsOf(line) : [];
      if (!external || (keyword !== 'essential' && keyword !== 'redundant')) continue;
      let next = (await external.next()).value;
      while (next && next.number < parseInt(head, 10)) next = (await external.next()).value;
      if (
        !next ||
        head !== `${next.number}${next.isLinearity ? ' linear' : ''}` ||
        row !== rowText(next.row, 0)
      )
        throw refusal(`the proof is about another row ${parseInt(head, 10)} than that of the external file`);
      rowsRead = next.number;
    }
    yield PAUSE;
  }
  if (checker.proven === undefined) throw refusal('the proof stops before its end');
  for await (const { number: row } of external ?? [])
    if (row === rowsRead + stride) throw refusal(`row ${row} has no verdict`);
  return `the proof holds and is about the input: ${checker.proven}`;
}
