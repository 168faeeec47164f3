// Tells an external file of bare cuts from one whose title looks like a cut.
import { isAllNumeric } from '../../lib/algebra/numbers/number-token.js';
import { variablesOf } from '../../lib/formats/matrix-writer.js';
import { type Token, splitBareCut } from '../../lib/formats/models/lp-tokens.js';
import type { Space } from '../../lib/formats/reading.js';
import { splitWords } from '../../lib/formats/words.js';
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
    const { label, tokens } = splitBareCut(text, 1);
    if (label === undefined && tokens.length === 0) return;
    const hasRelation = tokens.some(({ kind }) => kind === 'relation');
    if (this.isRow(text)) this.answer = 'no';
    else if (hasRelation && this.isCut(tokens, label !== undefined)) this.answer = 'yes';
    else if (this.mayBeTable && /[,;|\t]/.test(text)) this.answer = 'no';
    else
      this.answer ??=
        hasRelation && !TEXT_FORMATS.some(({ opening }) => opening.test(text)) ? 'perhaps' : 'no';
  }

  /** A row may have its own cut as a remark. */
  private isRow(text: string): boolean {
    return splitWords(text).slice(0, Math.max(2, this.base.width)).every(isAllNumeric);
  }

  /** A sentence has a word straight after another. A misspelt variable still makes a cut, so that its error comes at once. */
  private isCut(tokens: readonly Token[], hasLabel: boolean): boolean {
    const known = new Set([...variablesOf(this.base), ...(this.base.headings ?? [])]);
    return (
      tokens.some(({ kind, text }) => known.has(text) || (hasLabel && kind === 'relation' && text !== '=')) &&
      tokens.every(({ kind }, at) => kind !== 'name' || tokens.at(at + 1)?.kind !== 'name')
    );
  }
}
