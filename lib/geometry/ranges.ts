// The least and the greatest value of each coordinate: the bounding box, or the variability of each flux.
import { InputError } from '../errors.js';
import { Rational } from '../numbers/rational.js';
import { storedRows } from '../sparse-system.js';
import type { Pause } from '../steps.js';
import type { System } from '../system.js';
import { findExtremes } from './extremes.js';
import type { Methods } from './methods.js';

/** A missing end is infinite. */
export interface RangeStep {
  readonly type: 'range';
  /** From 0. */
  readonly coordinate: number;
  readonly least?: Rational;
  readonly greatest?: Rational;
}

const EMPTY = 'the polyhedron is empty, so its coordinates have no ranges';

/** One step for each coordinate, in their order. The empty set throws before the first. */
export function* findRanges(system: System, methods: Methods): Generator<Pause | RangeStep, void, void> {
  const { width } = storedRows(system);
  if (width === 1 && (yield* methods.isEmpty(system))) throw new InputError(EMPTY);
  const zeros = new Array<Rational>(width).fill(new Rational(0n));
  for (let coordinate = 0; coordinate < width - 1; coordinate++) {
    const functions = [1n, -1n].map((sign) => zeros.with(coordinate + 1, new Rational(sign)));
    const extremes = yield* findExtremes(system, functions, methods);
    if (extremes.some(({ status }) => status === 'infeasible')) throw new InputError(EMPTY);
    const [least, greatest] = extremes.map((extreme) =>
      extreme.status === 'optimal' ? extreme.point[coordinate] : undefined,
    );
    yield { type: 'range', coordinate, least, greatest };
  }
}
