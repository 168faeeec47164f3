// `--proof`: the proof of a job's result, from the job's own events.
import type { OperatorFunction } from 'rxjs';

import { RowTable } from '../../lib/algebra/numbers/row-table.js';
import { symmetricConeOf } from '../../lib/conversion/by-symmetry.js';
import { poseCone } from '../../lib/conversion/double-description/cone-problem.js';
import type { SolvedProgram } from '../../lib/formats/cdd/solution-text.js';
import type { Problem } from '../../lib/formats/problem.js';
import { interiorProgram } from '../../lib/lp/interior.js';
import { unpackVerdicts } from '../../lib/lp/redundancy/verdicts.js';
import { solveProgram } from '../../lib/lp/solve.js';
import { proveConversion } from '../../lib/proofs/conversion.js';
import { proveSolution } from '../../lib/proofs/program.js';
import { Proof, faultOf } from '../../lib/proofs/proof.js';
import { type Judged, VerdictProver, beginExternalProof, proveListing } from '../../lib/proofs/verdicts.js';
import { InputError } from '../../lib/runtime/errors.js';
import { type Work, quietly, range, seldomPausing } from '../../lib/runtime/steps.js';
import { transform } from '../flow/iterate.js';
import type {
  ExternalRowsEvent,
  HeaderEvent,
  JobEvent,
  MatrixHeader,
  VerdictsEvent,
} from '../model/events.js';
import type { JobSettings } from '../model/settings.js';
import { convertedSystem } from './conversion.js';
import { ProofSteps } from './proof-steps.js';

function judgedIn({ block, fields }: VerdictsEvent): Judged[] {
  return unpackVerdicts(block).map((verdict, place) => Object.assign(verdict, { field: fields?.[place] }));
}

/** An external row is proven as soon as it has its verdict. Any other result is held until it is whole. */
class JobProver {
  readonly proof = new Proof(true);
  private header?: HeaderEvent;
  private readonly rays: RowTable[] = [];
  private readonly verdicts: Judged[] = [];
  private readonly batches: ExternalRowsEvent[] = [];
  /** The next row of the first batch. */
  private index = 0;
  private external?: VerdictProver;

  constructor(
    private readonly problem: Problem,
    private readonly settings: JobSettings,
  ) {}

  *see(event: JobEvent): Work<void> {
    const { proof, problem, header } = this;
    const names = problem.names?.rows;
    if (event.type === 'header') this.header = event;
    if (event.type === 'header' && event.result === 'listing' && event.external) {
      yield* beginExternalProof(proof, problem.system, names, this.settings.shard);
      this.external = new VerdictProver(proof, problem.system, {});
    } else if (event.type === 'external rows') this.batches.push(event);
    else if (event.type === 'rays') this.rays.push(event.rows.slice(0, event.rows.count));
    else if (event.type === 'verdicts' && this.external)
      yield* seldomPausing(this.proveExternal(this.external, judgedIn(event)));
    else if (event.type === 'verdicts') this.verdicts.push(...judgedIn(event));
    else if (event.type !== 'summary') return;
    else if (event.result === 'solution') yield* this.proveProgram(event.program);
    else if (header?.result === 'matrix') yield* this.proveMatrix(header);
    else if (this.external) proof.end();
    else yield* proveListing(proof, problem.system, this.verdicts, { names });
  }

  dispose(): void {
    this.external?.dispose();
  }

  private *proveExternal(prover: VerdictProver, verdicts: readonly Judged[]): Generator<unknown, void, void> {
    for (const verdict of verdicts) {
      if (this.index === this.batches[0].rows.count) this.index = (this.batches.shift(), 0);
      const { rows, linearity, names } = this.batches[0];
      const index = this.index++;
      yield* prover.prove(
        names ? { ...verdict, name: names[index] } : verdict,
        rows,
        index,
        linearity.has(index),
      );
      yield;
    }
  }

  private *proveProgram({ objective, solution }: SolvedProgram): Work<void> {
    const { system, names } = this.problem;
    if (objective) return yield* proveSolution(this.proof, system, objective, solution, names?.rows);
    const program = interiorProgram(system);
    const own = yield* quietly(solveProgram(program.system, program.objective));
    const stated =
      own.status === 'optimal' && solution.status === 'optimal' ? { ...own, point: solution.point } : own;
    yield* proveSolution(this.proof, program.system, program.objective, stated);
  }

  private proveMatrix({ representation, width, linearityCount, isPreprojection }: MatrixHeader): Work<void> {
    const { problem, settings } = this;
    const input = convertedSystem(problem);
    const { tightRows, strictRows } = problem.options;
    const generators = settings.generators ?? problem.symmetries;
    const group = generators && { generators, rowCount: input.rows.count };
    const result = {
      representation,
      rows: RowTable.joined(width, this.rays),
      linearity: new Set(range(linearityCount)),
    };
    return proveConversion(this.proof, input, result, {
      ...(!isPreprojection && { tightRows, strictRows, names: problem.names?.rows }),
      isQuick: settings.shard !== undefined,
      isShard: settings.shard !== undefined,
      symmetricCone: settings.listsOrbits
        ? () => symmetricConeOf(poseCone(input, { tightRows }), group)
        : undefined,
    });
  }
}

/** Adds the text of the proof to the events. The summary waits until the checker has accepted all of it. */
export function withProof(problem: Problem, settings: JobSettings): OperatorFunction<JobEvent, JobEvent> {
  return transform(async function* (events) {
    const prover = new JobProver(problem, settings);
    const steps = new ProofSteps(prover.proof, 'without --proof the run would be over');
    try {
      for await (const event of events) {
        if (event.type !== 'summary') yield event;
        const search = steps.watch(faultOf(prover.see(event)));
        let step = search.next();
        for (; !step.done; step = search.next())
          yield step.value.type === 'pause' ? steps.phase() : step.value;
        if (step.value !== undefined && settings.exact !== true && problem.numberType === 'real')
          throw new InputError(`a proof is exact, and in exact numbers ${step.value}; give --exact`, {
            file: problem.file,
          });
        if (step.value !== undefined) throw new Error(`the checker has refused the result: ${step.value}`);
        if (event.type === 'summary') yield* [...steps.take(), event];
      }
    } finally {
      prover.dispose();
    }
  });
}
