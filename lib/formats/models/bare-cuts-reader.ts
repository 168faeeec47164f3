// An external file of lines such as `c1: x + y <= 10`. A line is a whole cut, so it need not wait for the next.
import { ConstraintReader } from './constraint-reader.js';
import { splitBareCut } from './lp-tokens.js';
import { Model } from './model.js';

export class BareCutsReader extends ConstraintReader {
  protected readonly model = new Model();

  protected read(line: string): void {
    const { label, tokens } = splitBareCut(line, this.lineCount);
    if (label === undefined && tokens.length === 0) return;
    this.tokens = tokens;
    this.place = 0;
    const constraint = this.takeConstraint(label);
    if (this.peek().kind !== 'end') this.failAfterConstraint();
    this.model.constraints.push(constraint);
    this.model.passCuts(this.queue, this.at(), { isBare: true });
  }

  finish(): void {
    this.model.emit(this.queue, this.at(1));
  }

  protected failAtEnd(what: string): never {
    this.fail(`the line ends where ${what} must stand; write each cut on one line, as in "x + 2 y <= 3"`);
  }
}
