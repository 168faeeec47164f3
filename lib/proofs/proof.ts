// A proof as it is being found. Each line goes through the checker at once, so no other code has to be right.
import { Checker, FIRST_LINE, type Input, ProofError, type Verdicts } from '../../checker/cddstream-check.js';
import { storedRows } from '../algebra/sparse-system.js';
import type { System } from '../algebra/system.js';
import { PAUSE, type Work } from '../runtime/steps.js';
import { nameComment, rowText } from './text.js';

/** The result is wrong, for the reason in the message. */
export class ResultFault extends Error {}

export function fail(fault: string): never {
  throw new ResultFault(fault);
}

/** Whether the checker accepts something. */
export function isAccepted(check: () => unknown): boolean {
  try {
    return check() !== false;
  } catch (error) {
    if (error instanceof ProofError) return false;
    throw error;
  }
}

/** Why a result has no proof; undefined if the search has found one. */
export function* faultOf(search: Work<void>): Work<string | undefined> {
  try {
    yield* search;
    return undefined;
  } catch (error) {
    if (error instanceof ResultFault || error instanceof ProofError) return error.message;
    throw error;
  }
}

export class Proof {
  readonly checker = new Checker();
  /** The characters so far. */
  size = 0;
  /** For each lemma that is under way, from the outermost: the likely costs of its visits so far, now and in all. */
  readonly stages: { done: number; current: number; total: number }[] = [];
  private lemmaCount = 0;
  private lines: string[] = [];

  constructor(private readonly keepsText = false) {}

  get input(): Input {
    return this.checker.input as Input;
  }

  /** The number of the next verdict. It falls behind the file's if a row is checked within a tolerance instead. */
  get nextRow(): number {
    return (this.checker.claim as Verdicts).nextRow;
  }

  add(line: string): void {
    this.checker.read(line);
    this.size += line.length + 1;
    if (this.keepsText) this.lines.push(line);
  }

  /** Adds the line if the checker accepts it. */
  offer(line: string): boolean {
    return isAccepted(() => this.add(line));
  }

  /** The number of the lemma that has just had its last visit. */
  countLemma(): number {
    return ++this.lemmaCount;
  }

  *begin(system: System, names?: readonly string[]): Work<void> {
    const rows = storedRows(system);
    this.add(FIRST_LINE);
    this.add(`${system.representation === 'H' ? 'inequalities' : 'generators'} ${rows.width}`);
    for (let row = 0; row < rows.count; row++) {
      this.add(
        `${system.linearity.has(row) ? 'linear' : 'row'} ${rowText(rows, row)}${nameComment(names?.[row])}`,
      );
      if (row % 1024 === 0) yield PAUSE;
    }
  }

  end(): void {
    this.add(`end ${this.checker.claim?.count}`);
  }

  /** The text since the last call. */
  takeText(): string {
    const { lines } = this;
    this.lines = [];
    return lines.length > 0 ? `${lines.join('\n')}\n` : '';
  }

  /** The likely part of the lemmas that is done. */
  get partDone(): number {
    return this.stages.reduceRight((inner, { done, current, total }) => (done + inner * current) / total, 0);
  }
}
