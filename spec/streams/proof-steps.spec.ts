import { expect } from 'chai';

import { Proof } from '../../lib/proofs/proof.js';
import { PAUSE } from '../../lib/runtime/steps.js';
import { ProofSteps } from '../../streams/jobs/proof-steps.js';

/** The warnings of a search that does one of so many equal visits, of a kilobyte each, in every second. */
function warningsOf(total: number) {
  const proof = new Proof();
  let seconds = 0;
  function* search() {
    const stage = { done: 0, current: 1, total };
    for (proof.stages.push(stage); seconds < 20; seconds++, stage.done++, proof.size += 1000) yield PAUSE;
  }
  const steps = new ProofSteps(proof, 'some advice', () => 1000 * seconds);
  return [...steps.watch(search())].flatMap((step) => (step.type === 'warning' ? step.message : []));
}

describe('the search for a proof', () => {
  it('says once how large a proof would be, if that is out of reach', () => {
    expect(warningsOf(200)).to.eql([]);
    expect(warningsOf(600).join()).to.match(/^at this rate [^,]* 600 kB and 10 minutes, [^,]*; some advice$/);
    expect(warningsOf(36e5).join()).to.contain('3.6 GB and 1000 hours');
  });
});
