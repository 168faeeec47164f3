// Tells an external file of bare cuts from one whose title looks like a cut.
import { type Token, splitBareCut } from '../../lib/exchange/lp-tokens.js';
import { variablesOf } from '../../lib/exchange/matrix-writer.js';
import type { Space } from '../../lib/format/reading.js';
import { splitWords } from '../../lib/format/words.js';
import { isAllNumeric } from '../../lib/numbers/number-token.js';
import { TEXT_FORMATS } from './formats.js';

export class CutsWatch {
  /** With `perhaps`, the first line has a relation but is no cut: it is a title if rows follow, and else a fault. */
  answer?: 'yes' | 'perhaps' | 'no';

  constructor(
    private readonly base: Space,
    private readonly mayBeTable: boolean,
  ) {}

  see(text: string, isCddHeader: boolean): void {
    if (isCddHeader) this.answer = 'no';
    if (this.answer === 'yes' || this.answer === 'no') return;
    const { tokens } = splitBareCut(text, 1);
    if (tokens.length === 0) return;
    const hasRelation = tokens.some(({ kind }) => kind === 'relation');
    if (this.isRow(text)) this.answer = 'no';
    else if (hasRelation && this.isCut(tokens)) this.answer = 'yes';
    else if (this.mayBeTable && /[,;|\t]/.test(text)) this.answer = 'no';
    else
      this.answer ??=
        hasRelation && !TEXT_FORMATS.some(({ opening }) => opening.test(text)) ? 'perhaps' : 'no';
  }

  /** A row may have its own cut as a remark. */
  private isRow(text: string): boolean {
    return splitWords(text).slice(0, Math.max(2, this.base.width)).every(isAllNumeric);
  }

  /** It has only the polyhedron's variables, and no word straight after one, as a sentence would. */
  private isCut(tokens: readonly Token[]): boolean {
    const known = new Set([...variablesOf(this.base), ...(this.base.headings ?? [])]);
    return (
      tokens.some(({ text }) => known.has(text)) &&
      tokens.every(
        ({ kind, text }, at) =>
          kind !== 'name' ||
          ((known.has(text) || /^inf(?:inity)?$/i.test(text)) && tokens.at(at + 1)?.kind !== 'name'),
      )
    );
  }
}
