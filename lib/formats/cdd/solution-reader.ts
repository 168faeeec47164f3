import { parseNumber, parseWhole } from '../../algebra/numbers/number-token.js';
import type { Rational } from '../../algebra/numbers/rational.js';
import type { Multiplier, Solution } from '../../algebra/program.js';
import { InputError, quote } from '../../runtime/errors.js';
import { wordsBeforeComment } from '../words.js';

const SECTION = /^(?:primal|dual)_(?:solution|direction)$/;

/** Reads an .lps file line by line. */
export class SolutionReader {
  lineCount = 0;
  /** Whether any number is a decimal, and so perhaps rounded. */
  hasDecimals = false;
  private readonly sections = new Map<string, Multiplier[]>();
  private section?: Multiplier[];
  private value?: Rational;
  private place: 'before' | 'inside' | 'after' = 'before';

  constructor(private readonly file: string) {}

  push(line: string): void {
    const at = { file: this.file, line: ++this.lineCount };
    const [label, number, ...rest] = wordsBeforeComment(line.replace(':', ' '));
    if (this.place === 'before' && label === 'begin') this.place = 'inside';
    else if (this.place !== 'inside' || label === undefined) return;
    else if (label === 'end') this.place = 'after';
    else if (SECTION.test(label)) this.sections.set(label, (this.section = []));
    else {
      const index = parseWhole(label);
      const isEntry =
        number !== undefined &&
        rest.length === 0 &&
        (label === 'optimal_value' || (index !== undefined && this.section));
      if (!isEntry) throw new InputError(`${quote(line.trim())} is not a line of an .lps file`, at);
      this.hasDecimals ||= /[.e]/i.test(number);
      if (index === undefined) this.value = parseNumber(number, at);
      else this.section?.push({ row: index - 1, value: parseNumber(number, at) });
    }
  }

  /** The solution, or what it lacks. */
  finish(): Solution | string {
    if (this.place !== 'after')
      throw new InputError('there is no "begin" ... "end" block', {
        file: this.file,
        line: Math.max(1, this.lineCount),
      });
    const { sections, value } = this;
    const farkas = sections.get('dual_direction');
    if (farkas) return { status: 'infeasible', multipliers: farkas };
    const primal = sections.get('primal_direction') ?? sections.get('primal_solution') ?? [];
    const gap = primal.findIndex(({ row }, place) => row !== place);
    if (gap >= 0) return `the entry of variable ${gap + 1} is missing or out of place`;
    const vector = primal.map((entry) => entry.value);
    if (sections.has('primal_direction')) return { status: 'unbounded', direction: vector };
    const multipliers = sections.get('dual_solution');
    return multipliers && value
      ? { status: 'optimal', value, point: vector, multipliers }
      : 'dual_solution or optimal_value is missing';
  }
}
