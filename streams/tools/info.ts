import { storedRows } from '../../lib/algebra/sparse-system.js';
import type { System } from '../../lib/algebra/system.js';
import { findFaceLattice } from '../../lib/geometry/faces/face-lattice.js';
import { countFaces, summarize } from '../../lib/geometry/faces/info.js';
import type { Arithmetic } from '../../lib/jobs/arithmetic.js';
import { relay } from '../../lib/runtime/steps.js';
import type { ToolEvent } from './tool.js';

const WIDEST_TO_COUNT_AT_ONCE = 20;

function dimensionLines(dimension: number, ambient: number): string[] {
  return [
    `dimension: ${dimension}`,
    `ambient dimension: ${ambient}`,
    `empty: ${dimension < 0 ? 'yes' : 'no'}`,
  ];
}

function infoLines(info: ReturnType<typeof summarize>): string[] {
  const figures = {
    bounded: info.isBounded ? 'yes' : 'no',
    vertices: info.vertexCount,
    rays: info.rayCount,
    lines: info.lineCount,
    facets: info.facetCount,
    equations: info.equationCount,
  };
  return [
    ...dimensionLines(info.dimension, info.ambientDimension),
    ...Object.entries(figures).map(([name, value]) => `${name}: ${value}`),
  ];
}

/** Prints each figure when it is known, and returns those that are left: with `annotate`, all. */
export function* describe(
  system: System,
  settings: { readonly annotate?: boolean; readonly fVector?: boolean },
  methods: Arithmetic,
): Generator<ToolEvent, string[], void> {
  const ambient = storedRows(system).width - 1;
  // The vertices may be beyond counting, so what linear programs tell comes first. Within a tolerance that takes a second
  // frame, which pays only in many dimensions.
  const isEarly = !settings.annotate && (!methods.tolerance || ambient > WIDEST_TO_COUNT_AT_ONCE);
  const early = isEarly ? dimensionLines(yield* methods.dimensionOf(system), ambient) : [];
  if (isEarly) yield { type: 'text', text: `${early.join('\n')}\n` };
  const lattice = yield* findFaceLattice(system, methods);
  const lines = infoLines(summarize(ambient, lattice)).slice(early.length);
  if (!settings.annotate) yield { type: 'text', text: `${lines.splice(0).join('\n')}\n` };
  if (settings.fVector !== false) {
    const counts = yield* relay(countFaces(lattice, !methods.tolerance), ({ dimension, count }) => [
      {
        type: 'progress',
        text: () => `f-vector: ${count} faces of dimension ${dimension} so far`,
      } as const,
    ]);
    lines.push(`f-vector: ${counts.join(' ')}`.trim());
  }
  return lines;
}
