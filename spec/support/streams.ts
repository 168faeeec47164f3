import { readFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { type Observable, type OperatorFunction, lastValueFrom, take, tap, toArray } from 'rxjs';
import { parseProblem } from '../../lib/formats/problem.js';
import { holdSource } from '../../streams/flow/backpressure.js';
import { paced } from '../../streams/flow/paced.js';
import { runJob } from '../../streams/jobs/run-job.js';
import type { JobSettings } from '../../streams/model/settings.js';
import { planFiles } from '../../streams/write/file-plan.js';
import { Outputs } from '../../streams/write/outputs.js';
import { writeTo } from '../../streams/write/sink.js';
import { until } from './command.js';

export const collect = <Value>(source: Observable<Value>) => lastValueFrom(source.pipe(toArray()));

/** Runs a file's job as the command would, and gives its events, and the path and the text of its result. */
export async function runToFile(input: string, settings: JobSettings = { threads: 1 }) {
  const problem = parseProblem(readFileSync(input, 'utf8'), input);
  const plan = planFiles(problem, { input });
  const events = await collect(
    runJob(problem, settings).pipe(writeTo(() => new Outputs(problem, { plan, format: 'cdd' }))),
  );
  return { events, path: plan.main, text: readFileSync(plan.main, 'utf8') };
}

export const failureOf = (source: Observable<unknown>) =>
  collect(source).then(
    () => expect.fail('the stream completed'),
    (error: Error) => error,
  );

export async function* chunked(bytes: Uint8Array, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export function memorySink() {
  const chunks: Buffer[] = [];
  const stream = new Writable({ write: (chunk, _, done) => done(void chunks.push(chunk)) });
  return { stream, text: () => Buffer.concat(chunks).toString() };
}

/** Resolves once the count has stood still for a while. */
export async function settled(count: () => number) {
  for (let before = -1; before !== count(); await sleep(60)) before = count();
  return count();
}

/** What every operator owes its neighbours, tried on an endless source whose item i is `item(i)`. */
export function itBehavesAsAnOperator<In>(
  name: string,
  item: (index: number) => In,
  operator: () => OperatorFunction<In, unknown>,
) {
  const endless = (failAt = Infinity) => {
    const state = { made: 0, isClosed: false };
    const source = paced(function* () {
      try {
        while (state.made < failAt) yield item(state.made++);
        throw new Error('the source broke');
      } finally {
        state.isClosed = true;
      }
    });
    return { state, run: source.pipe(operator()) };
  };

  describe(name, () => {
    it('passes on an error, after the values before it', async () => {
      let values = 0;
      expect((await failureOf(endless(5).run.pipe(tap(() => values++)))).message).to.contain(
        'the source broke',
      );
      expect(values).to.be.above(0);
    });

    it('closes its source when it is unsubscribed early', async () => {
      const { state, run } = endless();
      expect(await collect(run.pipe(take(3)))).to.have.length(3);
      await until(() => state.isClosed);
    });

    it('pauses its source for a slow consumer, and goes on after', async () => {
      const { state, run } = endless();
      let release = () => {};
      const stall = new Promise<void>((resolve) => (release = resolve));
      const subscription = run.subscribe(() => holdSource(stall));
      const made = await settled(() => state.made);
      expect(made).to.be.within(1, 100);
      release();
      await until(() => state.made > made + 100);
      subscription.unsubscribe();
      await until(() => state.isClosed);
    });
  });
}
