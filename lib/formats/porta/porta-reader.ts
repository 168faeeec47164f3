// PORTA's .poi and .ieq files, and PANDA's files.
import { unitVector } from '../../algebra/linear/vectors.js';
import { isAllNumeric, parseNumber } from '../../algebra/numbers/number-token.js';
import { Rational, overCommonDenominator } from '../../algebra/numbers/rational.js';
import { type Representation, appendIntegers } from '../../algebra/system.js';
import type { StatedMap } from '../../conversion/symmetry/subgroup.js';
import { DimensionError, type LineLocation, counted, quote } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { variablesOf } from '../matrix-writer.js';
import { negated, parseCoefficient, toRational } from '../models/coefficients.js';
import { type Constraint, Model, ZERO, emptyConstraint } from '../models/model.js';
import { TextReader } from '../readers.js';
import { splitWords } from '../words.js';
import { type ReducedRow, parseMap, unknownVariable, withImages } from './panda-maps.js';
import { type KeywordLine, type Section, keywordIn } from './porta-keywords.js';
import { forEachTerm } from './porta-terms.js';

const DIMENSION = /^DIM\s*=\s*(.*)$/i;
const ROW_NUMBER = /^\( *\d+ *\)/;
const RELATION = /(<=|=<|>=|=>|==|=)/;
const COMMENT = /#.*|(?:^| )(?:%|\/\/).*/;
/** A character that may start a comment, or anything but printable ASCII. */
const UNUSUAL = /[^ -"$&-~]|\/\//;

/** Without its comment, and with no blanks but spaces. */
function plainText(line: string): string {
  if (!UNUSUAL.test(line)) return line.trim();
  return splitWords(line)
    .join(' ')
    .replace(COMMENT, '')
    .replaceAll('\u2212', '-')
    .replaceAll('\u2264', '<=')
    .replaceAll('\u2265', '>=')
    .trim();
}

function numbersIn(text: string): string[] {
  return splitWords(text.replace(/ *\/ */g, '/').replace(/(?<=^| )([-+]) +/g, '$1'));
}

function looksLikeRow(text: string): boolean {
  return /^[^=]*[<>=]=?[-+\d/ .]+$/.test(text) || numbersIn(text.replace(ROW_NUMBER, '')).every(isAllNumeric);
}

export class PortaReader extends TextReader {
  private section?: Section;
  private keyword = '';
  /** The lines of the section so far, and the numbers in those that are no part of the polyhedron. */
  private linesInSection = 0;
  private figureCount = 0;
  private needsEnd = false;
  private dimension?: number;
  private names?: string[];
  private representation?: Representation;
  private pointSection?: LineLocation;
  private pointCount = 0;
  private hasBareRows = false;
  private readonly model = new Model();
  private readonly maps: { readonly text: string; readonly location: LineLocation }[] = [];
  private readonly reducedGenerators: ReducedRow[] = [];
  private readonly reducedConstraints = new Map<Constraint, LineLocation>();

  protected read(line: string): void {
    const text = plainText(line);
    if (text === '') return;
    const isComment = this.section?.holds === 'comment';
    const dimension = isComment && this.dimension !== undefined ? undefined : DIMENSION.exec(text)?.[1];
    if (dimension !== undefined) return this.setDimension(dimension);
    const found = keywordIn(text);
    if (!found || !this.isKeyword(found, text)) return this.readContent(text);
    this.enter(found);
    if (found.rest !== '') this.readContent(found.rest);
  }

  finish(): void {
    if (this.needsEnd) this.fail('the file stops with no END line; is it cut short?');
    if (!this.representation) this.fail('the file has no section of points, rays or inequalities');
    if (this.representation === 'H') this.emitInequalities();
    else this.emitGenerators();
  }

  /** Names and prose may spell a keyword too. */
  private isKeyword({ keyword, section, rest }: KeywordLine, text: string): boolean {
    const isCapital = keyword === keyword.toUpperCase();
    const holds = this.section?.holds;
    if (holds === 'comment') return isCapital && (rest === '' || section.holds === 'comment');
    if (holds === 'end') return rest === '' || (isCapital && section.holds === 'comment');
    if (holds === 'names' && this.linesInSection === 0) return isCapital && rest === '';
    return text.includes(':') || !this.names?.includes(keyword) || (isCapital && rest === '');
  }

  private setDimension(word: string): void {
    if (this.dimension !== undefined || this.queue.rows.width > 0)
      this.fail('DIM must stand once, before the rows');
    if (!/^\d+$/.test(word) || Number(word) >= LIMITS.columns)
      this.fail(`DIM must be a whole number below ${LIMITS.columns}, not ${quote(word)}`);
    this.dimension = Number(word);
  }

  private enter({ keyword, section }: KeywordLine): void {
    const { holds, needsEnd = false } = section;
    // A comment after the last END needs no other.
    const isTrailer = holds === 'comment' && this.representation !== undefined;
    this.needsEnd = holds !== 'end' && (this.needsEnd || (needsEnd && !isTrailer));
    this.section = section;
    this.keyword = keyword;
    this.linesInSection = 0;
    this.figureCount = 0;
    if (holds === 'points') this.pointSection ??= this.at();
    if (holds === 'names' && (this.names || this.queue.rows.width > 0))
      this.fail(`${keyword} must stand once, before the rows`);
    if (holds === 'bounds')
      this.queue.note(
        `${keyword} is for PORTA's search for integer points, and is no part of the polyhedron`,
      );
    const areGenerators = holds === 'points' || holds === 'rays';
    if (!areGenerators && holds !== 'inequalities' && holds !== 'equations') return;
    const representation = areGenerators ? 'V' : 'H';
    if (representation !== (this.representation ??= representation))
      this.fail('the file has both generators and inequalities');
  }

  private readContent(text: string): void {
    const holds = this.section?.holds;
    // A misspelt keyword must not hide its rows in a section that is skipped.
    if (text.includes('_') && /^\w+_SECTION(?![^\s:])[-+\d/ .:]*$/i.test(text)) this.failAsKeyword(text);
    if (holds === 'inequalities' || holds === 'equations') this.readConstraint(text.replace(ROW_NUMBER, ''));
    else if (holds === 'points' || holds === 'rays')
      this.readGenerator(numbersIn(text.replace(ROW_NUMBER, '')));
    else if (holds === 'names') (this.names ??= []).push(...splitWords(text));
    else if (holds === 'maps') this.maps.push({ text, location: this.at() });
    else if (holds === 'comment' || holds === 'end') return this.skipText(text);
    else if (holds) this.skipFigures(text);
    else if (!text.startsWith('*')) this.failAsKeyword(text);
    this.linesInSection++;
  }

  private failAsKeyword(text: string): never {
    this.fail(`${quote(text)} is not a keyword of PORTA or PANDA`);
  }

  /** Rows that a COMMENT or an END has cut off from their section get a warning. After other text, PORTA's table may follow an END. */
  private skipText(text: string): void {
    const isComment = this.section?.holds === 'comment';
    const isLost = (isComment && keywordIn(text)?.rest === '') || (this.representation && looksLikeRow(text));
    if (isLost && this.linesInSection === 0)
      this.queue.warn(
        `${quote(text)} stands after ${this.keyword}, so it is ignored, up to the next keyword`,
      );
    if (isLost || !isComment) this.linesInSection++;
  }

  private skipFigures(text: string): void {
    if (/[^-+\d/ .]/.test(text)) this.failAsKeyword(text);
    this.figureCount += numbersIn(text).length;
    if (this.linesInSection > 0 && this.figureCount > (this.dimension ?? 0))
      this.fail(`${this.keyword} has only one row; is a keyword missing above this one?`);
  }

  /** All the variables, for a dimension that a row or the end of the file has settled. */
  private variablesFor(dimension: number, line?: number): readonly string[] {
    const { names } = this;
    if (names && (names.length !== dimension || new Set(names).size < dimension))
      this.fail(
        `there must be ${counted(dimension, 'name')}, each once, and the file has ${quote(names.join(' '))}`,
        line,
      );
    if (dimension >= LIMITS.columns)
      this.fail(`there are more columns than the limit of ${LIMITS.columns}`, line);
    return variablesOf({ variables: names, width: dimension + 1 });
  }

  private checkLength(words: readonly string[], length: number, reason: string): void {
    if (words.length === length) return;
    for (const word of words) parseNumber(word, this.at());
    throw new DimensionError(`the row has ${counted(words.length, 'number')} but ${reason}`, this.at());
  }

  private beginGenerators(dimension: number): void {
    this.variablesFor(dimension);
    this.queue.begin({
      representation: 'V',
      width: dimension + 1,
      numberType: 'rational',
      isBare: true,
      names: this.names && { variables: this.names },
    });
  }

  private readGenerator(words: string[]): void {
    if (words.length > 0 && /^\p{L}/u.test(words[0]) && !isAllNumeric(words[0]))
      this.failAsKeyword(words.join(' '));
    if (this.queue.rows.width === 0)
      this.beginGenerators(this.dimension ?? this.names?.length ?? words.length);
    const dimension = this.queue.rows.width - 1;
    this.checkLength(words, dimension, `the dimension is ${dimension}`);
    const isPoint = this.section?.holds === 'points';
    const entries = [isPoint ? '1' : '0', ...words];
    this.pointCount += Number(isPoint);
    if (!this.section?.isReduced) return this.queue.addWords(entries);
    const row = overCommonDenominator(entries.map((word) => parseNumber(word, this.at()))).integers;
    this.reducedGenerators.push({ row, isEquation: false, location: this.at() });
  }

  private readConstraint(text: string): void {
    const constraint = emptyConstraint('');
    const parts = text.split(RELATION);
    const isEquation = this.section?.holds === 'equations';
    const numbers = parts.length === 1 ? numbersIn(text) : [];
    const isBare = numbers.length > 1 && numbers.every(isAllNumeric);
    if (!isBare && (parts.length !== 3 || parts[0].trim() === '' || parts[2].trim() === ''))
      this.fail(
        `${quote(text.trim())} is not an inequality: it needs one of <=, >= and =, and a number after it`,
      );
    const relation = isBare ? (isEquation ? '=' : '<=') : parts[1];
    if (isEquation && /[<>]/.test(relation)) this.fail(`an inequality stands under ${this.keyword}`);
    const limit = isBare
      ? this.readBareRow(constraint, numbers)
      : this.readSides(constraint, parts[0], parts[2]);
    if (!relation.includes('<')) constraint.lower = limit;
    if (!relation.includes('>')) constraint.upper = limit;
    if (this.section?.isReduced) this.reducedConstraints.set(constraint, this.at());
    else this.model.constraints.push(constraint);
  }

  private numberOf(name: string): number {
    return (this.model.variables.get(name) ?? this.model.variable(name, this.at())).number;
  }

  /** Moves all the terms to the left, and returns the constant on the right. */
  private readSides(constraint: Constraint, left: string, right: string): Rational {
    let limit = ZERO;
    for (const isRight of [false, true])
      forEachTerm(isRight ? right : left, this.file, this.lineCount, (value, name) => {
        if (name !== undefined)
          return this.model.terms.add(constraint, this.numberOf(name), isRight ? negated(value) : value);
        const moved = toRational(isRight ? value : negated(value));
        limit = limit === ZERO ? moved : limit.add(moved);
      });
    return limit;
  }

  /** As `readSides`, for the numbers a and c of a x + c. */
  private readBareRow(constraint: Constraint, words: readonly string[]): Rational {
    const dimension = (this.dimension ??= this.names?.length ?? words.length - 1);
    this.checkLength(words, dimension + 1, `needs ${dimension} coefficients and a constant`);
    if (!this.hasBareRows) {
      this.variablesFor(dimension);
      this.queue.note('rows of bare numbers are read as in PANDA: a1 ... ad c stands for a x + c <= 0');
    }
    this.hasBareRows = true;
    const values = words.map((word) => parseCoefficient(word, this.file, this.lineCount));
    for (let j = 0; j < dimension; j++)
      this.model.terms.add(constraint, this.numberOf(this.names?.[j] ?? `x${j + 1}`), values[j]);
    return toRational(negated(values[dimension]));
  }

  private parseMaps(variables: readonly string[], representation: Representation): StatedMap[] | undefined {
    if (this.maps.length > 0)
      return this.maps.map(({ text, location }) => parseMap(text, location, variables, representation));
    const [reduced] = [
      ...this.reducedGenerators.map(({ location }) => location),
      ...this.reducedConstraints.values(),
    ];
    if (reduced) this.queue.warn('the file has no Maps, so each reduced row stands only for itself', reduced);
    return undefined;
  }

  private emitGenerators(): void {
    const { queue, pointSection } = this;
    if (queue.rows.width === 0)
      this.beginGenerators(this.dimension ?? this.names?.length ?? this.fail('the file has no DIM line'));
    const { width } = queue.rows;
    const symmetries = this.parseMaps(this.variablesFor(width - 1), 'V');
    const rows = withImages(this.reducedGenerators, symmetries ?? []).map(({ row }) => row);
    const isEmpty = pointSection !== undefined && queue.rowCount + rows.length === 0;
    if (isEmpty)
      queue.warn(
        'a section without points is taken as the empty set; PORTA takes it as the origin',
        pointSection,
      );
    // Without points, the origin is the one point.
    else if (this.pointCount === 0) rows.push(unitVector(width, 0));
    for (const row of rows) {
      appendIntegers(queue.rows, 'V', row);
      queue.countRow();
    }
    queue.end({ symmetries });
  }

  /** Without DIM, the largest number of a variable. */
  private largestIndex(): number {
    let largest = 0;
    for (const { name, location } of this.model.variables.values()) {
      largest = Math.max(largest, Number(/^x(\d+)$/.exec(name)?.[1] ?? 0));
      if (largest >= LIMITS.columns) this.variablesFor(largest, location.line);
    }
    return largest;
  }

  private emitInequalities(): void {
    const variables = this.variablesFor(this.dimension ?? this.names?.length ?? this.largestIndex(), 1);
    const known = new Set(variables);
    for (const { name, location } of this.model.variables.values())
      if (!known.has(name)) throw unknownVariable(name, variables, location);
    const symmetries = this.parseMaps(variables, 'H');
    if (this.reducedConstraints.size > 0) this.addImages(variables, symmetries ?? []);
    this.model.emit(this.queue, this.at(1), { variables, areNamed: this.names !== undefined, symmetries });
  }

  private addImages(variables: readonly string[], maps: readonly StatedMap[]): void {
    const { terms, constraints } = this.model;
    const numbers = variables.map((name) => this.numberOf(name));
    const reduced = [...this.reducedConstraints].map(([constraint, location]): ReducedRow => {
      const { lower, upper } = constraint;
      const sum = terms.collect(constraint);
      const { integers } = overCommonDenominator([
        ZERO.subtract(upper ?? lower ?? ZERO),
        ...numbers.map((number) => sum.get(number) ?? ZERO),
      ]);
      const row = upper ? integers.map((entry) => -entry) : integers;
      return { row, isEquation: lower === upper, location };
    });
    for (const { row, isEquation } of withImages(reduced, maps)) {
      const limit = new Rational(row[0]);
      const image = emptyConstraint('', isEquation ? limit : undefined, limit);
      numbers.forEach(
        (number, j) => row[j + 1] !== 0n && terms.add(image, number, new Rational(-row[j + 1])),
      );
      constraints.push(image);
    }
  }
}
