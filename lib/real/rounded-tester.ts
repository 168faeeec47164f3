import { WIDEST_SMALL } from '../lp/exact-basis.js';
import { RowTable } from '../numbers/row-table.js';
import { ImplicationTester } from '../redundancy/implication.js';
import { finish } from '../steps.js';
import { DOUBLE_NOISE } from './units.js';

/** The floating simplex method overlooks violations of about 1e-10, which must be far below the tolerance. */
const FINEST_TOLERANCE = 1e-8;

/** As in a `RoundedProgram`, a wide test that the kernel cannot prove is left to the doubles. */
class RoundedTester extends ImplicationTester {
  protected override settle(targets: RowTable, index: number, hints: Int32Array): boolean {
    const { floating } = this.engineAt(hints);
    const target = new Float64Array(targets.width);
    targets.approximateInto(index, target);
    floating.setCost(target);
    const { status, ids, slot } = finish(floating.solve(false));
    if (status === 'optimal') {
      const { weights } = floating.readOptimum();
      const least = DOUBLE_NOISE * Math.max(...weights);
      this.proof.fill(-1).set(ids.filter((_, place) => weights[place] > least));
    } else if (status === 'unbounded') {
      this.proof.set(ids.with(slot, -1));
      this.witness.set(floating.readEdge(slot));
    } else return super.settle(targets, index, hints);
    return status === 'optimal';
  }
}

/** For unit vectors in a frame. */
export function testerOfDirections(
  width: number,
  directions: readonly Float64Array[],
  tolerance: number,
): ImplicationTester {
  const Kind = width > WIDEST_SMALL && tolerance >= FINEST_TOLERANCE ? RoundedTester : ImplicationTester;
  return new Kind(RowTable.ofDoubles(width, directions), true, new Float64Array(width).fill(1));
}
