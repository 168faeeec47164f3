import { isHeaderKeyword } from '../../lib/formats/cdd/header-reader.js';
import type { ParseSettings } from '../../lib/formats/reading.js';
import { splitWords, startsComment } from '../../lib/formats/words.js';
import { CutsWatch } from './cuts-watch.js';
import { BARE_CUTS, TEXT_FORMATS, type TextFormat } from './formats.js';

/** A cdd file may have any title, even a whole model. Its header must come within so many lines and characters. */
const MOST_LINES = 20_000;
const MOST_CHARACTERS = 2 ** 24;
const SIZE = /^(?:\d+|\*+) \d+ (?:integer|rational|real)\b/i;
const ROW_OF_NUMBERS = /^["']?[-+]?\.?\d/;

/** Sees the first lines of a text until it knows the format. It waits only where a line starts like another program's file. */
export class FormatDetector {
  private lineCount = 0;
  private characterCount = 0;
  /** Those that the first line or the extension allows; missing before the first line. */
  private candidates?: TextFormat[];
  private signed?: TextFormat;
  /** The first words after the last `begin`, while that may be a name in another program's file. */
  private afterBegin?: string[];
  private readonly cuts?: CutsWatch;

  constructor(
    private readonly extension: string,
    private readonly settings: ParseSettings,
  ) {
    this.cuts = settings.base && new CutsWatch(settings.base, settings.from !== undefined);
  }

  /** Takes the lines that have come together, and returns whether the format is known. A cut cannot wait for more. */
  see(lines: readonly string[]): boolean {
    return lines.some((line) => this.seeLine(line)) || this.cuts?.answer === 'yes';
  }

  /** Undefined for a cdd file or a table. */
  format(): Pick<TextFormat, 'load'> | undefined {
    return this.mayBeCuts() ? BARE_CUTS : (this.signed ?? this.byExtension());
  }

  private mayBeCuts(): boolean {
    return this.cuts?.answer === 'yes' || this.cuts?.answer === 'perhaps';
  }

  private seeLine(line: string): boolean {
    const text = line.trim();
    if (++this.lineCount > MOST_LINES || (this.characterCount += line.length) > MOST_CHARACTERS)
      return this.candidates !== undefined;
    if (text === '' || (startsComment(text) && !(this.afterBegin && /^\*+\s+\d/.test(text)))) return false;
    const { from, base, columns } = this.settings;
    this.candidates ??= TEXT_FORMATS.filter(
      ({ opening, extensions }) => extensions.includes(this.extension) || (!columns && opening.test(text)),
    );
    this.signed ??= this.candidates.find(
      ({ signature, title }) => signature.test(text) || (!from && !base && title?.test(text)),
    );
    const isCdd = this.isCddHeader(text);
    this.cuts?.see(text, isCdd);
    if (this.mayBeCuts()) return false;
    const isTable = (from ?? base) && !this.signed && ROW_OF_NUMBERS.test(text) && !this.byExtension();
    if (isCdd || isTable) [this.candidates, this.signed] = [[], undefined];
    return this.candidates.length === 0;
  }

  /** A variable may be named `begin`, so in another program's file that word counts only with a size after it. */
  private isCddHeader(text: string): boolean {
    if (/begin|representation/i.test(text) && isHeaderKeyword(text)) {
      if (this.candidates?.length === 0 || !/^begin/i.test(text)) return true;
      this.afterBegin = splitWords(text.replace(/^begin\s*(?:[#%/].*|\*+(?!\**\s+\d).*)?/i, ''));
    } else this.afterBegin?.push(...splitWords(text).slice(0, 3));
    if (!this.afterBegin || this.afterBegin.length < 3) return false;
    const size = this.afterBegin.join(' ');
    this.afterBegin = undefined;
    return SIZE.test(size);
  }

  private byExtension(): TextFormat | undefined {
    return this.candidates?.find(({ extensions }) => extensions.includes(this.extension));
  }
}
