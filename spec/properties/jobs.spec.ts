import { readFileSync } from 'node:fs';

import { expect } from 'chai';
import fc from 'fast-check';

import { parseProblem } from '../../lib/formats/problem.js';
import { InputError } from '../../lib/index.js';
import { range } from '../../lib/runtime/steps.js';
import { runJob } from '../../streams/jobs/run-job.js';
import type { JobEvent } from '../../streams/model/events.js';
import { verifyResult } from '../../streams/tools/verify/verify.js';
import { planFiles } from '../../streams/write/file-plan.js';
import { Outputs } from '../../streams/write/outputs.js';
import { writeTo } from '../../streams/write/sink.js';
import { Workspace } from '../support/command.js';
import { check } from '../support/properties.js';
import { collect } from '../support/streams.js';

const RELATIONS = ['incidence', '#incidence', 'input_incidence', 'adjacency', 'input_adjacency'];
const EXTRAS = [
  ...RELATIONS,
  'logfile_on',
  'verify_input',
  'criss-cross',
  'show_tableau',
  'maxcutoff',
  'initbasis_at_bottom',
  'nondegenerate',
  'equality 1 1',
  'strict_inequality 1 2',
];

/** Tiny files, down to no rows and no variables, with any job and any options. */
const files = fc
  .record({
    kind: fc.constantFrom('H', 'V'),
    type: fc.constantFrom('rational', 'real'),
    width: fc.integer({ min: 1, max: 4 }),
    rows: fc.array(
      fc.array(fc.constantFrom('0', '0', '1', '-1', '2', '-0.5'), { minLength: 4, maxLength: 4 }),
      { maxLength: 6 },
    ),
    isLinear: fc.boolean(),
    job: fc.nat(7),
    extras: fc.subarray(EXTRAS),
  })
  .map(({ kind, type, width, rows, isLinear, job, extras }) => {
    const objective = range(width).join(' ');
    const jobs =
      kind === 'H'
        ? [
            'facet_listing',
            'facet_listing_external',
            `maximize ${objective}`,
            'find_interior',
            'tope_listing',
            'preprojection 1 1',
          ]
        : ['vertex_listing', 'vertex_listing_external'];
    const lines = rows.map((row, at) =>
      row
        .slice(0, width)
        .with(0, kind === 'H' ? row[0] : String(Number(row[0] !== '0' && !(isLinear && at === 0))))
        .join(' '),
    );
    const matrix = (listed: string[]) =>
      `${kind}-representation\nbegin\n${listed.length} ${width} ${type}\n${listed.join('\n')}\nend\n`;
    return {
      text: `${isLinear && rows.length > 0 ? 'linearity 1 1\n' : ''}${matrix(lines.slice(0, 5))}${[jobs[job] ?? '', ...extras].join('\n')}\n`,
      external: matrix(lines.slice(3)),
    };
  });

describe('any job with any options', () => {
  it('writes all its files, and a result that verify accepts', () => {
    const space = new Workspace();
    const input = space.path('p.txt');
    return check(
      fc.asyncProperty(
        files,
        fc.constantFrom('cdd' as const, 'ndjson' as const),
        async ({ text, external }, format) => {
          let problem;
          try {
            problem = parseProblem(text, input);
          } catch (error) {
            return void expect(error)
              .to.be.instanceOf(InputError)
              .with.property('reason')
              .that.contains('out of range');
          }
          space.write('p.txt', text);
          space.write('p.txt.external', external);
          const plan = planFiles(problem, { input });
          let printed = '';
          const live = { append: (data) => (printed += Buffer.from(data)) };
          await collect(
            runJob(problem, { partnerPath: plan.partner }).pipe(
              writeTo<JobEvent>(() => new Outputs(problem, { plan, live, format })),
            ),
          );
          const written = [plan.main!, ...plan.sides.values()].map((path) => readFileSync(path!, 'utf8'));
          for (const file of written) expect(file).to.match(/^\* cddstream/);
          expect(printed + written.join()).not.to.match(/NaN|undefined|Infinity/);
          if (problem.options.job === 'tope_listing') return;
          for await (const event of verifyResult([input, plan.main!], {}, new AbortController().signal))
            expect(event.type).to.be.oneOf(['pause', 'text']);
        },
      ),
      300,
    );
  });
});
