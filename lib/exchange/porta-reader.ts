// PORTA's .poi and .ieq files, and PANDA's form of them.
import { DimensionError, counted, quote } from '../errors.js';
import { splitWords, wordsBeforeComment } from '../format/words.js';
import { LIMITS } from '../limits.js';
import { parseNumber } from '../numbers/number-token.js';
import type { Rational } from '../numbers/rational.js';
import { range } from '../steps.js';
import { TextReader } from './readers.js';
import { variablesOf } from './matrix-writer.js';
import { Model, ONE, type Terms, ZERO, addTerm } from './model.js';

const KEYWORD =
  /^(?:(?:CONV|CONE|INEQUALITIES|INEQUALITY)_SECTION|COMMENT|VALID|(?:LOWER|UPPER)_BOUNDS|ELIMINATION_ORDER|INDEX|END)$/;
const DIMENSION = /^DIM\s*=\s*(.*)$/i;
const ROW_NUMBER = /^\(\s*\d+\s*\)/;
const RELATION = /(<=|=<|>=|=>|==|=)/;
/** Signs, a number and a variable. There are no exponents, since `2e1` may be twice a variable. */
const TERM = /\s*((?:[-+]\s*)*)(\d+(?:\.\d+)?(?:\s*\/\s*\d+)?)?\s*(?:\*\s*)?([\p{L}_][^\s+\-*]*)?\s*/uy;

export class PortaReader extends TextReader {
  private section = '';
  private dimension?: number;
  private names?: string[];
  private representation?: 'H' | 'V';
  private hasPointSection = false;
  private pointCount = 0;
  private readonly inequalities: { readonly text: string; readonly line: number }[] = [];

  protected read(line: string): void {
    if (this.section === 'END') return;
    const text = wordsBeforeComment(line.replaceAll('*', '\0'))
      .join(' ')
      .replaceAll('\0', '*')
      .replaceAll('\u2212', '-');
    if (text === '') return;
    const dimension =
      this.section === 'COMMENT' && this.dimension !== undefined ? undefined : DIMENSION.exec(text)?.[1];
    const keyword = this.section === 'COMMENT' ? text : text.toUpperCase();
    if (dimension !== undefined) this.setDimension(dimension);
    else if (KEYWORD.test(keyword)) this.enter(keyword);
    else if (this.section === 'INDEX') (this.names ??= []).push(...splitWords(text));
    else if (this.section.startsWith('CON'))
      this.readGenerator(
        splitWords(
          text
            .replace(ROW_NUMBER, '')
            .replace(/ ?\/ ?/g, '/')
            .replace(/(?<=^| )([-+]) /g, '$1'),
        ),
      );
    else if (this.section.startsWith('INEQ'))
      this.inequalities.push({ text: text.replace(ROW_NUMBER, ''), line: this.lineCount });
    // A misspelt keyword must not hide its rows in a section that is skipped.
    else if (
      this.section === 'COMMENT'
        ? /^\w+_SECTION$/i.test(text)
        : this.section === ''
          ? !text.startsWith('*')
          : /[^-+\d/ .]/.test(text)
    )
      this.fail(`${quote(text)} is not a keyword of PORTA`);
  }

  finish(): void {
    if (this.section !== 'END') this.fail('the file stops with no END line; is it cut short?');
    if (!this.representation) this.fail('the file has no CONV_SECTION, CONE_SECTION or INEQUALITIES_SECTION');
    if (this.representation === 'H') return this.emitInequalities();
    if (this.queue.rows.width === 0)
      this.beginGenerators(this.dimension ?? this.names?.length ?? this.fail('the file has no DIM line'));
    // Without a section of points, the origin is the one point.
    if (!this.hasPointSection || (this.pointCount === 0 && this.queue.rowCount > 0))
      this.queue.addWords(range(this.queue.rows.width).map((j) => (j === 0 ? '1' : '0')));
    this.queue.end();
  }

  private setDimension(word: string): void {
    if (this.dimension !== undefined || this.queue.rows.width > 0)
      this.fail('DIM must stand once, before the rows');
    if (!/^\d+$/.test(word) || Number(word) >= LIMITS.columns)
      this.fail(`DIM must be a whole number below ${LIMITS.columns}, not ${quote(word)}`);
    this.dimension = Number(word);
  }

  private enter(keyword: string): void {
    this.section = keyword;
    this.hasPointSection ||= keyword === 'CONV_SECTION';
    if (!keyword.endsWith('_SECTION')) return;
    const representation = keyword.startsWith('CON') ? 'V' : 'H';
    if (representation !== (this.representation ??= representation))
      this.fail('the file has both generators and inequalities');
  }

  private checkNames(dimension: number, line?: number): void {
    const { names } = this;
    if (names && (names.length !== dimension || new Set(names).size < dimension))
      this.fail(
        `INDEX must give ${counted(dimension, 'name')}, each once, and has ${quote(names.join(' '))}`,
        line,
      );
    if (dimension >= LIMITS.columns)
      this.fail(`there are more columns than the limit of ${LIMITS.columns}`, line);
  }

  private beginGenerators(dimension: number): void {
    this.checkNames(dimension);
    this.queue.begin({
      representation: 'V',
      width: dimension + 1,
      numberType: 'rational',
      isBare: true,
      names: this.names && { variables: this.names },
    });
  }

  private readGenerator(words: string[]): void {
    if (this.queue.rows.width === 0)
      this.beginGenerators(this.dimension ?? this.names?.length ?? words.length);
    const dimension = this.queue.rows.width - 1;
    if (words.length !== dimension) {
      for (const word of words) parseNumber(word, this.at());
      throw new DimensionError(
        `the row has ${counted(words.length, 'number')} but the dimension is ${dimension}`,
        this.at(),
      );
    }
    const isPoint = this.section === 'CONV_SECTION';
    this.pointCount += Number(isPoint);
    this.queue.addWords([isPoint ? '1' : '0', ...words]);
  }

  /** Without DIM, the largest number of a variable. */
  private largestIndex(): number {
    let largest = 0;
    for (const { text, line } of this.inequalities)
      for (const [, index] of text.matchAll(/x(\d+)/g))
        if ((largest = Math.max(largest, Number(index))) >= LIMITS.columns) this.checkNames(largest, line);
    return largest;
  }

  private emitInequalities(): void {
    const model = new Model();
    const dimension = this.dimension ?? this.names?.length ?? this.largestIndex();
    this.checkNames(dimension, 1);
    for (const name of variablesOf({ variables: this.names, width: dimension + 1 }))
      model.variable(name, this.at(1));
    for (const { text, line } of this.inequalities) {
      const [left, relation, right, ...more] = text.split(RELATION);
      if (right === undefined || right.trim() === '' || more.length > 0)
        this.fail(
          `${quote(text.trim())} is not an inequality: it needs one of <=, >= and =, and a number after it`,
          line,
        );
      const terms: Terms = new Map();
      const limit = ZERO.subtract(this.readSum(left, false, terms, model, line)).subtract(
        this.readSum(right, true, terms, model, line),
      );
      model.constraints.push({
        name: '',
        terms,
        lower: relation.includes('<') ? undefined : limit,
        upper: relation.includes('>') ? undefined : limit,
      });
    }
    const { base, partner } = this.queue.settings;
    // Numbered variables are coordinates, whatever the other polyhedron calls them.
    const space = this.names ? (base ?? partner) : { width: dimension + 1 };
    model.emit(this.queue, this.at(1), { space, namesVariables: this.names !== undefined, namesRows: false });
  }

  /** Adds one side's terms, and returns its constant. The right side is negated. */
  private readSum(text: string, isRight: boolean, terms: Terms, model: Model, line: number): Rational {
    let constant = ZERO;
    const sum = text.trim();
    for (let at = 0; at < sum.length; at = TERM.lastIndex) {
      TERM.lastIndex = at;
      const [, signs, number, name] = TERM.exec(sum) ?? [];
      if ((!number && !name) || (at > 0 && !signs))
        this.fail(`${quote(sum.slice(at))} is not a term such as -4/15x2`, line);
      const size = number ? parseNumber(number.replaceAll(' ', ''), this.at(line)) : ONE;
      const value = (signs.split('-').length % 2 === 0) !== isRight ? ZERO.subtract(size) : size;
      if (!name) constant = constant.add(value);
      else
        addTerm(
          terms,
          model.variables.get(name) ??
            this.fail(`${quote(name)} is not one of the ${counted(model.variables.size, 'variable')}`, line),
          value,
        );
    }
    return constant;
  }
}
