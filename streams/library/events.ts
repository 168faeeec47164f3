import { type Observable, type OperatorFunction, defer, map } from 'rxjs';

import type { Representation } from '../../lib/algebra/system.js';
import type { ReadEvent } from '../../lib/formats/reading.js';
import { InputError } from '../../lib/runtime/errors.js';
import type { HeaderEvent, JobEvent } from '../model/events.js';

/** A piece of a file that is being read. It holds a batch of rows in a private form. */
export class InputEvent {
  readonly type: string;
  readonly #content: ReadEvent;

  /** @internal */
  constructor(content: ReadEvent) {
    this.type = content.type;
    this.#content = content;
  }

  /** @internal */
  static contentOf(event: InputEvent): ReadEvent {
    return event.#content;
  }
}

/** @internal */
export interface RunFacts {
  /** That of the input. */
  readonly representation: Representation;
  readonly isRounded: boolean;
  readonly hasProofs: boolean;
}

/** @internal An event with its place in its own run, so that runs may be mixed. */
export interface PlacedEvent extends RunFacts {
  readonly event: JobEvent;
  readonly header?: HeaderEvent;

  /** The rows of the result that came before it. */
  readonly rowsBefore: number;
}

/** A piece of a result that is being computed. Unpack it with one of the `to…` operators, or write it. */
export class ResultEvent {
  readonly type: string;
  readonly #content: PlacedEvent;

  /** @internal */
  constructor(content: PlacedEvent) {
    this.type = content.event.type;
    this.#content = content;
  }

  /** @internal */
  static contentOf(event: ResultEvent): PlacedEvent {
    if (event instanceof ResultEvent) return event.#content;
    throw new InputError(
      'this operator takes the events of a job such as convert or checkExternal, and got something else',
    );
  }
}

/** @internal */
export function rowsIn(event: JobEvent): number {
  if (event.type === 'verdicts') return event.block.count;
  return event.type === 'rays' ? event.rows.count : event.type === 'topes' ? event.count : 0;
}

/** @internal */
export function toResultEvents(facts: RunFacts): OperatorFunction<JobEvent, ResultEvent> {
  return (run: Observable<JobEvent>) =>
    defer(() => {
      let header: HeaderEvent | undefined;
      let rowCount = 0;
      return run.pipe(
        map((event) => {
          if (event.type === 'header') header = event;
          const rowsBefore = rowCount;
          rowCount += rowsIn(event);
          return new ResultEvent({ ...facts, event, header, rowsBefore });
        }),
      );
    });
}
