// The references in this folder use plain integers and textbook methods, and none of the solvers' code.
import { type Vector, combine, dot, negate, unitVector } from '../../../lib/algebra/linear/vectors.js';
import { range } from '../../../lib/runtime/steps.js';

export interface Elimination {
  /** A basis of the vectors on which all rows are zero. */
  readonly lines: Vector[];
  /** The places of the first independent rows. */
  readonly independent: number[];
  /** For each of those, a vector that is positive on it and zero on the others; only if asked for. */
  readonly edges: Vector[];
}

function mix(a: bigint, first: Vector, b: bigint, second: Vector, divisor: bigint): bigint[] {
  return combine(a, first, b, second).map((entry) => entry / divisor);
}

/** Fraction-free elimination: each independent row turns one line into an edge. */
export function eliminate(rows: readonly Vector[], width: number, wantsEdges = false): Elimination {
  let lines: Vector[] = range(width).map((column) => unitVector(width, column));
  let edges: Vector[] = [];
  const independent: number[] = [];
  let divisor = 1n;
  for (const [place, row] of rows.entries()) {
    const products = lines.map((line) => dot(row, line));
    const chosen = products.findIndex((product) => product !== 0n);
    if (chosen < 0) continue;
    const [pivot, element] =
      products[chosen] > 0n ? [lines[chosen], products[chosen]] : [negate(lines[chosen]), -products[chosen]];
    lines = lines.flatMap((line, at) =>
      at === chosen ? [] : [mix(element, line, -products[at], pivot, divisor)],
    );
    if (wantsEdges)
      edges = [...edges.map((edge) => mix(element, edge, -dot(row, edge), pivot, divisor)), pivot];
    independent.push(place);
    divisor = element;
  }
  return { lines, independent, edges };
}
