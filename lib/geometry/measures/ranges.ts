// The least and the greatest value of each coordinate: the bounding box, or the variability of each flux.
import { Rational } from '../../algebra/numbers/rational.js';
import { storedRows } from '../../algebra/sparse-system.js';
import type { System } from '../../algebra/system.js';
import { ModelRanges } from '../../lp/sparse/ranges.js';
import { InputError } from '../../runtime/errors.js';
import { type Pause, type Work, seldomPausing } from '../../runtime/steps.js';
import type { Methods } from '../methods.js';
import { findExtremes } from './extremes.js';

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
  if (yield* methods.isEmpty(system)) throw new InputError(EMPTY);
  const sparse = yield* methods.asModel(system);
  const model = sparse && new ModelRanges(sparse.model);
  const zeros = new Array<Rational>(width).fill(new Rational(0n));
  function* endsOf(column: number): Work<(Rational | undefined)[]> {
    if (model)
      return [
        yield* seldomPausing(model.endOf(column, 'least')),
        yield* seldomPausing(model.endOf(column, 'greatest')),
      ];
    const functions = [1n, -1n].map((sign) => zeros.with(column, new Rational(sign)));
    return (yield* findExtremes(system, functions, methods)).map((extreme) =>
      extreme.status === 'optimal' ? extreme.point[column - 1] : undefined,
    );
  }
  for (let coordinate = 0; coordinate < width - 1; coordinate++) {
    const [least, greatest] = yield* endsOf(coordinate + 1);
    yield { type: 'range', coordinate, least, greatest };
  }
}
