// Named cuts for a network, from a seed, each with its known verdict.
import { range } from '../../lib/runtime/steps.js';
import type { Dice } from '../support/inputs.js';
import { HighsLoop } from './highs-loop.js';
import { type Cut, type Network, type Terms, addTerm, pick } from './network.js';

/** Of ten cuts, three are sums of rows, mostly without slack; six hold with a little slack; and one cuts a little off. */
export function generateCuts(dice: Dice, network: Network, count: number): Cut[] {
  const { variables, rows } = network;
  const rowsWith = variables.map((_, place) => rows.filter(({ terms }) => terms.has(place)));
  const loop = new HighsLoop(network);
  const weight = () => pick(dice, [-1, 1]) * dice.between(1, 10);
  const variableOf = ({ terms }: { terms: Terms }) => pick(dice, [...terms.keys()]);

  /** Each row shares a variable with the one before. */
  function walk(length: number) {
    const path = [pick(dice, rows)];
    while (path.length < length) path.push(pick(dice, rowsWith[variableOf(path.at(-1)!)]));
    return path;
  }

  function sumOfRows(): Cut {
    const cut: Cut = { terms: new Map(), limit: pick(dice, [0, 0, 1]), isEssential: false };
    for (const { terms, lower, upper } of walk(dice.between(2, 5))) {
      const factor = weight();
      for (const [place, coefficient] of terms) addTerm(cut.terms, place, factor * coefficient);
      cut.limit += factor * (factor > 0 ? upper : lower);
    }
    return cut.terms.size > 0 ? cut : sumOfRows();
  }

  function nearSupport(isEssential: boolean): Cut {
    const terms: Terms = new Map(walk(dice.between(3, 9)).map((row) => [variableOf(row), weight()]));
    const top = loop.maximum(terms);
    const slack = (1 + Math.abs(top)) * 10 ** (-1 - 2 * dice.uniform());
    return { terms, limit: Number((isEssential ? top - slack : top + slack).toPrecision(7)), isEssential };
  }

  const cuts = range(count).map(() => {
    const draw = dice.uniform();
    return draw < 0.3 ? sumOfRows() : nearSupport(draw > 0.9);
  });
  loop.dispose();
  return cuts;
}
