// A sparse model like a metabolic network, from a seed, and its text in the LP format.
import { range } from '../../lib/runtime/steps.js';
import type { Dice } from '../support/inputs.js';

/** Coefficients by the places of their variables. They have at most three decimals, so that sums can be written exactly. */
export type Terms = Map<number, number>;

export interface Interval {
  name: string;
  lower: number;
  upper: number;
}

export interface Network {
  variables: Interval[];
  /** The equations come first. */
  rows: (Interval & { terms: Terms })[];
}

export interface Cut {
  terms: Terms;
  limit: number;
  isEssential: boolean;
}

const AMOUNTS = [1, 1, 1, 1, 1, 1, 1, 1, 2, 0.5, 0.75, 1.024];
const USUAL_BOUND = 1000;

export const pick = <Item>(dice: Dice, items: readonly Item[]) => items[dice.between(0, items.length)];

export function addTerm(terms: Terms, place: number, coefficient: number) {
  const sum = Number(((terms.get(place) ?? 0) + coefficient).toFixed(3));
  if (sum === 0) terms.delete(place);
  else terms.set(place, sum);
}

/**
 * Chains of reactions between species, of which the first few are cofactors that many reactions share. It is built
 * around one steady flux that no inequality holds tight, so the number of its facets is that of its essential
 * inequalities in any listing.
 */
export function generateNetwork(dice: Dice, speciesCount: number): Network {
  const cofactorCount = Math.max(2, Math.round(speciesCount / 20));
  const balances = range(speciesCount).map((): Terms => new Map());
  const variables: Interval[] = [];
  const fluxes: number[] = [];
  const valueOf = (terms: Terms) => [...terms].reduce((sum, [place, own]) => sum + own * fluxes[place], 0);

  /** The reaction is written in the direction in which it runs. */
  function addReaction(amounts: Terms, flux: number) {
    for (const [species, amount] of amounts)
      addTerm(balances[species], variables.length, flux < 0 ? -amount : amount);
    const size = Math.abs(flux);
    const upper = Math.max(Math.ceil(20 * size + 1) / 10, dice.uniform() < 0.1 ? 0 : USUAL_BOUND);
    const isReversible = size < 0.01 || dice.uniform() < 0.3;
    variables.push({ name: `v${variables.length + 1}`, lower: isReversible ? -upper : 0, upper });
    fluxes.push(size);
  }

  /** It uses one unit of the species, and touches only earlier ones. */
  function conversionOf(species: number, product: number) {
    const amounts: Terms = new Map([[species, -1]]);
    addTerm(amounts, product, pick(dice, AMOUNTS));
    if (dice.uniform() < 0.5)
      for (const sign of [1, -1]) addTerm(amounts, dice.between(0, cofactorCount), sign);
    return amounts;
  }

  for (const species of range(speciesCount).reverse()) {
    const isCofactor = species < cofactorCount;
    if (!isCofactor && (balances[species].size === 0 || dice.uniform() < 0.05))
      addReaction(conversionOf(species, dice.between(0, species)), -1 - 4 * dice.uniform());
    const next = dice.uniform() < 0.7 ? species - 1 : dice.between(0, species);
    const drain: Terms = isCofactor ? new Map([[species, -1]]) : conversionOf(species, next);
    addReaction(drain, valueOf(balances[species]));
  }

  const capacities = range(cofactorCount).map((place) => {
    const terms: Terms = new Map(
      range(5).map(() => [dice.between(0, variables.length), pick(dice, AMOUNTS)]),
    );
    const value = valueOf(terms);
    return {
      name: `capacity${place + 1}`,
      terms,
      lower: Math.floor(value / 2) - 1,
      upper: Math.ceil(3 * value) + 1,
    };
  });
  const equations = balances.map((terms, place) => ({ name: `m${place + 1}`, terms, lower: 0, upper: 0 }));
  return { variables, rows: [...equations, ...capacities] };
}

const sumText = (terms: Terms, { variables }: Network) =>
  [...terms]
    .map(([place, own]) => `${own < 0 ? '-' : '+'} ${Math.abs(own)} ${variables[place].name}`)
    .join(' ');

const lpText = (constraints: string[], bounds: string[]) =>
  ['Minimize', ' cost:', 'Subject To', ...constraints, 'Bounds', ...bounds, 'End', ''].join('\n');

export const networkText = (network: Network) =>
  lpText(
    network.rows.map(({ name, terms, lower, upper }) =>
      lower === upper
        ? ` ${name}: ${sumText(terms, network)} = ${upper}`
        : ` ${name}: ${lower} <= ${sumText(terms, network)} <= ${upper}`,
    ),
    network.variables.map(({ name, lower, upper }) => ` ${lower} <= ${name} <= ${upper}`),
  );

export const cutsText = (network: Network, cuts: readonly Cut[]) =>
  lpText(
    cuts.map(({ terms, limit }, place) => ` cut${place + 1}: ${sumText(terms, network)} <= ${limit}`),
    network.variables.map(({ name }) => ` ${name} free`),
  );
