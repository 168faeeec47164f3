import { type Vector, dot, isZero, unitVector } from '../../algebra/linear/vectors.js';
import { roughBitLength } from '../../algebra/numbers/integers.js';
import { Rational } from '../../algebra/numbers/rational.js';
import type { Solution } from '../../algebra/program.js';
import { type System, splitRows, systemOf } from '../../algebra/system.js';
import { solveProgram } from '../../lp/solve.js';
import { type Work, quietly } from '../../runtime/steps.js';
import { type Methods, inRepresentation } from '../methods.js';

/** The largest ball inside. Norms are irrational, so the radius is rounded down, by less than 2^-80 of itself. */
export type Ball =
  | { readonly kind: 'finite'; readonly centre: readonly Rational[]; readonly radius: Rational }
  | { readonly kind: 'infinite' }
  | { readonly kind: 'empty' };

const BITS = 80n;

/** The least integer whose square is at least the value, by Newton's method. */
function rootAbove(value: bigint): bigint {
  if (value === 0n) return 0n;
  let root = 1n << BigInt((roughBitLength(value) >> 1) + 3);
  for (let next = (root + value / root) >> 1n; next < root; next = (root + value / root) >> 1n) root = next;
  return root * root === value ? root : root + 1n;
}

/** @internal */
export function* findChebyshevBall(given: System, methods: Methods): Work<Ball> {
  // Within a tolerance, only the normal form knows which rows are equations.
  const system = yield* methods.tolerance
    ? methods.canonical(given, 'H')
    : inRepresentation(given, 'H', methods);
  const { width } = system.rows;
  const { ordinary, linear } = splitRows(system);
  const isFlat = linear.some((row) => !isZero(row));
  const withRadius = (row: Vector): Vector => [
    ...row.map((entry) => entry << BITS),
    -rootAbove(dot(row.slice(1), row.slice(1)) << (2n * BITS)),
  ];
  const inequalities = [...ordinary.map(withRadius), unitVector(width + 1, width)];
  const equations = linear.map((row) => [...row, 0n]);
  const coefficients = unitVector(width + 1, width).map((entry) => new Rational(entry));
  // A flat set holds no ball; its centre is still taken well inside the inequalities.
  const solve = (limits: Vector[]): Work<Solution> =>
    quietly(
      solveProgram(systemOf('H', width + 1, [...inequalities, ...limits], equations), {
        sense: 'maximize',
        coefficients,
      }),
    );
  let best = yield* solve([]);
  if (best.status === 'unbounded' && isFlat) best = yield* solve([unitVector(width + 1, 0).with(width, -1n)]);
  if (best.status !== 'optimal') return { kind: best.status === 'unbounded' ? 'infinite' : 'empty' };
  return { kind: 'finite', centre: best.point.slice(0, -1), radius: isFlat ? new Rational(0n) : best.value };
}
