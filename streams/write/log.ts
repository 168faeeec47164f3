import { basename } from 'node:path';

import { chooseOrdering } from '../../lib/algebra/sets/ordering.js';
import { BANNER, commentLine, describeOrdering } from '../../lib/formats/cdd/matrix-text.js';
import { isLinearProgram } from '../../lib/formats/cdd/options.js';
import type { Problem } from '../../lib/formats/problem.js';
import { unpackVerdicts } from '../../lib/lp/redundancy/verdicts.js';
import { tableauText } from '../../lib/lp/tableau/tableau.js';
import type { TextTarget } from '../files/result-file.js';
import type { HeaderEvent, JobEvent } from '../model/events.js';
import { describePivot, describeSummary } from './describe.js';
import { INPUT_LABEL, originLine } from './listing-layout.js';
import type { Sink } from './sink.js';

function methodComments({ system, options }: Problem): string[] {
  const { job, ordering, inForce, method } = options;
  if (isLinearProgram(job)) {
    return [`LP solver: ${method}`, `HyperplaneOrder: ${describeOrdering(ordering ?? { rule: 'minindex' })}`];
  }
  if (job !== 'convert' && job !== 'preprojection') return [];
  const used = ordering ?? (job === 'convert' ? chooseOrdering(system.rows) : undefined);
  const comments: string[] = [];
  if (used)
    comments.push(`HyperplaneOrder: ${describeOrdering(used)}${ordering ? '' : ' (chosen by the program)'}`);
  if (inForce.has('initbasis_at_bottom'))
    comments.push('initbasis_at_bottom: the first cone comes from the last rows.');
  if (inForce.has('nondegenerate'))
    comments.push('nondegenerate: simple rays are always paired by hashing, without a cost estimate.');
  return [...comments, 'iteration, row added, rays made so far, rays now, rays known final'];
}

/** The `.ddl` file. It has no times, so that it is the same on every run. */
export class RunLog implements Sink<JobEvent> {
  private header?: HeaderEvent;

  constructor(
    private readonly target: TextTarget,
    problem: Problem,
  ) {
    const { count: rowCount, width } = problem.system.rows;
    const origin = originLine(INPUT_LABEL, { name: basename(problem.file), rowCount, width });
    target.append(
      `${BANNER}\n${origin}${[`Job: ${problem.options.job}`, ...methodComments(problem)].map(commentLine).join('')}`,
    );
  }

  write(event: JobEvent): void {
    if (event.type === 'header') this.header = event;
    this.target.append(this.textOf(event));
  }

  private textOf(event: JobEvent): string {
    switch (event.type) {
      case 'iteration':
        return ` ${[event.iteration, event.row + 1, event.raysMade, event.raysNow, event.raysFinal].join(' ')}\n`;
      case 'pivot':
        return `${describePivot(event.count, event.entered, event.left)}\n`;
      case 'tableau':
        return tableauText(event.tableau);
      case 'verdicts':
        return unpackVerdicts(event.block)
          .map(({ row, essential }) => `row ${row}: ${essential ? 'essential' : 'redundant'}\n`)
          .join('');
      case 'topes':
        return `${event.count} more topes\n`;
      case 'relation':
        return commentLine(`${event.relation.name}: ${event.relation.sets.count} lists`);
      case 'summary':
        return commentLine(`Result: ${describeSummary(event, this.header)}`);
      default:
        return '';
    }
  }
}
