import { looksNumeric } from '../../algebra/numbers/number-token.js';
import { InputError, type SourceLocation, describeAt, quote } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { nearSpelling } from '../spelling.js';
import { splitWords, startsComment, wordsBeforeComment } from '../words.js';
import { type OPTION_TABLE, OPTION_WORDS, findOption } from './option-table.js';

/** An option as it was written, with the numbers that follow it. */
export interface OptionUse {
  readonly spec: (typeof OPTION_TABLE)[number];
  readonly location: SourceLocation;
  readonly words: string[];
}

/** What cddlib and lrs print after `end` without a comment mark. */
const TRAILER = /^(?:size = |Number Type = |No feasible solution)/;

/** The comment after which lrs's `redund` lists row numbers. */
const LIST_TITLE = /^\*.*\b(?:redundant|linearit).*:\s*$/;

/** Options of cddlib and lrs, and what does their job here. */
const FOREIGN_OPTIONS = new Map(
  Object.entries({
    project: 'use "cddstream project --onto I,J,..."',
    eliminate: 'use "cddstream project --onto I,J,..." with the coordinates to keep',
    extract: 'use "cddstream project --onto I,J,..."',
    redund: 'use facet_listing or vertex_listing, or "cddstream canonical"',
    redund_list: 'use facet_listing or vertex_listing',
    testlin: 'use "cddstream canonical"',
    volume: 'use "cddstream volume"',
    nonnegative: 'write it before "begin" to add the rows x >= 0',
    printcobasis: 'use incidence',
    lponly: 'maximize and minimize alone solve just the linear program',
    threads: 'use --threads',
    restart: 'use --resume',
  }),
);

function unknownOption(word: string): string {
  const equivalent = FOREIGN_OPTIONS.get(word.toLowerCase());
  if (equivalent) return `${quote(word)} is an option of cddlib or lrs, and is ignored; ${equivalent}`;
  const nearest = nearSpelling(word, OPTION_WORDS);
  const hint =
    nearest === word.toLowerCase() ? 'options are case-sensitive: write' : 'the nearest known one is';
  return `the unknown option ${quote(word)} is ignored${nearest ? `; ${hint} "${nearest}"` : ''}`;
}

/** Reads the lines after `end`. An option's numbers may stand on its own line or on those that follow. */
export class OptionReader {
  static ofFlags(lines: readonly string[] = []): OptionReader {
    const reader = new OptionReader();
    lines.forEach((line, index) => reader.read(line, { file: '--option', line: index + 1 }));
    return reader;
  }

  readonly uses: OptionUse[] = [];
  readonly warnings: string[] = [];
  /** Takes the next numbers; those of an unknown option are dropped with it. */
  private open?: OptionUse | 'unknown';
  private lineCount = 0;

  read(line: string, at: SourceLocation): void {
    if (TRAILER.test(line)) return;
    if (LIST_TITLE.test(line) && !(typeof this.open === 'object' && this.open.spec.argument))
      this.open = 'unknown';
    const words = splitWords(line);
    if (this.isRemark(line)) return this.skipText(words[0], 0, at);
    for (const [place, word] of words.entries()) {
      const spec = findOption(word);
      if (!spec && startsComment(word) && word.toLowerCase() !== '#incidence') return;
      if (!spec && looksNumeric(word)) {
        this.addNumber(word, at);
        continue;
      }
      if (++this.lineCount > LIMITS.optionLines)
        throw new InputError(`there are more than ${LIMITS.optionLines} options, the limit`, at);
      if (spec) this.uses.push((this.open = { spec, location: at, words: [] }));
      else return this.skipText(word, place, at);
    }
  }

  /** A sentence that starts with a number, where no option takes one. */
  private isRemark(line: string): boolean {
    const [first = '', ...rest] = wordsBeforeComment(line);
    const takesNumbers = this.open === 'unknown' || this.open?.spec.argument !== undefined;
    return !takesNumbers && looksNumeric(first) && !rest.every(looksNumeric);
  }

  private addNumber(word: string, at: SourceLocation): void {
    const { open } = this;
    if (open === 'unknown') return;
    if (!open) throw new InputError(`the number ${quote(word)} stands after "end", where options belong`, at);
    if (!open.spec.argument)
      throw new InputError(`${open.spec.name} takes no number, but ${quote(word)} follows it`, at);
    if (open.words.length > LIMITS.listLength)
      throw new InputError(`${open.spec.name} has more than ${LIMITS.listLength} numbers, the limit`, at);
    open.words.push(word);
  }

  /** Text after an option is a remark; at the start of a line it is an unknown option. */
  private skipText(word: string, place: number, at: SourceLocation): void {
    if (place > 0) return;
    if (word.toLowerCase() === 'begin')
      throw new InputError('a second matrix begins here; a file holds one polyhedron', at);
    this.open = 'unknown';
    if (this.warnings.length < 20) this.warnings.push(describeAt(at, unknownOption(word)));
  }
}
