// The proof of a conversion: that each row of the result is valid and extreme, that none repeats, and that none is missing.
import { type Conversion, ProofError, Vector, keyOf } from '../../checker/cddstream-check.js';
import { factorize } from '../algebra/linear/factorization.js';
import { isZero, unitVector } from '../algebra/linear/vectors.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import { SetFamily } from '../algebra/sets/set-family.js';
import { type System, homogenizedRows, incidenceRowCount, isCone } from '../algebra/system.js';
import { symmetricConeOf } from '../conversion/by-symmetry.js';
import { poseCone } from '../conversion/double-description/cone-problem.js';
import { convert, convertWhole } from '../conversion/convert.js';
import type { SymmetricCone } from '../conversion/symmetry/symmetric-cone.js';
import { findDominated } from '../geometry/relations/dominance.js';
import { negatedRow } from '../lp/inequalities.js';
import { counted } from '../runtime/errors.js';
import { PAUSE, type Work, disposing, range } from '../runtime/steps.js';
import { THRESHOLDS } from '../runtime/thresholds.js';
import type { Workers } from '../runtime/workers.js';
import { SolvedCertificates } from './certificates.js';
import { ListedLemmas, NoLemma, weightOf } from './lemmas/listed.js';
import type { PointSet } from './lemmas/point-order.js';
import { proveOrbits, proveUnderGroup } from './orbits.js';
import { proveEmpty, solveFeasibility } from './program.js';
import { Proof, fail, faultOf } from './proof.js';
import { onRows, vectorText } from './text.js';

export interface ConversionCheck {
  /** Leaves out the proof that no row is missing. */
  readonly isQuick?: boolean;
  /** Whether the rows may lack a point although the polyhedron has one. */
  readonly isShard?: boolean;
  readonly tightRows?: readonly number[];
  readonly strictRows?: readonly number[];
  /** For each row of the result, on how many rows of the input it claims to lie. */
  readonly incidenceCounts?: readonly number[];
  /** For a list of orbits: the cone with their group. */
  readonly symmetricCone?: () => Work<SymmetricCone>;
  readonly names?: readonly string[];
  readonly workers?: Workers;
}

/** The rows count as in the proof: from 1, after the unwritten one. */
class ConversionProver {
  private readonly claim: Conversion;
  private readonly rows: RowTable;
  private rank = 0;

  constructor(
    private readonly proof: Proof,
    private readonly input: System,
    private readonly check: ConversionCheck,
  ) {
    proof.add(`claim ${check.isQuick ? 'rows' : check.symmetricCone ? 'orbits' : 'conversion'}`);
    this.claim = proof.checker.claim as Conversion;
    this.rows = homogenizedRows(input);
  }

  *prove(result: System, whole?: System): Work<void> {
    const { proof, check } = this;
    yield* this.addRows(result);
    const leftOut = whole ? yield* this.addStrictRows(whole, result) : 0;
    const { independent, lines } = yield* factorize(this.rows);
    yield* this.completeLines(result, lines, whole !== undefined && result.rows.count === 0);
    const hasPoint = range(result.rows.count).some((row) => result.rows.leadingSign(row) > 0);
    const mayHaveApex = check.strictRows?.length || check.isShard ? isCone(this.input) : true;
    if (this.input.representation === 'V' || (!hasPoint && mayHaveApex && result.rows.count + leftOut > 0))
      yield* this.addUnwrittenRow(independent.length);
    try {
      if (!check.isQuick) yield* this.proveComplete(independent.length);
    } catch (error) {
      if (!(error instanceof NoLemma || error instanceof ProofError)) throw error;
      // The checker names a row that repeats or is not extreme. Otherwise it misses the lemma, and a row is missing.
      const fault = yield* faultOf(this.end());
      if (fault?.startsWith('row ')) fail(fault);
      if (!check.symmetricCone) yield* this.findMissingRow();
      throw new Error('no proof was found of a result that seems right', { cause: error });
    }
    proof.end();
  }

  private *end(): Work<void> {
    yield PAUSE;
    this.proof.end();
  }

  private *addRows({ rows, linearity }: System): Work<void> {
    const { incidenceCounts, strictRows = [] } = this.check;
    const countsRowZero = incidenceRowCount(this.input) > this.input.rows.count;
    for (let row = 0; row < rows.count; row++) {
      this.proof.add(`${linearity.has(row) ? 'line' : 'result'} ${vectorText(rows, row)}`);
      const zeros = linearity.has(row) ? undefined : this.claim.zeros[this.claim.zeros.length - 1];
      const count = zeros
        ? zeros.length - Number(zeros[0] === 0 && !countsRowZero)
        : incidenceRowCount(this.input);
      if (incidenceCounts && incidenceCounts[row] !== count)
        fail(`row ${row + 1} lies on ${counted(count, 'row')} of the input, not ${incidenceCounts[row]}`);
      const strict = strictRows.find((index) => zeros?.includes(index + 1));
      if (strict !== undefined)
        fail(`row ${row + 1} lies on row ${strict + 1} of the input, which is to be strict`);
      if (row % 64 === 0) yield PAUSE;
    }
  }

  private zerosOf(rows: RowTable, row: number): PointSet {
    return this.proof.input.satisfies(new Vector(vectorText(rows, row), rows.width), 'a ray');
  }

  /** Only the whole cone has a proof, so the rays that lie on strict rows are put back. Returns their number. */
  private *addStrictRows(whole: System, result: System): Work<number> {
    const { strictRows = [] } = this.check;
    const rays = range(whole.rows.count).filter((row) => !whole.linearity.has(row));
    const before = this.claim.count;
    for (const row of rays) {
      const zeros = this.zerosOf(whole.rows, row);
      if (strictRows.some((index) => zeros.includes(index + 1)))
        this.proof.add(`result ${vectorText(whole.rows, row)}`);
      yield PAUSE;
    }
    return this.claim.count - before + (result.rows.count === 0 ? whole.linearity.size : 0);
  }

  private *completeLines(
    result: System,
    lines: readonly (readonly bigint[])[],
    mayLack: boolean,
  ): Work<void> {
    const places = [...result.linearity].sort((first, second) => first - second);
    const table = RowTable.of(this.rows.width, [...places.map((row) => result.rows.integers(row)), ...lines]);
    const { independent } = yield* factorize(table);
    const dependent = places.find((_, place) => independent[place] !== place);
    if (dependent !== undefined) fail(`row ${dependent + 1} repeats what the linearities before it say`);
    if (places.length < lines.length && !this.check.isQuick && !mayLack)
      fail(`a row is missing: there must be ${lines.length} under linearity, not ${places.length}`);
    for (const place of independent.slice(places.length)) this.proof.add(`line ${vectorText(table, place)}`);
  }

  /** A cone's apex and the inequality 1 >= 0 may go unwritten in a file. */
  private *addUnwrittenRow(rank: number): Work<void> {
    const { rows, input } = this;
    const all = range(rows.count);
    const isViolated = (row: number): boolean =>
      input.linearity.has(row) ? rows.leadingSign(row) !== 0 : rows.leadingSign(row) < 0;
    const tight = all.filter((row) => rows.leadingSign(row) === 0);
    if (all.some(isViolated) || (yield* factorize(rows, tight)).independent.length !== rank - 1) return;
    const unit = RowTable.of(rows.width, [unitVector(rows.width, 0)]);
    const key = keyOf(this.zerosOf(unit, 0));
    if (!this.claim.zeros.some((zeros) => keyOf(zeros) === key))
      this.proof.add(`result ${vectorText(unit, 0)}`);
  }

  private *proveComplete(rank: number): Work<void> {
    const { proof, input, claim, check } = this;
    const byRow = SetFamily.of(input.rows.count + 1, claim.zeros).transpose();
    yield* this.addHiddenLinearities((row) => byRow.size(row + 1) === claim.zeros.length);
    const linear = [...proof.input.linear].map((row) => row - 1);
    this.rank = rank - (yield* factorize(this.rows, linear)).independent.length;
    if (this.rank === 0) return proof.add('complete 0');
    if (check.symmetricCone)
      return yield* proveOrbits(proof, input, yield* check.symmetricCone(), check.workers);
    const candidates = range(byRow.count).filter(
      (row) => byRow.size(row) >= this.rank - 1 && byRow.size(row) < claim.zeros.length,
    );
    // The one facet of a cone of rank 1 is empty, so each of its rows would count as dominated.
    const dominated =
      this.rank > 1 ? (yield* findDominated(byRow.select(candidates))).map(({ row }) => row) : [];
    const isDominated = new Set(dominated);
    const points = candidates.filter((_, place) => !isDominated.has(place) && (this.rank > 1 || place === 0));
    yield* this.proveFromEitherSide(points, byRow.select(points));
  }

  /** The facets of the input's cone are the result, or those of the result's cone are rows of the input. */
  private *proveFromEitherSide(points: readonly number[], byPoint: SetFamily): Work<void> {
    const { proof, rank } = this;
    const cost = (family: SetFamily): number =>
      range(family.count).reduce((sum, set) => sum + weightOf(family.size(set), rank), 0);
    const isDual = rank > 1 && cost(byPoint) < cost(byPoint.transpose());
    const family = isDual ? byPoint : byPoint.transpose();
    const isHard = cost(family) >= THRESHOLDS.leastCostForGroup && cost(family) > 2 * family.totalSize;
    if (isHard && this.rows.count <= THRESHOLDS.mostRowsForGroup) {
      const cone = yield* symmetricConeOf(poseCone(this.input, {}));
      if (cone.group.order >= THRESHOLDS.leastOrderForProof)
        return yield* proveUnderGroup(proof, this.input, cone, this.check.workers);
    }
    const sets = range(family.count).map((set) => Array.from(family.at(set)));
    const lemma = yield* new ListedLemmas(proof).prove(family.universe, rank, sets, isDual ? 0 : 2 * rank);
    if (!isDual) proof.add(`points ${points.join(' ')}`);
    proof.add(`complete ${lemma}${isDual ? ' ; dual' : ''}`);
  }

  private addHiddenLinearities(mayBeHidden: (row: number) => boolean): Work<void> {
    const { proof, input } = this;
    return disposing(new SolvedCertificates(input), function* (certificates) {
      for (const row of range(input.rows.count).filter(
        (own) => !input.linearity.has(own) && mayBeHidden(own),
      )) {
        const { isImplied, field } = certificates.decide(negatedRow(input.rows, row), 0);
        if (isImplied) proof.add(`hidden ${row + 1} ; ${field}`);
        yield PAUSE;
      }
    });
  }

  private *findMissingRow(): Work<void> {
    const known = new Set(this.claim.zeros.map(keyOf));
    let lineCount = 0;
    for (const step of convert(this.input, { workers: this.check.workers })) {
      if (step.type === 'start') lineCount = step.linearityCount;
      for (let row = 0; step.type === 'rays' && row < step.rows.count; row++) {
        const zeros = lineCount-- > 0 ? undefined : this.zerosOf(step.rows, row);
        if (zeros && !known.has(keyOf(zeros))) fail(`a row is missing: the one${onRows(zeros)}`);
      }
      yield PAUSE;
    }
  }
}

/** Throws a `ResultFault`, or the checker's error, unless `result` is the minimal other representation of the input. */
export function* proveConversion(
  proof: Proof,
  given: System,
  result: System,
  check: ConversionCheck = {},
): Work<void> {
  const { tightRows = [], strictRows = [], names, workers } = check;
  const input = { ...given, linearity: new Set([...given.linearity, ...tightRows]) };
  const { width, count } = input.rows;
  if (result.representation === input.representation)
    fail(`the input and the result are both ${input.representation}-representations`);
  if (result.rows.width !== width)
    fail(`the result has ${result.rows.width} columns and the input has ${width}`);
  if (input.representation === 'V' && count === 0) {
    const [first, ...rest] = result.rows.count === 1 ? result.rows.integers(0) : [check.isShard ? -1n : 0n];
    if (!(first < 0n && isZero(rest))) fail('the input is empty, which the one row -1 0 ... 0 says');
    return yield* proveEmpty(proof, input, []);
  }
  const lacksPoint = !range(result.rows.count).some((row) => result.rows.leadingSign(row) > 0);
  const start =
    input.representation === 'H' && lacksPoint && !isCone(input) && (yield* solveFeasibility(input));
  if (start && start.status === 'infeasible') {
    if (result.rows.count > 0) fail('row 1 stands for nothing: the polyhedron is empty');
    return yield* proveEmpty(proof, input, start.multipliers, names);
  }
  const whole =
    strictRows.length > 0 && !check.isQuick ? (yield* convertWhole(input, { workers })).system : undefined;
  yield* proof.begin(input, names);
  yield* new ConversionProver(proof, input, check).prove(result, whole);
}

/** Why `result` is not the minimal other representation of `input`; undefined if it is. */
export function findConversionFault(
  input: System,
  result: System,
  check?: ConversionCheck,
): Work<string | undefined> {
  return faultOf(proveConversion(new Proof(), input, result, check));
}
