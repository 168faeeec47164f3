import { BANNER, inertName } from '../../lib/formats/cdd/matrix-text.js';
import { type RelationName, relationText } from '../../lib/formats/cdd/relation-text.js';
import type { TextTarget } from '../files/result-file.js';
import type { JobEvent, SideEvent } from '../model/events.js';
import type { Sink } from './sink.js';

export type SideRole = RelationName | 'solved' | 'subsystem' | 'log';

function roleOf(event: SideEvent): SideRole {
  return event.type === 'relation' ? event.relation.name : event.role;
}

/** Writes the incidence and adjacency files and the rewritten inputs. */
export function sideFiles(targetOf: (role: SideRole) => TextTarget | undefined): Sink<JobEvent> {
  return {
    write(event) {
      if (event.type !== 'relation' && event.type !== 'document') return;
      const target = targetOf(roleOf(event));
      if (!target) return;
      target.append(`${BANNER}\n`);
      if (event.type === 'document') target.append(event.text);
      else
        for (const piece of relationText(
          event.relation,
          event.input,
          inertName(event.inputName),
          inertName(event.outputName),
        ))
          target.append(piece);
    },
  };
}

/** Keeps the text of a file that is not written, to follow the main result as comments. */
export class CommentedText implements TextTarget {
  private readonly pieces: string[] = [];

  append(data: string | Uint8Array): void {
    this.pieces.push(
      Buffer.from(data)
        .toString()
        .replace(/^(?=.)/gm, '* '),
    );
  }

  moveTo(target: TextTarget): void {
    for (const piece of this.pieces.splice(0)) target.append(piece);
  }
}
