// The geometry that gives many rows, one plain value at a time. `Polyhedron` gathers them, and the streams pass them on.
import type { System } from '../algebra/system.js';
import type { Methods } from '../geometry/methods.js';
import type { Mixing } from '../geometry/sampling/mixing.js';
import { sample } from '../geometry/sampling/sample.js';
import { PAUSE, type Pause } from '../runtime/steps.js';
import { type ToleranceOptions, warnerOf } from './descriptions.js';

/** The settings of a sample. */
export interface SampleOptions extends ToleranceOptions {
  /** A whole number, 0 by default. The same seed gives the same points. */
  readonly seed?: number;
  /** Is told how well the chains have mixed: now and then, and after the last point, unless the points are fewer than 64. */
  readonly onMixing?: (mixing: Mixing) => void;
}

/** @internal */
export type Values<Value> = Generator<Pause | Value, void, void>;

/** @internal */
export function isValue<Value>(step: Pause | Value): step is Value {
  return step !== PAUSE;
}

/** @internal */
export function gather<Value>(steps: Values<Value>): Value[] {
  const values: Value[] = [];
  for (const step of steps) if (isValue(step)) values.push(step);
  return values;
}

/** @internal */
export function* samplesOf(
  system: System,
  methods: Methods,
  count: number,
  options: SampleOptions,
): Values<number[]> {
  for (const step of sample(system, methods, count, options.seed)) {
    if (step.type === 'points') for (const point of step.points) yield [...point];
    else if (step.type === 'warning') warnerOf(options)(step);
    else if (step.type === 'mixing' && step.mixing) options.onMixing?.(step.mixing);
    else yield PAUSE;
  }
}
