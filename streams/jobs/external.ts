import { basename } from 'node:path';

import { type Observable, type OperatorFunction, defer, finalize } from 'rxjs';

import { storedRows } from '../../lib/algebra/sparse-system.js';
import { type Merge, largerMerge } from '../../lib/check/merge.js';
import type { Shard } from '../../lib/conversion/method.js';
import { type LabelledRows, sliceRows } from '../../lib/formats/labelled-rows.js';
import { type Problem, toleranceOf, baseOf } from '../../lib/formats/problem.js';
import { type ReadEvent, checkFitsBase } from '../../lib/formats/reading.js';
import type { VerdictsStep } from '../../lib/lp/redundancy/listing.js';
import { type Work, range } from '../../lib/runtime/steps.js';
import { fingerprintOf } from '../checkpoint/fingerprint.js';
import type { RecordedCheck } from '../checkpoint/recorded-checks.js';
import { RowDigest } from '../checkpoint/row-digest.js';
import { VerdictJournal } from '../checkpoint/verdicts.js';
import { transform } from '../flow/iterate.js';
import type { InputMark, JobEvent } from '../model/events.js';
import type { JobSettings } from '../model/settings.js';
import { readEvents } from '../read/rows.js';
import { requireIds, tableSettingsOf } from '../read/table-settings.js';
import { DefaultBounds } from './default-bounds.js';
import { type JobContext, originOf, proofWishes } from './job.js';
import { type BatchEvent, judgeRows, type LinesEvent, type RecordedVerdicts } from './judge-rows.js';

/** What travels beside the batches. Without `end` the input was cut short, and the result gets no summary. */
type Passing =
  | Exclude<JobEvent, VerdictsStep>
  | RecordedVerdicts
  | (InputMark & { readonly isEarly?: boolean })
  | { readonly type: 'end'; readonly wholeFile?: InputMark };

const WHOLE: Shard = { index: 1, count: 1 };

function batchOf(
  { rows, names, linearity }: LabelledRows,
  firstRow: number,
  allLinearity: ReadonlySet<number>,
  { index, count }: Shard,
): BatchEvent {
  const skipped = (((index - firstRow) % count) + count) % count;
  const places = (): number[] =>
    range(Math.max(0, Math.ceil((rows.count - skipped) / count))).map((place) => skipped + place * count);
  const own = count === 1 ? rows : rows.select(places());
  const isLinearity = (at: number): boolean => linearity?.has(at) || allLinearity.has(firstRow - 1 + at);
  const linear =
    allLinearity.size > 0 || linearity?.size
      ? places().flatMap((at, place) => (isLinearity(at) ? place : []))
      : [];
  return {
    type: 'batch',
    rows: own,
    firstRow: firstRow + skipped,
    rowStep: count,
    linearity: new Set(linear),
    names: names && places().map((at) => names[at]),
  };
}

/** Picks the rows still to be checked. Those that a checkpoint covers are compared with it, and its verdicts replayed. */
function selectRows(
  problem: Problem,
  settings: JobSettings,
  defaults: DefaultBounds,
  journal?: VerdictJournal,
): OperatorFunction<ReadEvent, BatchEvent | LinesEvent | Passing> {
  const { shard } = settings;
  return transform(async function* (events) {
    const wholeFile = shard && new RowDigest();
    let linearity: ReadonlySet<number> = new Set();
    let headerCount = 0;
    let hasEnded = false;
    if (journal) yield* journal.notices;
    for await (const event of events) {
      if (event.type === 'warning' || event.type === 'lines') yield event;
      if (event.type === 'defaults') yield* defaults.batchesOf(event);
      if (event.type === 'header' && headerCount++ === 0) {
        const { file, rowCount, width, names, namesRows } = event.header;
        const { representation } = problem.system;
        checkFitsBase(event.header, { representation, width: storedRows(problem.system).width });
        if (!problem.names?.hasKeys) requireIds(event.header, settings);
        if (journal && namesRows) yield* journal.dropIfOfWholeModel();
        linearity = event.header.linearity;
        const text = [...linearity].join();
        wholeFile?.addText(text);
        journal?.compareLinearity(text);
        if (journal) yield new RowDigest().addText(text).mark();
        const part = shard && {
          ...shard,
          fingerprint: fingerprintOf(problem, { ...settings, shard: undefined }, 1),
        };
        const external = { name: basename(file), rowCount, width, names, namesRows };
        yield {
          type: 'header',
          result: 'listing',
          input: originOf(problem),
          representation,
          external,
          shard: part,
          tolerance: toleranceOf(problem, settings),
        };
      }
      hasEnded ||= event.type === 'end';
      if (hasEnded && journal?.uncompared) throw journal.otherFile();
      if (event.type !== 'rows') continue;
      const { rows, firstRow } = event;
      if (settings.proof !== undefined) {
        const { rows: own, linearity: linear, names } = batchOf(event, firstRow, linearity, shard ?? WHOLE);
        if (own.count > 0) yield { type: 'external rows', rows: own, linearity: linear, names };
      }
      const covered = Math.min(journal?.uncompared ?? 0, rows.count);
      if (journal && covered > 0) yield* journal.compare(event);
      const batch = batchOf(sliceRows(event, covered), firstRow + covered, linearity, shard ?? WHOLE);
      if (batch.rows.count > 0) yield batch;
      wholeFile?.addLabelled(event);
      if (journal) yield { ...new RowDigest().addLabelled(event).mark(), isEarly: journal.uncompared > 0 };
    }
    if (hasEnded) yield { type: 'end', wholeFile: wholeFile?.mark() };
  });
}

function summarize(defaults: DefaultBounds, journal?: VerdictJournal): OperatorFunction<Passing, JobEvent> {
  return transform(async function* (events) {
    const counts = { rowCount: 0, essentialCount: 0 };
    /** Each thread that reads lines finds its own first row to warn of. */
    const topics = new Set<string>();
    let merged: Merge | undefined;
    let hasDoubted = false;
    for await (const event of events) {
      if (event.type === 'warning' && event.topic && topics.size === topics.add(event.topic).size) continue;
      if (event.type === 'verdicts' && event.isUnwritten) {
        yield* defaults.warningsFor(event.block);
        continue;
      }
      if (event.type === 'verdicts') {
        const { doubt } = event.block;
        if (doubt !== undefined && !hasDoubted) yield { type: 'warning', message: doubt };
        hasDoubted ||= doubt !== undefined;
        counts.rowCount += event.block.count;
        counts.essentialCount += event.block.essentialCount;
        merged = largerMerge(merged, event.block.merged && { ...event.block.merged, isExternal: true });
        yield* journal?.record(event, event.codesFrame) ?? [];
      }
      if (event.type === 'mark') yield* journal?.mark(event, event.isEarly) ?? [];
      else if (event.type === 'end')
        yield { type: 'summary', result: 'listing', ...counts, wholeFile: event.wholeFile, merged };
      else yield event;
    }
  });
}

/** The verdicts on the rows of an external file against a polyhedron, in the file's order. */
export function checkRows(
  problem: Problem,
  settings: JobSettings,
  { arithmetic, workers }: JobContext,
): OperatorFunction<ReadEvent, JobEvent> {
  return (rows) =>
    defer(() => {
      const journal =
        settings.checkpoint &&
        new VerdictJournal(
          (version) => ({ kind: 'external', fingerprint: fingerprintOf(problem, settings, version) }),
          settings.checkpoint,
        );
      function* prepare(): Work<RecordedCheck> {
        const base = yield* arithmetic.externalBase(problem.system);
        const isProven = settings.proof !== undefined;
        return { ...base, ...proofWishes(problem, settings), isProven, isRecorded: journal !== undefined };
      }
      const defaults = new DefaultBounds();
      return rows.pipe(
        selectRows(problem, settings, defaults, journal),
        judgeRows<Passing>(prepare(), workers),
        summarize(defaults, journal),
        finalize(() => journal?.close()),
      );
    });
}

export function externalJob(
  problem: Problem,
  settings: JobSettings,
  context: JobContext,
): Observable<JobEvent> {
  return readEvents(settings.external ?? `${problem.file}.external`, {
    base: baseOf(problem),
    // A shard picks its rows, a resumed run compares them and a proof restates them, before they are dealt out.
    defersRows: settings.proof === undefined && !settings.shard && !settings.checkpoint?.resumes,
    ...tableSettingsOf(settings),
  }).pipe(checkRows(problem, settings, context));
}
