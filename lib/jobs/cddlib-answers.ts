// The questions that cddlib's programs answer, put to our own arithmetic.
import type { PrintPrecision } from '../algebra/numbers/decimals.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import { SetFamily } from '../algebra/sets/set-family.js';
import type { System } from '../algebra/system.js';
import { convertWhole } from '../conversion/convert.js';
import type { MinimalForm } from '../formats/cdd/cddlib-text.js';
import { Relations } from '../geometry/relations/relations.js';
import { essentialRowsIn, subsystem } from '../lp/redundancy/listing.js';
import { type Verdict, unpackVerdicts } from '../lp/redundancy/verdicts.js';
import { PAUSE, type Work, range } from '../runtime/steps.js';
import type { Workers } from '../runtime/workers.js';
import type { Arithmetic } from './arithmetic.js';

export interface OtherRepresentation {
  readonly system: System;
  readonly precision: PrintPrecision;
  readonly relations?: Record<'output' | 'input', Record<'incidence' | 'adjacency', SetFamily>>;
}

export function* findOtherRepresentation(
  given: System,
  arithmetic: Arithmetic,
  wantsRelations: boolean,
  workers?: Workers,
): Work<OtherRepresentation> {
  const { system, findRays, precision } = yield* arithmetic.setUpConversion(given);
  const result = yield* convertWhole(system, {
    workers,
    findRays,
    wantsIncidence: wantsRelations,
    keepsWholeCone: wantsRelations,
  });
  if (!wantsRelations) return { system: result.system, precision };
  const relations = Relations.ofConversion(system, result, workers);
  const output = { incidence: relations.outputIncidence(), adjacency: yield* relations.outputAdjacency() };
  const input = { incidence: relations.inputIncidence(), adjacency: yield* relations.inputAdjacency() };
  return { system: result.system, precision, relations: { output, input } };
}

/** The rows that are needed, with every hidden linearity declared, and the linearities first. */
export function* findMinimalForm(system: System, arithmetic: Arithmetic): Work<MinimalForm> {
  const hiddenLinearities = yield* arithmetic.hiddenLinearities(system);
  const linearity = new Set([...system.linearity, ...hiddenLinearities]);
  const declared = hiddenLinearities.length > 0 ? { ...system, linearity } : system;
  const verdicts: Verdict[] = [];
  for (const step of arithmetic.list(declared)) {
    if (step.type === 'verdicts') verdicts.push(...unpackVerdicts(step.block));
    yield PAUSE;
  }
  const all = range(verdicts.length);
  const essential = all.filter((row) => verdicts[row].essential);
  const kept = [
    ...essential.filter((row) => linearity.has(row)),
    ...essential.filter((row) => !linearity.has(row)),
  ];
  const numbers = new Map(kept.map((row, place) => [row, place + 1]));
  return {
    system: subsystem(declared, kept),
    hiddenLinearities,
    redundant: all.filter((row) => !numbers.has(row) && !linearity.has(row)),
    positions: verdicts.map(
      ({ multipleOf = 0 }, row) => numbers.get(row) ?? (linearity.has(row) ? 0 : 0 - multipleOf),
    ),
  };
}

/**
 * The graph of a minimal system's rows, without a conversion: the neighbours of a facet are the rows that are still
 * needed once it is an equation. Generators are the facets of the dual cone.
 */
export function* findNeighbours(
  { representation, rows, linearity }: System,
  arithmetic: Arithmetic,
): Work<SetFamily> {
  const facets = representation === 'H' ? rows : new RowTable(rows.width + 1, rows.count);
  if (representation === 'V')
    for (let row = 0; row < rows.count; row++)
      facets.append([0n, ...rows.integers(row)], rows.denominator(row));
  const family = new SetFamily(rows.count);
  for (let row = 0; row < rows.count; row++) {
    const face: System = { representation: 'H', rows: facets, linearity: new Set([...linearity, row]) };
    const needed =
      linearity.has(row) || (yield* arithmetic.isEmpty(face))
        ? []
        : yield* essentialRowsIn(arithmetic.list(face));
    family.add(needed.filter((other) => !face.linearity.has(other)));
  }
  return family;
}
