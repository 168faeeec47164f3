// Runs the entrants of a conversion by turns, each up to its next bid, as `policy.ts` deals out the work. Only the leader
// gives rays, has the threads and keeps the checkpoint. The others hold what they find, and may take over or finish first.
import { RowTable } from '../algebra/numbers/row-table.js';
import { PAUSE } from '../runtime/steps.js';
import { THRESHOLDS } from '../runtime/thresholds.js';
import { type Bid, type Standing, isBid } from './bids.js';
import type { ConeProblem } from './double-description/cone-problem.js';
import type { Entry } from './entries.js';
import {
  type ConversionJournal,
  type MethodOutcome,
  type MethodRun,
  type MethodSettings,
  type MethodStep,
  type Plan,
  type Withdrawal,
} from './method.js';
import { Forecast } from './policy.js';
import { rowFilter } from './repeats.js';
import type { TaskResult } from './reverse-search/search-kernel.js';
import { WaitingWorkers } from './waiting-workers.js';

/** An entry of long integers takes about this many times the memory of a short one. */
const LONG_ENTRY_WEIGHT = 8;

class Entrant {
  run?: MethodRun;
  workers?: WaitingWorkers;
  /** What it has not passed on, since it was behind. */
  readonly held: MethodStep[] = [];
  /** The results of its tasks, with which a checkpoint starts if it takes the lead. */
  records: { readonly result: TaskResult; readonly plan: Plan }[] = [];
  /** All its rays, if incidence is wanted. */
  readonly found: RowTable[] = [];
  /** The rays that it has given since it took the lead, unless its bid can tell. */
  given: RowTable[] = [];
  finalRays?: Bid['finalRays'];
  /** After a resumption, it has yet to do the work that its standing says. */
  isCatchingUp = false;

  constructor(
    readonly entry: Entry,
    public standing: Standing = { work: entry.stake },
  ) {}
}

export interface RaceResult extends MethodOutcome {
  /** The rays that were given before the winner took the lead. */
  readonly earlier: RowTable;
  /** All rays in the winner's order, if incidence is wanted. */
  readonly found: RowTable;
}

/** Call `dispose` when done. */
export class Race {
  private entrants: Entrant[];
  private leader: Entrant;
  private earlier: RowTable;
  private newIn: (rows: RowTable) => RowTable;
  private hasLines = false;
  private entriesHeld = 0;
  /** The lead must not change before all the rays of a checkpoint have come again, in their order. */
  private isReplaying: boolean;

  /** @param entries the leader first */
  constructor(
    private readonly problem: ConeProblem,
    entries: readonly Entry[],
    private readonly settings: MethodSettings,
  ) {
    const saved = settings.journal?.saved;
    this.entrants = entries.map((entry) => new Entrant(entry, saved?.plan.standings?.[entry.name]));
    [this.leader] = this.entrants;
    for (const entrant of this.entrants.slice(saved?.snapshot ? 1 : 0))
      entrant.isCatchingUp = entrant.standing.work > entrant.entry.stake;
    this.earlier = this.leader.entry.plan.earlier;
    this.newIn = rowFilter(this.earlier);
    this.isReplaying = saved !== undefined && !saved.snapshot;
  }

  dispose(): void {
    this.dismiss(this.entrants);
  }

  /** Yields the lines of the cone, and then each extreme ray once. */
  *run(): Generator<MethodStep, RaceResult, void> {
    for (let entrant = this.leader; ; entrant = this.nextToRun()) {
      const outcome = yield* this.advance(entrant);
      if (outcome && 'withdraws' in outcome) {
        entrant.finalRays = undefined;
        if (outcome.given) entrant.given = [this.newIn(outcome.given)];
        this.dismiss([entrant]);
        if (entrant === this.leader) yield* this.handOver(this.forecast().favourite());
      } else if (outcome || entrant.standing.outlook === 0) {
        const losers = this.entrants.filter((other) => other !== entrant);
        if (entrant === this.leader) this.dismiss(losers);
        else yield* this.handOver(entrant, losers);
        if (outcome)
          return {
            ...outcome,
            earlier: this.earlier,
            found: RowTable.joined(this.problem.rows.width, entrant.found),
          };
      } else if (!this.isReplaying) {
        const successor = this.forecast().successor();
        if (successor) yield* this.handOver(successor);
      }
    }
  }

  private forecast(): Forecast<Entrant> {
    return new Forecast(this.entrants, this.leader, this.problem.rows.width);
  }

  private nextToRun(): Entrant {
    return this.isReplaying ? this.leader : this.forecast().nextToRun();
  }

  /** Runs it up to its next bid, or to its end. */
  private *advance(entrant: Entrant): Generator<MethodStep, MethodOutcome | Withdrawal | undefined, void> {
    const run = (entrant.run ??= this.start(entrant));
    for (;;) {
      const { done, value: step } = run.next();
      if (done) return step;
      if (isBid(step)) {
        const { outlook, rowCount, workPerRow, preparation, finalRays } = step;
        const { stake } = entrant.entry;
        const work = stake + step.work;
        entrant.finalRays = finalRays;
        if (entrant.isCatchingUp && work < entrant.standing.work) continue;
        entrant.standing = {
          work,
          outlook,
          rowCount,
          workPerRow,
          preparation: preparation === undefined ? undefined : stake + preparation,
        };
        // The turn that a resumed entrant was given begins only here.
        if (!entrant.isCatchingUp || outlook === 0) return undefined;
        entrant.isCatchingUp = false;
        continue;
      }
      if (step.type === 'rays' && this.settings.wantsIncidence) entrant.found.push(step.rows);
      if (entrant === this.leader) yield* this.give(step);
      else {
        if (step.type === 'lines' || step.type === 'rays' || step.type === 'warning') entrant.held.push(step);
        yield PAUSE;
      }
    }
  }

  private start(entrant: Entrant): MethodRun {
    const { workers, journal } = this.settings;
    const isFirst = entrant === this.leader && !this.hasLines;
    const isLeading = (): boolean => entrant === this.leader;
    entrant.workers = workers && new WaitingWorkers(workers, isLeading);
    return entrant.entry.method(this.problem, entrant.entry.plan, {
      ...this.settings,
      workers: entrant.workers,
      journal: journal && this.journalOf(entrant, journal, isFirst),
      resumeFrom: isFirst ? journal?.saved?.snapshot : undefined,
      turn: {
        isLeading: () => isLeading() && (!entrant.isCatchingUp || this.entrants.length === 1),
        lastBid: entrant.isCatchingUp ? 0 : entrant.standing.work - entrant.entry.stake,
      },
    });
  }

  private give(step: MethodStep): MethodStep[] {
    const { leader, earlier, hasLines } = this;
    if (step.type === 'lines') {
      this.hasLines = true;
      return hasLines ? [] : [step, { type: 'rays', rows: earlier }];
    }
    if (step.type !== 'rays') return [step];
    const rows = this.newIn(step.rows);
    if (!leader.entry.holdsRays && this.entrants.length > 1) {
      leader.given.push(rows);
      this.entriesHeld += rows.width * (rows.count + LONG_ENTRY_WEIGHT * rows.bigRows.size);
      // Whoever took over would have to leave all of these out, so the race ends before they fill the memory.
      if (this.entriesHeld > THRESHOLDS.mostEntriesHeld) {
        this.dismiss(this.entrants.filter((other) => other !== leader));
        leader.given = [];
        leader.records = [];
      }
    }
    return [{ ...step, rows }];
  }

  private *handOver(next: Entrant, losers: readonly Entrant[] = []): Generator<MethodStep, void, void> {
    const { leader, settings } = this;
    const given = leader.finalRays ? [this.newIn(leader.finalRays())] : leader.given;
    this.earlier = RowTable.joined(this.earlier.width, [this.earlier, ...given.splice(0)]);
    this.newIn = rowFilter(this.earlier);
    this.dismiss(losers);
    this.leader = next;
    next.workers?.takeLead();
    settings.journal?.restart();
    for (const { result, plan } of next.records)
      yield* settings.journal?.record(result, this.planToSave(plan)) ?? [];
    for (const step of next.held.splice(0)) yield* this.give(step);
  }

  private dismiss(leaving: readonly Entrant[]): void {
    for (const { run } of leaving) run?.return({});
    this.entrants = this.entrants.filter((entrant) => !leaving.includes(entrant));
  }

  private planToSave(plan: Plan): Plan {
    const standings = Object.fromEntries(this.entrants.map(({ entry, standing }) => [entry.name, standing]));
    return { ...plan, earlier: this.earlier, leader: this.leader.entry.name, standings };
  }

  private journalOf(entrant: Entrant, journal: ConversionJournal, resumes: boolean): ConversionJournal {
    return {
      isDue: (step) => entrant === this.leader && journal.isDue(step),
      save: (step, plan) => journal.save(step, this.planToSave(plan)),
      savedResults: () => (resumes ? this.replay(journal) : [].values()),
      record: (result, plan) => {
        if (this.entrants.length > 1) entrant.records.push({ result, plan });
        return entrant === this.leader ? journal.record(result, this.planToSave(plan)) : [];
      },
      restart: () => journal.restart(),
    };
  }

  private *replay(journal: ConversionJournal): Generator<TaskResult, void, void> {
    const saved = journal.savedResults();
    for (let next = saved.next(); !next.done; next = saved.next()) yield next.value;
    this.isReplaying = false;
  }
}
