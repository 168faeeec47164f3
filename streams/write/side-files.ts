import { BANNER } from '../../lib/formats/cdd/matrix-text.js';
import { type RelationName, relationText } from '../../lib/formats/cdd/relation-text.js';
import type { TextTarget } from '../files/result-file.js';
import type { JobEvent } from '../model/events.js';
import type { Sink } from './sink.js';

export type SideRole = RelationName | 'solved' | 'subsystem' | 'log';

/** Writes the incidence and adjacency files and the rewritten inputs. */
export function sideFiles(targets: ReadonlyMap<SideRole, TextTarget | undefined>): Sink<JobEvent> {
  return {
    write(event) {
      if (event.type !== 'relation' && event.type !== 'document') return;
      const target = targets.get(event.type === 'relation' ? event.relation.name : event.role);
      if (!target) return;
      target.append(`${BANNER}\n`);
      if (event.type === 'document') target.append(event.text);
      else
        for (const piece of relationText(event.relation, event.input, event.inputName, event.outputName))
          target.append(piece);
    },
  };
}
