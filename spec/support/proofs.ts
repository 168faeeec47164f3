import { Checker } from '../../checker/cddstream-check.js';
import type { System } from '../../lib/algebra/system.js';
import type { Verdict } from '../../lib/lp/redundancy/verdicts.js';
import { Proof, faultOf, isAccepted } from '../../lib/proofs/proof.js';
import { VerdictProver, beginExternalProof, proveListing } from '../../lib/proofs/verdicts.js';
import { disposing, finish } from '../../lib/runtime/steps.js';

const OURS = { needsCertificates: true };

export function listingFault(system: System, verdicts: readonly Verdict[], proof = new Proof()) {
  return finish(faultOf(proveListing(proof, system, verdicts, OURS)));
}

export function externalFault(
  base: System,
  outside: System,
  verdicts: readonly Verdict[],
  proof = new Proof(),
) {
  finish(beginExternalProof(proof, base));
  const search = disposing(new VerdictProver(proof, base, OURS), function* (prover) {
    for (const [row, verdict] of verdicts.entries())
      yield* prover.prove(verdict, outside.rows, row, outside.linearity.has(row));
    proof.end();
  });
  return finish(faultOf(search));
}

/** What the checker has proven; undefined if it refuses the text. */
export function provenBy(lines: readonly string[]) {
  const checker = new Checker();
  return isAccepted(() => lines.forEach((line) => checker.read(line))) ? checker.proven : undefined;
}
