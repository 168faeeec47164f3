import { UNIT_ROW } from '../linalg/basis.js';
import { type Vector, combine, dot, unitVector } from '../linalg/vectors.js';
import { approximate, integerMultiple } from '../numbers/approximate.js';
import { RowTable } from '../numbers/row-table.js';
import type { ImplicationTester } from '../redundancy/implication.js';
import type { Representation } from '../system.js';
import { coordinateRanges } from './points.js';

const ATTEMPTS = 4;

/**
 * A second look at a row that is not implied exactly: is it implied once each entry may move by the tolerance
 * times its size? `implied` rests on an exact test of such a moved row, and `essential` on a witness that no
 * such move can satisfy.
 */
export class TolerantImplication {
  /** A point moves relative to the extent of the points, wherever the origin is. */
  private readonly extents?: number[];

  constructor(
    private readonly tester: ImplicationTester,
    private readonly tolerance: number,
    representation: Representation,
  ) {
    if (representation === 'V')
      this.extents = coordinateRanges(tester.rows).map(({ least, most }) => most - least);
  }

  /** Call it right after the exact test. Unless the answer is `implied`, the tester keeps that test's proof. */
  reconsider(targets: RowTable, index: number): 'implied' | 'essential' | 'doubtful' {
    const { tester } = this;
    const target = new Float64Array(targets.width);
    targets.approximateInto(index, target);
    const room = this.roomToMove(target);
    const isClear = (witness: Float64Array): boolean =>
      Math.abs(target.reduce((sum, entry, j) => sum + entry * witness[j], 0)) >
      room.reduce((sum, size, j) => sum + size * Math.abs(witness[j]), 0);
    if (isClear(tester.witness) || tester.lines.some((line) => isClear(approximate(line))))
      return 'essential';

    const [proof, witness] = [tester.proof.slice(), tester.witness.slice()];
    const pull = new Float64Array(target.length);
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const length = tester.witness.reduce((sum, entry, j) => sum + Math.abs(entry) * tester.units[j], 0);
      pull.forEach((_, j) => (pull[j] += tester.witness[j] / length));
      const moved = integerMultiple(target.map((entry, j) => entry + room[j] * Math.sign(pull[j])));
      if (tester.implies(RowTable.of(target.length, [this.ontoSpan(moved)]), 0)) return 'implied';
      if (isClear(tester.witness)) return 'essential';
    }
    tester.proof.set(proof);
    tester.witness.set(witness);
    return 'doubtful';
  }

  private roomToMove(target: Float64Array): Float64Array {
    const { units } = this.tester;
    const scale = target.reduce((largest, entry, j) => Math.max(largest, Math.abs(entry) / units[j]), 0);
    return units.map((unit, j) => {
      if (!this.extents || target[0] === 0)
        return this.extents && j === 0 ? 0 : this.tolerance * scale * unit;
      return j === 0 ? 0 : this.tolerance * Math.min(scale * unit, target[0] * this.extents[j] || Infinity);
    });
  }

  /** Each line has a column where the other lines are zero; changing that entry puts the row on the line. */
  private ontoSpan(row: Vector): Vector {
    const { span } = this.tester;
    return span.edges.reduce(
      (moved, line, column) =>
        span.ids[column] === UNIT_ROW
          ? combine(line[column], moved, -dot(moved, line), unitVector(row.length, column))
          : moved,
      row,
    );
  }
}
