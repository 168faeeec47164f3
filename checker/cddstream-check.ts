#!/usr/bin/env node
// cddstream-check decides whether a proof holds. It imports nothing, and it searches for nothing.
// docs/proofs.md describes the format, and says why each of the conditions below is enough.

export class ProofError extends Error {}

function fail(reason: string): never {
  throw new ProofError(reason);
}

function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

// ---- Numbers

function wordsOf(field = ''): string[] {
  const text = field.trim();
  return text === '' ? [] : text.split(' ');
}

function digitsOf(word: string): string {
  return /^-?\d+$/.test(word) ? word : fail(`"${word}" is not an integer`);
}

function integerOf(word: string): bigint {
  return word.length < 16 ? BigInt(Number(digitsOf(word))) : BigInt(digitsOf(word));
}

/** Numbers below the limit. Most of a long proof is these, so it reads them digit by digit. */
function indicesOf(text = '', limit = 2 ** 31, separator = ' '): number[] {
  const indices: number[] = [];
  for (let at = 0, index = -1; at <= text.length && text !== ''; at++) {
    const digit = at < text.length ? text.charCodeAt(at) - 48 : -1;
    if (digit >= 0 && digit <= 9) index = index < 0 ? digit : 10 * index + digit;
    else if (index >= 0 && index < limit && (at === text.length || text[at] === separator))
      index = (indices.push(index), -1);
    else fail(`"${text.slice(0, 40)}" must be numbers below ${limit}`);
  }
  return indices;
}

function indexOf(text?: string, limit?: number): number {
  const indices = indicesOf(text, limit);
  return indices.length === 1 ? indices[0] : fail('one number is needed');
}

function ascending(field: string | undefined, limit: number): number[] {
  const members = indicesOf(field, limit);
  for (let at = 1; at < members.length; at++) if (members[at - 1] >= members[at]) fail('a set must ascend');
  return members;
}

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

function lcm(a: bigint, b: bigint): bigint {
  return a === b || b === 1n ? a : a === 1n ? b : (a / gcd(a, b)) * b;
}

/** Some entries of a vector, over one positive denominator. */
interface Fractions {
  readonly columns: readonly number[];
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

/** Either all the entries, or some as COLUMN:VALUE; and perhaps " / " and a divisor of them all. */
function fractionsOf(field = '', width: number): Fractions {
  const words = wordsOf(field);
  const common = words[words.length - 2] === '/' ? integerOf(words.splice(-2)[1]) : 1n;
  if (words.length !== width && words.some((word) => !word.includes(':'))) fail(`${width} numbers are needed`);
  const columns: number[] = [];
  const divisors: bigint[] = [];
  const numerators = words.map((word, at) => {
    const colon = word.indexOf(':');
    const slash = word.indexOf('/');
    columns.push(colon < 0 ? at : indexOf(word.slice(0, colon), width));
    divisors.push(slash < 0 ? 1n : integerOf(word.slice(slash + 1)));
    if (at > 0 && columns[at - 1] >= columns[at]) fail('the numbers before the colons must ascend');
    return integerOf(word.slice(colon + 1, slash < 0 ? undefined : slash));
  });
  if (common <= 0n || divisors.some((own) => own <= 0n)) fail('a denominator must be positive');
  const least = divisors.reduce(lcm, 1n);
  divisors.forEach((own, at) => own !== least && (numerators[at] *= least / own));
  return { columns, numerators, denominator: least * common };
}

function wholeFractions(numerators: readonly bigint[], denominator = 1n): Fractions {
  return { columns: numerators.map((_, column) => column), numerators, denominator };
}

function negated(row: Fractions): Fractions {
  return { ...row, numerators: row.numerators.map((entry) => -entry) };
}

/** Integers that matter only up to a positive factor: a point is (1, x) times its denominator. */
export class Vector {
  readonly doubles: number[];
  private readonly words: string[];
  private exact?: bigint[];

  constructor(field: string | undefined, width: number) {
    this.words = wordsOf(field);
    if (this.words.length !== width) fail(`${width} integers are needed`);
    this.doubles = this.words.map((word) => Number(digitsOf(word)));
  }

  get integers(): bigint[] {
    return (this.exact ??= this.words.map(integerOf));
  }
}

/** The product, times the row's denominator. */
function product({ columns, numerators }: Fractions, { integers }: Vector): bigint {
  let sum = 0n;
  for (let at = 0; at < columns.length; at++) sum += numerators[at] * integers[columns[at]];
  return sum;
}

/**
 * A term in doubles has 5 roundings of at most 2^-53, and each addition one more. So twice that, times the sum of the
 * terms' sizes, bounds the error. Nothing underflows, and an overflow fails every comparison.
 */
function isClearlyPositive(sum: number, size: number, terms: number): boolean {
  return sum > size * (terms + 5) * 2 ** -52;
}

interface Row extends Fractions {
  readonly doubles: readonly number[];
  readonly isWhole: boolean;
  /** All its entries times the denominator, modulo each prime that has been needed. */
  readonly residues: number[][];
}

function toRow({ columns, numerators, denominator }: Fractions): Row {
  const divisor = denominator < 1e150 ? Number(denominator) : NaN;
  const doubles = numerators.map((entry) => Number(entry) / divisor);
  return { columns, numerators, denominator, doubles, isWhole: denominator === 1n, residues: [] };
}

function withZeros({ columns }: Row, width: number, valueAt: (at: number) => number): number[] {
  const entries = new Array<number>(width).fill(0);
  columns.forEach((column, at) => (entries[column] = valueAt(at)));
  return entries;
}

function signAt(row: Row, vector: Vector): number {
  let sum = 0;
  let size = 0;
  for (let at = 0; at < row.columns.length; at++) {
    const term = row.doubles[at] * vector.doubles[row.columns[at]];
    sum += term;
    size += Math.abs(term);
  }
  const isSure = (row.isWhole && size < 2 ** 53) || isClearlyPositive(Math.abs(sum), size, row.columns.length);
  return Math.sign(isSure ? sum : Number(product(row, vector)));
}

/** Primes below 2^25, so that doubles hold a b - c d for residues. */
const PRIMES = [39, 49, 61, 85, 91, 115, 141, 159, 165, 183].map((gap) => 2 ** 25 - gap);

/** The rank modulo a prime is never above the true rank, so an unlucky prime can only refuse. */
function hasRank(rows: readonly Row[], width: number, needed: number): boolean {
  return PRIMES.some((prime, place) => {
    const pivots: { entries: number[]; column: number }[] = [];
    for (let at = 0; at < rows.length && pivots.length < needed; at++) {
      const { residues, numerators } = rows[at];
      residues[place] ??= withZeros(rows[at], width, (k) => Number(numerators[k] % BigInt(prime)));
      const rest = [...residues[place]];
      for (const { entries, column } of pivots) {
        for (let j = 0, factor = rest[column]; factor !== 0 && j < width; j++) {
          const entry = rest[j] * entries[column] - factor * entries[j];
          rest[j] = entry - Math.floor(entry / prime + 0.5) * prime;
        }
      }
      const column = rest.findIndex((entry) => entry !== 0);
      if (column >= 0) pivots.push({ entries: rest, column });
    }
    return pivots.length >= needed;
  });
}

// ---- The input

/** Bounds on the entries of some rows, by which a vector can be seen to be positive on them all. */
class Box {
  private readonly low: number[];
  private readonly high: number[];
  private readonly halves?: Box[];

  constructor(
    private readonly rows: number[],
    entries: readonly number[][],
    turn = 0,
  ) {
    const bound = (pick: (a: number, b: number) => number): number[] =>
      entries[rows[0]].map((first, j) => rows.reduce((best, row) => pick(best, entries[row][j]), first));
    const low = (this.low = bound(Math.min));
    const high = (this.high = bound(Math.max));
    const spread = low.flatMap((least, j) => (least < high[j] ? j : []));
    if (rows.length <= 16 || spread.length === 0) return;
    const column = spread[turn % spread.length];
    rows.sort((first, second) => entries[first][column] - entries[second][column]);
    const halves = [rows.slice(0, rows.length >> 1), rows.slice(rows.length >> 1)];
    this.halves = halves.map((half) => new Box(half, entries, turn + 1));
  }

  /** Visits each row on which the vector may fail to be positive. */
  search(vector: readonly number[], visit: (row: number) => void): void {
    let least = 0;
    let size = 0;
    for (let j = 0; j < vector.length; j++) {
      least += vector[j] * (vector[j] > 0 ? this.low[j] : this.high[j]);
      size += Math.abs(vector[j]) * Math.max(-this.low[j], this.high[j]);
    }
    if (isClearlyPositive(least, size, vector.length)) return;
    if (this.halves) for (const half of this.halves) half.search(vector, visit);
    else for (const row of this.rows) visit(row);
  }
}

type Usable = (row: number) => boolean;
const ANY_ROW: Usable = () => true;

/** Row 0 is the unwritten row 1 0 ... 0 for inequalities and for rays without a point, and otherwise zero. */
export class Input {
  readonly rows: Row[] = [toRow(wholeFractions([]))];
  /** The equations or lines. */
  readonly linear = new Set<number>();
  private box?: Box;

  constructor(
    readonly isInequalities: boolean,
    readonly width: number,
  ) {}

  rowOf(field: string | undefined): Fractions {
    const row = fractionsOf(field, this.width);
    const isNegative = row.columns[0] === 0 && row.numerators[0] < 0n;
    return this.isInequalities || !isNegative ? row : fail('a generator must not start with a negative number');
  }

  add(field: string | undefined, isLinear: boolean): void {
    const count = this.rows.push(toRow(this.rowOf(field)));
    if (isLinear) this.linear.add(count - 1);
  }

  close(): void {
    const { rows, width } = this;
    const hasPoint = rows.some(({ columns, numerators }) => columns[0] === 0 && numerators[0] > 0n);
    if (this.isInequalities || (rows.length > 1 && !hasPoint)) rows[0] = toRow(wholeFractions([1n]));
    const entries = width <= 8 && rows.map((row) => withZeros(row, width, (at) => row.doubles[at]));
    if (entries && rows.length > 64) this.box = new Box([...rows.keys()], entries);
  }

  describe(): string {
    const [one, many] = this.isInequalities ? ['inequality', 'inequalities'] : ['generator', 'generators'];
    return `the polyhedron of ${counted(this.rows.length - 1, one, many)} in dimension ${this.width - 1}`;
  }

  /** The vector is zero on the usable linear rows, and at least zero on the others. Returns the rows where it is zero. */
  satisfies(vector: Vector, name: string, isUsable = ANY_ROW): number[] {
    const violates = (row: number): never =>
      fail(`${name} violates ${row > 0 ? `row ${row} of the input` : 'the unwritten row 1 0 ... 0'}`);
    const zeros: number[] = [];
    const visit = (row: number): void => {
      const sign = signAt(this.rows[row], vector);
      if (sign === 0) zeros.push(row);
      else if (sign < 0 && isUsable(row)) violates(row);
    };
    if (this.box) this.box.search(vector.doubles, visit);
    else for (let row = 0; row < this.rows.length; row++) visit(row);
    for (const row of this.linear) if (isUsable(row) && signAt(this.rows[row], vector) !== 0) violates(row);
    return this.box ? zeros.sort((a, b) => a - b) : zeros;
  }

  /** A point of the usable inequalities, or an inequality that holds for the usable generators. */
  witness(field: string | undefined, isUsable = ANY_ROW): Vector {
    const vector = new Vector(field, this.width);
    if (this.isInequalities && !(vector.doubles[0] > 0)) fail('a point must start with a positive number');
    this.satisfies(vector, 'the witness', isUsable);
    return vector;
  }

  /** The target is the sum of usable rows times their multipliers, and of a multiple of row 0. */
  addsUpTo(target: Fractions, field: string | undefined, isUsable = ANY_ROW): boolean {
    const { columns: cited, numerators: weights, denominator } = fractionsOf(field, this.rows.length);
    const common = cited.reduce((all, row) => lcm(all, this.rows[row].denominator), target.denominator);
    const rest = new Array<bigint>(this.width).fill(0n);
    const add = (row: Fractions, weight: bigint): void => {
      const factor = common === row.denominator ? weight : weight * (common / row.denominator);
      row.columns.forEach((column, at) => (rest[column] += factor * row.numerators[at]));
    };
    add(target, denominator);
    cited.forEach((row, at) => {
      if (!isUsable(row)) fail(`row ${row} may not be cited here`);
      if (weights[at] < 0n && !this.linear.has(row)) fail(`the multiplier of row ${row} is negative`);
      add(this.rows[row], -weights[at]);
    });
    const takesRowZero = isUsable(0) && this.rows[0].columns.length > 0;
    return rest.every((entry, j) => entry === 0n || (j === 0 && entry > 0n && takesRowZero));
  }

  /** The inequalities add up to -1 >= 0. */
  contradicts(field: string | undefined, isUsable = ANY_ROW): boolean {
    return this.isInequalities && this.addsUpTo(wholeFractions([-1n]), field, isUsable);
  }
}

// ---- Verdicts and linear programs

/** What is being proven. It takes steps, and in the end says what they have shown. */
interface Claim {
  /** The verdicts or rows of a result so far. */
  readonly count: number;
  step(keyword: string, fields: readonly string[]): void;
  conclude(): string;
}

function unknownStep(keyword: string): never {
  fail(`"${keyword}" is not a step that can stand here`);
}

/** A verdict on each row of the input, beside those that are kept; or on outside rows, beside all. */
export class Verdicts implements Claim {
  count = 0;
  private essentialCount = 0;

  constructor(
    private readonly input: Input,
    private readonly kept?: ReadonlySet<number>,
    private readonly first = 1,
    private readonly stride = 1,
  ) {}

  get nextRow(): number {
    return this.first + this.stride * this.count;
  }

  step(keyword: string, [head, ...fields]: readonly string[]): void {
    const { input, kept } = this;
    if (keyword !== 'essential' && keyword !== 'redundant') unknownStep(keyword);
    const own = this.nextRow;
    const isLinear = kept ? input.linear.has(own) : head === `${own} linear`;
    if (!(isLinear && !kept) && head !== `${own}`) fail(`the verdict on row ${own} must stand here`);
    if (kept && (own >= input.rows.length || kept.has(own) !== (keyword === 'essential')))
      fail('the essential rows must be those that are kept');
    const row = kept ? input.rows[own] : input.rowOf(fields.shift());
    const isUsable: Usable = kept ? (other) => other === 0 || (other !== own && kept.has(other)) : ANY_ROW;
    if (keyword === 'essential') this.witnessViolates(row, isLinear, input.witness(fields[0], isUsable));
    else this.follows(row, fields[0], isUsable);
    if (keyword === 'redundant' && isLinear) this.follows(negated(row), fields[1], isUsable);
    this.count++;
    this.essentialCount += Number(keyword === 'essential');
  }

  private witnessViolates(row: Fractions, isLinear: boolean, witness: Vector): void {
    const value = product(row, witness);
    if (isLinear ? value === 0n : value >= 0n) fail('the witness does not violate the row');
  }

  private follows(row: Fractions, multipliers: string | undefined, isUsable: Usable): void {
    if (!this.input.addsUpTo(row, multipliers, isUsable) && !this.input.contradicts(multipliers, isUsable))
      fail('the multipliers do not add up to the row');
  }

  conclude(): string {
    const { input, count, essentialCount, first, stride } = this;
    if (this.kept && count !== input.rows.length - 1) fail(`row ${count + 1} has no verdict`);
    if (this.kept)
      return `${counted(essentialCount, 'essential row')} suffice for ${input.describe()}, and none can be spared`;
    const part = first === 1 && stride === 1 ? '' : ` (numbered ${first}, ${first + stride} and so on)`;
    return `of ${counted(count, 'external row')}${part}, ${essentialCount} would change ${input.describe()}, and ${count - essentialCount} would not`;
  }
}

function isEmpty(input: Input, [multipliers]: readonly string[]): string {
  if (input.isInequalities ? !input.contradicts(multipliers) : input.rows.length > 1)
    fail('the multipliers do not add up to -1 >= 0');
  return `${input.describe()} is empty`;
}

/** The point has the value, and the rows imply that no point has a better one. */
function isOptimal(input: Input, sense: bigint, [cost, point, multipliers]: readonly string[]): string {
  const objective = input.rowOf(cost);
  const best = input.witness(point);
  const value = product(objective, best);
  const denominator = objective.denominator * best.integers[0];
  const bound = new Array<bigint>(input.width).fill(0n).with(0, sense * value);
  objective.columns.forEach((j, at) => (bound[j] -= sense * objective.numerators[at] * best.integers[0]));
  if (!input.addsUpTo(wholeFractions(bound, denominator), multipliers)) fail('the multipliers give no such bound');
  const common = gcd(value, denominator);
  const fraction = `${value / common}${common === denominator ? '' : `/${denominator / common}`}`;
  return `the ${sense > 0n ? 'maximum' : 'minimum'} of the objective on ${input.describe()} is ${fraction}`;
}

function isUnbounded(input: Input, sense: bigint, [cost, point, ray]: readonly string[]): string {
  const direction = new Vector(ray, input.width);
  input.witness(point);
  input.satisfies(direction, 'the direction');
  if (direction.doubles[0] !== 0) fail('a direction must start with 0');
  if (sense * product(input.rowOf(cost), direction) <= 0n) fail('the direction does not improve the objective');
  return `the objective has no ${sense > 0n ? 'maximum' : 'minimum'} on ${input.describe()}, which is not empty`;
}

// ---- Lemmas: lists of sets that can only be all the facets of a cone

/** Ascending. */
type PointSet = readonly number[];
type Permutation = readonly number[];

/** Equal only for equal sets: the two commas are no ascending characters. */
export function keyOf(set: PointSet): string {
  const isSmall = set.length < 2 ** 12 && !(set[set.length - 1] >= 2 ** 16);
  return isSmall ? String.fromCharCode.apply(undefined, set as number[]) : `,,${set.join()}`;
}

let marks = new Uint8Array(0);

function imageOf(set: PointSet, permutation: Permutation): number[] {
  if (marks.length < permutation.length) marks = new Uint8Array(permutation.length);
  const image = [...set];
  for (let at = 0; at < set.length; at++) marks[permutation[set[at]]] = 1;
  for (let point = 0, at = 0; at < set.length; at += marks[point], marks[point++] = 0) image[at] = point;
  return image;
}

/** Adds the sets, and all their images under the group, by their keys. */
export function addOrbits(
  known: Map<string, PointSet>,
  sets: readonly PointSet[],
  generators: readonly Permutation[],
): Map<string, PointSet> {
  const isNew = (set: PointSet): boolean => known.size < known.set(keyOf(set), set).size;
  for (let waiting = sets.filter(isNew), set; (set = waiting.pop());) {
    for (const generator of generators) {
      const image = imageOf(set, generator);
      if (isNew(image)) waiting.push(image);
    }
  }
  return known;
}

function permutationOf(field: string | undefined, size: number): Permutation {
  const images = indicesOf(field, size);
  return images.length === size && new Set(images).size === size ? images : fail('this is no permutation');
}

/** The points of the first set that the second lacks. It leaps through a long second set. */
export function difference(first: PointSet, second: PointSet): number[] {
  const lacking: number[] = [];
  const leap = second.length >> 7;
  for (let at = 0, other = 0; at < first.length; at++) {
    while (leap > 0 && other + leap < second.length && second[other + leap] < first[at]) other += leap;
    while (other < second.length && second[other] < first[at]) other++;
    if (other === second.length || second[other] !== first[at]) lacking.push(first[at]);
  }
  return lacking;
}

/**
 * It says: take any `size` vectors of a rank of at most `rank`, on which the sets and their images under the generators
 * are faces. Then the rank is `rank`, and each facet is one of those.
 */
class Lemma {
  readonly sets: PointSet[] = [];
  readonly skipped: PointSet[] = [];
  private readonly generators: Permutation[] = [];
  private readonly elements: Permutation[] = [];
  private apex?: PointSet;
  private done = 0;
  private gaps?: string[];

  constructor(
    readonly size: number,
    readonly rank: number,
  ) {}

  /** Returns whether the step has completed the lemma. */
  step(keyword: string, fields: readonly string[], proven: readonly Lemma[]): boolean {
    if (keyword === 'visit' || keyword === 'skip') {
      const set = this.sets[this.done] ?? fail('no set is left to visit');
      if (keyword === 'visit') this.closesEveryRidge(set, fields, proven);
      else this.skipped.push(set);
      if (this.done + 1 === this.sets.length) this.skippedSetsDisconnectNothing();
      return ++this.done === this.sets.length;
    }
    if (keyword === 'element') this.elements.push(this.elementOf(fields[0]));
    else if (this.done > 0) unknownStep(keyword);
    else if (keyword === 'set') this.sets.push(ascending(fields[0], this.size));
    else if (keyword === 'apex') this.apex = ascending(fields[0], this.size);
    else if (keyword !== 'generator') unknownStep(keyword);
    else this.elements.push(this.generators[this.generators.push(permutationOf(fields[0], this.size)) - 1]);
    return false;
  }

  /** They meet in one face, which some other facet avoids; or they are too few, by Balinski's theorem. */
  private skippedSetsDisconnectNothing(): void {
    const { apex, sets, skipped, generators } = this;
    const holds = (set: PointSet): boolean => difference(apex ?? [], set).length === 0;
    const count = addOrbits(new Map(), apex ? [apex] : skipped, generators).size;
    if (apex && (count > 1 || !skipped.every(holds) || sets.every(holds))) fail('the apex does not excuse the skips');
    if (skipped.length === sets.length || (!apex && count > Math.max(0, this.rank - 2))) fail('too much is skipped');
  }

  /** A product such as 3*0*1, whose first factor acts first. */
  private elementOf(word: string): Permutation {
    const factors = indicesOf(word || '?', this.elements.length, '*').map((factor) => this.elements[factor]);
    return factors.reduce((first, second) => first.map((point) => second[point]));
  }

  /** Each is a set's number, and perhaps a product that acts on it. */
  private neighboursOf(field: string): PointSet[] {
    if (!field.includes('*')) return indicesOf(field, this.sets.length).map((number) => this.sets[number]);
    return wordsOf(field).map((word) => {
      const [number, ...factors] = word.split('*');
      const set = this.sets[indexOf(number, this.sets.length)];
      return factors.length === 0 ? set : imageOf(set, this.elementOf(factors.join('*')));
    });
  }

  /** The facet is a pyramid over a base that a lemma knows. A ridge is known by its gap: the points that it lacks. */
  private closesEveryRidge(facet: PointSet, fields: readonly string[], proven: readonly Lemma[]): void {
    const tips: number[] = [];
    const gaps: PointSet[] = [];
    for (const neighbour of this.neighboursOf(fields[0])) {
      const gap = difference(facet, neighbour);
      if (gap.length === 0 || facet.length - gap.length === neighbour.length)
        fail('a neighbour and the facet must each have a point that the other lacks');
      if (gap.length > 1) gaps.push(gap);
      else if (!tips.includes(gap[0])) tips.push(gap[0]);
    }
    const [cited = 0, ...base] = indicesOf(fields[1]);
    const lemma = proven[cited] ?? fail(`lemma ${cited} has not been proven`);
    const fits = lemma.size === base.length && base.length + tips.length === facet.length && facet.length < this.size;
    if (!fits || lemma.rank + tips.length !== this.rank - 1)
      fail('a ridge is open: the tips and the base are not the facet');
    if (base.length === 0) return;
    const places = new Map(base.map((point, place) => [point, place]));
    const placeOf = (point: number): number => places.get(point) ?? fail(`point ${point} is not in the base`);
    facet.forEach((point) => tips.includes(point) || placeOf(point));
    const closed = gaps.map((gap) => gap.map(placeOf).sort((a, b) => a - b));
    const stabilizers = wordsOf(fields[2]).map((word) => {
      const element = this.elementOf(word);
      if (!tips.every((tip) => tips.includes(element[tip]))) fail(`${word} does not keep the tips`);
      return base.map((point) => placeOf(element[point]));
    });
    if (!lemma.isAmong(closed, stabilizers, true)) fail('a ridge is open: no neighbour stands on it');
  }

  /**
   * Whether all its sets, or else their gaps, are images of the given ones. If its own group is the given one, one of each
   * orbit is enough. Many visits ask a small lemma about its gaps, so it keeps those.
   */
  isAmong(given: readonly PointSet[], generators: readonly Permutation[], areGaps = false): boolean {
    const isSameGroup = generators.length > 0 && generators.join(';') === this.generators.join(';');
    const own = (): PointSet[] =>
      areGaps ? this.sets.map((set) => difference([...Array(this.size).keys()], set)) : this.sets;
    const isKept = areGaps && !isSameGroup;
    const keys = (isKept && this.gaps) || [...addOrbits(new Map(), own(), isSameGroup ? [] : this.generators).keys()];
    if (isKept && keys.length < 50_000) this.gaps = keys;
    const known = addOrbits(new Map(), given, isSameGroup ? [] : generators);
    return keys.every((key) => known.has(key));
  }
}

// ---- Conversions

/** The result has the extreme rays and the lines of the cone of all vectors that satisfy the input. */
export class Conversion implements Claim {
  count = 0;
  /** For each ray of the result, the rows of the input on which it is zero. */
  readonly zeros: PointSet[] = [];
  private readonly numbers: number[] = [];
  private readonly lines: Row[] = [];
  private vertexCount = 0;
  private readonly lemmas = [new Lemma(0, 0)];
  private readonly open: Lemma[] = [];
  private points?: Map<number, number>;
  private readonly implied = new Set<number>();
  private coordinates?: bigint[][];
  private readonly symmetries: Permutation[] = [];
  private isComplete = false;
  private isKnownFacet: boolean[] = [];

  constructor(
    private readonly input: Input,
    private readonly kind: 'conversion' | 'orbits' | 'rows',
  ) {}

  step(keyword: string, fields: readonly string[]): void {
    const { input, open } = this;
    const [first, ...rest] = fields;
    if (keyword === 'lemma') open.push(new Lemma(indexOf(first), indexOf(rest[0])));
    else if (open.length > 0) {
      if (open[open.length - 1].step(keyword, fields, this.lemmas)) this.lemmas.push(...open.splice(-1));
    } else if (this.isComplete) unknownStep(keyword);
    else if (keyword === 'result') this.isValidRay(new Vector(first, input.width));
    else if (keyword === 'line') this.isValidLine(new Vector(first, input.width));
    else if (keyword === 'hidden' && !this.points) this.isHiddenLinearity(indexOf(first, input.rows.length), rest[0]);
    else if (keyword === 'points' && !this.points)
      this.points = new Map(ascending(first, input.rows.length).map((row, place) => [row, place]));
    else if (keyword === 'implied') this.followsFromPoints(indexOf(first, input.rows.length), rest[0]);
    else if (keyword === 'axes' && !this.coordinates) this.coordinates = this.coordinatesOn(fields);
    else if (keyword === 'symmetry') this.isSymmetry(first, rest);
    else if (keyword !== 'complete') unknownStep(keyword);
    else this.hasEveryRay(this.lemmas[indexOf(first, this.lemmas.length)], rest[0] === 'dual');
  }

  private isValidRay(ray: Vector): void {
    const zeros = this.input.satisfies(ray, `row ${this.count + 1}`);
    if (zeros.length === this.input.rows.length) fail(`row ${this.count + 1} is not extreme`);
    this.zeros.push(zeros);
    this.numbers.push(++this.count);
    this.vertexCount += Number(ray.doubles[0] > 0);
  }

  private isValidLine(line: Vector): void {
    const other = this.input.rows.findIndex((row) => signAt(row, line) !== 0);
    if (other >= 0) fail(`row ${this.count + 1} violates row ${other} of the input`);
    this.lines.push(toRow(wholeFractions(line.integers)));
    this.count++;
  }

  private raysAreExtremeAndDiffer(): void {
    const { rows, width } = this.input;
    const seen = new Map<string, number>();
    this.zeros.forEach((zeros, at) => {
      const key = keyOf(zeros);
      const tight = this.isKnownFacet[at] ? undefined : zeros.map((row) => rows[row]);
      if (tight && !hasRank(tight, width, width - this.lines.length - 1))
        fail(`row ${this.numbers[at]} is not extreme`);
      if (seen.has(key)) fail(`row ${this.numbers[at]} repeats row ${seen.get(key)}`);
      seen.set(key, this.numbers[at]);
    });
  }

  private isHiddenLinearity(row: number, multipliers?: string): void {
    const { input } = this;
    if (!input.addsUpTo(negated(input.rows[row]), multipliers)) fail(`the negative of row ${row} does not follow`);
    input.linear.add(row);
  }

  private followsFromPoints(row: number, multipliers?: string): void {
    const isUsable: Usable = (other) => this.points?.has(other) === true || this.input.linear.has(other);
    if (!this.input.addsUpTo(this.input.rows[row], multipliers, isUsable)) fail(`row ${row} does not follow`);
    this.implied.add(row);
  }

  /** The values of each point on some vectors that are zero on the linear rows. */
  private coordinatesOn(fields: readonly string[]): bigint[][] {
    const { rows, linear, width } = this.input;
    const axes = fields.map((field) => new Vector(field, width));
    if ([...linear].some((row) => axes.some((axis) => signAt(rows[row], axis) !== 0)))
      fail('an axis must be zero on the linear rows');
    const points = [...(this.points ?? fail('the points must come first')).keys()];
    return points.map((row) => axes.map((axis) => product(rows[row], axis)));
  }

  /** On other axes, the image of each point has the coordinates of that point, times a positive number. */
  private isSymmetry(images: string, axes: readonly string[]): void {
    const before = this.coordinates ?? fail('the axes must come first');
    const after = this.coordinatesOn(axes);
    const permutation = permutationOf(images, before.length);
    before.forEach((own, point) => {
      const image = after[permutation[point]];
      const at = own.findIndex((entry) => entry !== 0n);
      const isMultiple = image.length === own.length && at >= 0 && own[at] * image[at] > 0n;
      if (!isMultiple || own.some((entry, j) => entry * image[at] !== image[j] * own[at]))
        fail(`this is no symmetry: it does not take point ${point} to point ${permutation[point]}`);
    });
    this.symmetries.push(permutation);
  }

  private symmetriesKeepTheCone(rank: number): void {
    const { input, points, implied, coordinates = [] } = this;
    const rows = coordinates.map((own) => toRow(wholeFractions(own)));
    if (!hasRank(rows, coordinates[0]?.length ?? 0, rank)) fail('the axes do not span the space');
    const isLeft = ({ columns }: Row, row: number): boolean =>
      columns.length > 0 && !points?.has(row) && !input.linear.has(row) && !implied.has(row);
    if (input.rows.some(isLeft)) fail(`row ${input.rows.findIndex(isLeft)} is no point, and is not shown to follow`);
  }

  /** The lemma is about the points and the result's faces; or, in the dual, about the result and the input's faces. */
  private hasEveryRay(lemma: Lemma, isDual: boolean): void {
    const { input, zeros, points = new Map<number, number>(), symmetries } = this;
    const linear = [...input.linear].map((row) => input.rows[row]);
    if (!hasRank(linear, input.width, input.width - this.lines.length - lemma.rank))
      fail('the lines, the linear rows and the lemma do not make up the dimension');
    if (symmetries.length > 0 && (isDual || this.kind !== 'orbits')) fail('only orbits have symmetries');
    if (symmetries.length > 0) this.symmetriesKeepTheCone(lemma.rank);
    const faces = isDual
      ? input.rows.map((): number[] => [])
      : zeros.map((rows) => rows.map((row) => points.get(row) ?? -1).filter((point) => point >= 0));
    if (isDual) zeros.forEach((rows, ray) => rows.forEach((row) => faces[row].push(ray)));
    if (lemma.size !== (isDual ? zeros.length : points.size) || !lemma.isAmong(faces, symmetries))
      fail('a row is missing: the lemma has a face that the result lacks');
    const visited = new Set(isDual ? [] : lemma.sets.map(keyOf));
    for (const set of lemma.skipped) visited.delete(keyOf(set));
    this.isKnownFacet = faces.map((face) => visited.has(keyOf(face)));
    this.isComplete = true;
  }

  conclude(): string {
    const { input, zeros, lines, vertexCount, kind } = this;
    if (!hasRank(lines, input.width, lines.length)) fail('the lines depend on each other');
    this.raysAreExtremeAndDiffer();
    const mayBeEmpty = input.isInequalities && vertexCount === 0;
    if (kind !== 'rows' && mayBeEmpty) fail('a row is missing: inequalities without a vertex are empty');
    if (kind !== 'rows' && !this.isComplete) fail('nothing shows that no row is missing');
    const rows = input.isInequalities
      ? `${counted(vertexCount, 'vertex', 'vertices')}, ${counted(zeros.length - vertexCount, 'ray')} and ${counted(lines.length, 'line')}`
      : `${counted(zeros.length, 'facet')} and ${counted(lines.length, 'equation')}`;
    const others = {
      conversion: 'and no others',
      orbits: `and each other one is the image of one of these under the group of ${this.symmetries.length} projective symmetries`,
      rows: `and may have others${mayBeEmpty ? '; or it is empty' : ''}`,
    };
    return `${input.describe()} has the ${rows} listed, ${others[kind]}`;
  }
}

// ---- A whole proof

export const FIRST_LINE = 'cddstream-proof 1';

/** Takes a proof line by line. A line that it refuses changes nothing. */
export class Checker {
  input?: Input;
  claim?: Claim;
  /** What has been proven, once the last line is read. */
  proven?: string;
  private hasBegun = false;

  read(line: string): void {
    const comment = line.indexOf('#');
    const text = (comment < 0 ? line : line.slice(0, comment)).trim();
    if (text === '') return;
    const blank = text.indexOf(' ');
    const keyword = blank < 0 ? text : text.slice(0, blank);
    const fields = text.slice(keyword.length).split(';');
    for (let at = 0; at < fields.length; at++) fields[at] = fields[at].trim();
    const { input, claim } = this;
    if (this.proven !== undefined) fail('nothing may follow the end');
    else if (!this.hasBegun) this.hasBegun = text === FIRST_LINE || fail(`a proof starts with "${FIRST_LINE}"`);
    else if (claim && keyword !== 'end') claim.step(keyword, fields);
    else if (claim && fields[0] === `${claim.count}`) this.proven = claim.conclude();
    else if (claim) fail(`the end must count ${counted(claim.count, 'row')}`);
    else if (!input && /^(?:inequalities|generators)$/.test(keyword))
      this.input = new Input(keyword === 'inequalities', indexOf(fields[0], 2 ** 20) || fail('there is no column'));
    else if (input && (keyword === 'row' || keyword === 'linear')) input.add(fields[0], keyword === 'linear');
    else if (input && keyword === 'claim') this.claim = claimOf(input, fields);
    else unknownStep(keyword);
  }
}

function claimOf(input: Input, [kind, ...fields]: readonly string[]): Claim {
  const settled = (proven: string): Claim => ({ count: 0, step: unknownStep, conclude: () => proven });
  input.close();
  if (kind === 'conversion' || kind === 'orbits' || kind === 'rows') return new Conversion(input, kind);
  if (kind === 'listing') return new Verdicts(input, new Set(ascending(fields[0], input.rows.length)));
  if (kind === 'external') return new Verdicts(input, undefined, indexOf(fields[0]), indexOf(fields[1]));
  if (kind === 'empty') return settled(isEmpty(input, fields));
  const [, none, extreme] = /^(no )?(maximum|minimum)$/.exec(kind) ?? fail(`"${kind}" is no claim`);
  if (!input.isInequalities) fail('a linear program needs inequalities');
  return settled((none ? isUnbounded : isOptimal)(input, extreme === 'maximum' ? 1n : -1n, fields));
}

/** Returns the exit code: 0 if the proof holds, 1 if it does not, and 2 if it cannot be read. */
async function main([path = '', ...more]: readonly string[]): Promise<number> {
  const checker = new Checker();
  let number = 0;
  try {
    if (/^(?:$|-.)/.test(path) || more.length > 0) {
      process.stdout.write('usage: cddstream-check PROOF (plain or gzip, or - for standard input)\n');
      return path === '--help' || path === '-h' ? 0 : 2;
    }
    const file = path === '-' ? process.stdin : process.getBuiltinModule('node:fs').createReadStream(path);
    await process.getBuiltinModule('node:events').once(file, 'readable');
    const head = (file.read() as Buffer | null) ?? fail('the proof is empty');
    file.unshift(head);
    const input = head[0] === 0x1f ? file.pipe(process.getBuiltinModule('node:zlib').createGunzip()) : file;
    for await (const line of process
      .getBuiltinModule('node:readline')
      .createInterface({ input, crlfDelay: Infinity })) {
      number++;
      checker.read(line);
    }
    process.stdout.write(`proven: ${checker.proven ?? fail('the proof stops before its end')}\n`);
    return 0;
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    const isRefused = error instanceof ProofError || code?.startsWith('Z_');
    process.stderr.write(`${path}${isRefused ? `:${number}: not proven` : ': cannot check'}: ${message}\n`);
    return isRefused ? 1 : 2;
  }
}

/** Whether Node was started on this file, under its own name or as a copy. A bundle that includes it starts otherwise. */
function isCommand(script = globalThis.process?.argv?.[1] ?? ''): boolean {
  const stem = (path: string): string => path.replace(/^.*[\\/]|\.\w+$/g, '');
  const files = globalThis.process?.getBuiltinModule?.('node:fs');
  const name = stem(files?.existsSync(script) ? files.realpathSync(script) : script);
  if (name !== stem(import.meta.filename ?? import.meta.url)) return false;
  return (
    !files || `${name}${files.readFileSync(import.meta.filename, 'latin1').slice(0, 50)}`.includes('cddstream-check')
  );
}

if (isCommand()) void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
