import { expect } from 'chai';

import { Dice } from '../support/inputs.js';
import { generateCuts } from './cuts.js';
import { HighsLoop } from './highs-loop.js';
import { modelFigures } from './models.js';
import { generateNetwork } from './network.js';

describe('the benchmark of sparse models', () => {
  it('has cuts whose verdicts the peer confirms', () => {
    const dice = new Dice(1);
    const network = generateNetwork(dice, 30);
    const cuts = generateCuts(dice, network, 200);
    const loop = new HighsLoop(network);
    expect(loop.judge(cuts)).to.deep.equal(cuts.map(({ isEssential }) => isEssential));
    loop.dispose();
  });

  it('gets the answers of the peer on a tiny network', async () => {
    const answers = [];
    for await (const [, answer] of modelFigures(() => true, {
      seed: 2,
      runs: 1,
      speciesCount: 20,
      cutCount: 100,
    }))
      answers.push(answer);
    expect(answers.join('; ')).to.match(/^[1-9]\d* of 100 essential; [1-9]\d* facets; \d\d ranges$/);
  });
});
