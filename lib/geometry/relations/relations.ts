import { SetFamily } from '../../algebra/sets/set-family.js';
import { type System, incidenceRowCount } from '../../algebra/system.js';
import type { Conversion } from '../../conversion/assembly.js';
import { type Work, range } from '../../runtime/steps.js';
import type { Workers } from '../../runtime/workers.js';
import { findAdjacency } from './adjacency.js';
import { type Dominated, findDominated } from './dominance.js';

/** The place of an output row that is a linearity, and so no extreme ray. */
export const LINEARITY = -1;

/** How the rows of an input and of its other representation meet. Everything counts from 0. */
export class Relations {
  /** The input's rows, and after them the row at infinity if it is an H-representation and no cone. */
  readonly inputCount: number;
  private dominated?: Dominated[];

  /**
   * @param byRow for each row of the homogenized input, the extreme rays on it
   * @param outputs for each output row, its extreme ray or LINEARITY
   */
  constructor(
    input: System,
    private readonly byRow: SetFamily,
    readonly outputs: readonly number[],
    private readonly workers?: Workers,
  ) {
    this.inputCount = incidenceRowCount(input);
  }

  /** The conversion must have been asked for its incidence. */
  static ofConversion(
    input: System,
    { incidence, linearityCount, resultCount }: Conversion,
    workers?: Workers,
  ): Relations {
    const lines = new Array<number>(linearityCount).fill(LINEARITY);
    const byRow = incidence?.byRow ?? new SetFamily(resultCount);
    return new Relations(input, byRow, [...lines, ...(incidence?.results ?? range(resultCount))], workers);
  }

  /** For each output row, the input rows that it meets. */
  outputIncidence(): SetFamily {
    const everyRow = range(this.inputCount);
    const byRay = this.byRow.select(everyRow).transpose();
    const incidence = new SetFamily(this.inputCount);
    for (const ray of this.outputs) incidence.add(ray === LINEARITY ? everyRow : byRay.at(ray));
    return incidence;
  }

  inputIncidence(): SetFamily {
    return this.outputIncidence().transpose();
  }

  /** A linearity has no neighbours. */
  *outputAdjacency(): Work<SetFamily> {
    const neighbours = yield* findAdjacency(this.byRow.transpose(), this.workers);
    return neighbours.select(this.outputs).selectMembers(this.outputs);
  }

  *dominatedRows(): Work<Dominated[]> {
    this.dominated ??= yield* findDominated(this.byRow);
    return this.dominated.filter(({ row }) => row < this.inputCount);
  }

  /** A redundant row has no neighbours. As in cdd, a row that meets every output is next to each that is not redundant. */
  *inputAdjacency(): Work<SetFamily> {
    const { byRow, inputCount } = this;
    const isRedundant = new Set((yield* this.dominatedRows()).map(({ row }) => row));
    const isEquation = (row: number): boolean => byRow.size(row) === byRow.universe;
    const kept = range(byRow.count).filter((row) => !isRedundant.has(row) && byRow.size(row) > 0);
    const facets = kept.filter((row) => !isEquation(row));
    const equations = kept.filter(isEquation);
    const neighbours = yield* findAdjacency(byRow.select(facets), this.workers);
    const placeOf = new Map(facets.map((row, place) => [row, place]));
    const sets = range(inputCount).map((row) => {
      const place = placeOf.get(row);
      if (place === undefined) return equations.includes(row) ? kept.filter((other) => other !== row) : [];
      return [...Array.from(neighbours.at(place), (other) => facets[other]), ...equations].sort(
        (a, b) => a - b,
      );
    });
    return SetFamily.of(
      inputCount,
      sets.map((set) => set.filter((row) => row < inputCount)),
    );
  }
}
