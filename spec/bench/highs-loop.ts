// The peer for sparse models: a loop over HiGHS in floating point, each solve starting from the basis of the last.
import loadHighs, { type Model } from 'highs';

import type { Cut, Interval, Network, Terms } from './network.js';

const highs = await loadHighs();

/** The error that HiGHS is allowed near this value. */
export const marginAt = (value: number) => 1e-6 * (1 + Math.abs(value));

export class HighsLoop {
  private readonly model: Model;
  private readonly costs: Float64Array;

  constructor(private readonly network: Network) {
    const { variables, rows } = network;
    const size = { numCols: variables.length, numRows: rows.length };
    const starts = [0];
    for (const { terms } of rows) starts.push(starts.at(-1)! + terms.size);
    this.costs = new Float64Array(variables.length);
    this.model = highs.createModel({
      ...size,
      colCost: this.costs,
      colLower: variables.map(({ lower }) => lower),
      colUpper: variables.map(({ upper }) => upper),
      rowLower: rows.map(({ lower }) => lower),
      rowUpper: rows.map(({ upper }) => upper),
      matrix: {
        format: 'csr',
        ...size,
        starts,
        indices: rows.flatMap(({ terms }) => [...terms.keys()]),
        values: rows.flatMap(({ terms }) => [...terms.values()]),
      },
    });
    // Strategy 4 is the primal method, for which the last basis stays feasible.
    this.model.options.set({ output_flag: false, presolve: 'off', simplex_strategy: 4 });
  }

  /** The greatest value of `sign` times the terms. */
  maximum(terms: Terms, sign = 1) {
    const { model, costs } = this;
    costs.fill(0);
    for (const [place, coefficient] of terms) costs[place] = -sign * coefficient;
    model.changeColsCost({ kind: 'range', from: 0, to: costs.length - 1 }, costs);
    const isSolved = () => model.run().modelStatus === highs.constants.modelStatus.optimal;
    // After many warm starts the basis may be too ill-conditioned to go on from.
    if (!isSolved() && !(model.clearSolver() && isSolved())) throw new Error('HiGHS has found no optimum');
    return -model.getObjectiveValue();
  }

  /** For each cut, whether it is essential. */
  judge = (cuts: readonly Cut[]) =>
    cuts.map(({ terms, limit }) => this.maximum(terms) > limit + marginAt(limit));

  ranges = () =>
    this.network.variables.map((_, place) =>
      [-1, 1].map((sign) => sign * this.maximum(new Map([[place, 1]]), sign)),
    );

  countFacets() {
    const { model, network } = this;
    const ofRows = network.rows.map((row, place) =>
      row.lower === row.upper
        ? 0
        : this.countEssentialEnds(row, row.terms, (lower, upper) =>
            model.changeRowBounds(place, lower, upper),
          ),
    );
    const ofBounds = network.variables.map((variable, place) =>
      this.countEssentialEnds(variable, new Map([[place, 1]]), (lower, upper) =>
        model.changeColBounds(place, lower, upper),
      ),
    );
    return [...ofRows, ...ofBounds].reduce((sum, count) => sum + count);
  }

  dispose = () => this.model.dispose();

  /** Each end is loosened by 1, and is put back only if that lets the terms pass it. */
  private countEssentialEnds(given: Interval, terms: Terms, setEnds: (lower: number, upper: number) => void) {
    const ends = [given.lower, given.upper];
    return [-1, 1].filter((sign, side) => {
      const limit = ends[side];
      ends[side] += sign;
      setEnds(ends[0], ends[1]);
      if (this.maximum(terms, sign) <= sign * limit + marginAt(limit)) return false;
      ends[side] = limit;
      setEnds(ends[0], ends[1]);
      return true;
    }).length;
  }
}
