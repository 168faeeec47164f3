import { basename } from 'node:path';

import type { SetFamily } from '../../lib/algebra/sets/set-family.js';
import { RELATIONS, type RelationName } from '../../lib/formats/cdd/relation-text.js';
import type { Problem } from '../../lib/formats/problem.js';
import type { Relations } from '../../lib/geometry/relations/relations.js';
import type { Pause, Work } from '../../lib/runtime/steps.js';
import type { JobEvent } from '../model/events.js';
import type { JobSettings } from '../model/settings.js';

/** Only a conversion, done now or earlier, has relations. */
export function requestedRelations({ options }: Problem): RelationName[] {
  return options.job === 'convert' || options.job === 'postanalysis'
    ? RELATIONS.filter((name) => options.inForce.has(name))
    : [];
}

function* setsOf(relations: Relations, name: RelationName): Work<SetFamily> {
  if (name === 'incidence') return relations.outputIncidence();
  if (name === 'input_incidence') return relations.inputIncidence();
  return yield* name === 'adjacency' ? relations.outputAdjacency() : relations.inputAdjacency();
}

export function* relationEvents(
  problem: Problem,
  { partnerPath = 'stdout' }: JobSettings,
  relations: Relations,
): Generator<JobEvent | Pause, void, void> {
  for (const name of requestedRelations(problem)) {
    yield { type: 'phase', name };
    const sets = yield* setsOf(relations, name);
    const dominated = name.startsWith('input') ? yield* relations.dominatedRows() : [];
    const names = { inputName: basename(problem.file), outputName: basename(partnerPath) };
    yield { type: 'relation', relation: { name, sets, dominated }, input: problem.system, ...names };
  }
}
