// Checks what is claimed of a polyhedron before any job starts: its equations and its lines, or that it is empty.
import { axesOf } from '../algebra/linear/axes.js';
import { addMultiple } from '../algebra/linear/doubles.js';
import { RowTable, type RowTableData } from '../algebra/numbers/row-table.js';
import type { System } from '../algebra/system.js';
import { range, spread } from '../runtime/steps.js';
import { Combination, type Term } from './combination.js';
import { Row, productOf, termsOf } from './row.js';
import { type Fault, RELATIVE_ROUNDING, Rule, THICK } from './rule.js';

/** A point that passes a row by this relative error still shows how wide the polyhedron is. */
const ROUGHLY_INSIDE = 0.01;
const MOST_INHERITED = 8;

export interface ShapeClaim {
  /** Rows of the other kind on which all rows are zero: the equations of generators, or the lines of inequalities. */
  readonly nullRows: RowTableData;
  /** The rows that are equations or lines, and multipliers with which they add up to zero. */
  readonly tightRows: ReadonlyMap<number, number>;
  /** How many of those are independent. */
  readonly tightRank: number;
  /** For inequalities: a point well inside, and then others that show the size of the polyhedron. */
  readonly points?: RowTableData;
}

/** The rule for the polyhedron, which knows those of the claim's points that are in it. */
export function ruleToCheck(plain: Rule, claim: ShapeClaim): Rule {
  const { input, tolerance } = plain;
  if (!claim.points) return plain;
  const points = RowTable.from(claim.points);
  const lenient = new Rule(input, tolerance, points);
  const outside = new Set<number>();
  const candidates = range(points.count).map((index) => new Row(points, index));
  for (let id = 0; id < input.rows.count; id++) {
    const row = new Row(input.rows, id);
    for (const point of claim.tightRows.has(id) ? [] : candidates)
      if (productOf(row, point, 0) < 0 && !(lenient.relativeError(row, point) >= -ROUGHLY_INSIDE))
        outside.add(point.index);
  }
  return new Rule(
    input,
    tolerance,
    points.select(range(points.count).filter((index) => !outside.has(index))),
  );
}

const rules = new WeakMap<ShapeClaim, Rule>();

/** The rule for a polyhedron whose claim has been accepted. */
export function ruleFor(input: System, tolerance: number, claim: ShapeClaim): Rule {
  const known = rules.get(claim);
  const rule = known?.tolerance === tolerance ? known : ruleToCheck(new Rule(input, tolerance), claim);
  rules.set(claim, rule);
  const centre = claim.points && new Row(RowTable.from(claim.points), 0);
  rule.equationMiss ??= [...claim.tightRows.keys()].reduce((most, id) => {
    const row = new Row(input.rows, id);
    return centre && row.length > 0 ? Math.max(most, Math.abs(productOf(row, centre, 0)) / row.length) : most;
  }, 0);
  return rule;
}

/** The fault; or else the largest relative error that the claim takes as zero. */
export function checkShape(rule: Rule, claim: ShapeClaim): Fault | number {
  const { rows } = rule.input;
  const nullRows = RowTable.from(claim.nullRows);
  const others = range(nullRows.count).map((index) => new Row(nullRows, index));
  const centre = claim.points && new Row(RowTable.from(claim.points), 0);
  let merged = 0;
  for (let id = 0; id < rows.count && (centre || others.length > 0); id++) {
    const row = new Row(rows, id);
    for (const other of others) merged = Math.max(merged, Math.abs(rule.relativeError(row, other)));
    if (!(merged <= rule.allowance))
      return {
        reason: `row ${id + 1} is not within the tolerance of the polyhedron's equations or lines`,
        needed: merged,
      };
    if (!centre || row.length === 0) continue;
    const fault = claim.tightRows.has(id) ? findMiss(rule, row, centre) : findThinness(rule, row, centre);
    if (fault) return fault;
  }
  const tight = errorOfTightRows(rule, claim);
  if (!(tight <= rule.allowance))
    return {
      reason: 'some rows are taken for equations or lines that are none within the tolerance',
      needed: tight,
    };
  const fault =
    findRankFault(rule, [...claim.tightRows.keys()], claim.tightRank) ??
    findRankFault(rule, range(rows.count), rows.width - 1 - nullRows.count);
  if (!fault) rules.set(claim, rule);
  return fault ?? Math.max(merged, tight);
}

/** Whether the normals of these rows, or their offsets from the first point, span so many axes by more than their noise. */
function findRankFault(rule: Rule, ids: readonly number[], rank: number): Fault | undefined {
  const { input, units, outline, extents } = rule;
  const origin = rule.kind === 'V' ? outline.find(({ values }) => values[0] > 0) : undefined;
  const place = origin?.values.map((entry) => entry / origin.values[0]);
  const size = rule.sizeInUnits(extents);
  const vectorOf = (id: number): Float64Array => {
    const values = input.rows.valuesOf(id);
    const scale = place ? values[0] : 0;
    const own = Math.max(rule.sizeInUnits(values), scale * Math.min(1, size));
    if (place) addMultiple(values, -scale, place);
    // Few digits leave a point as uncertain as it is far, but that makes nothing flat that is thick beside its size.
    const noise = Math.min(rule.noise * own, THICK * rule.allowance * (scale * size || own));
    return values.map((entry, j) => (j === 0 ? 0 : entry / units[j] / noise || 0));
  };
  const spans = (some: readonly number[]): boolean =>
    axesOf(units.length, some.map(vectorOf), 1).axes.length >= rank;
  const isTooFar = place !== undefined && size < RELATIVE_ROUNDING * rule.sizeInUnits(place);
  return isTooFar || spans(spread(ids.length, 4 * units.length).map((at) => ids[at])) || spans(ids)
    ? undefined
    : {
        reason: 'some rows are independent only by about their noise',
        needed: Math.min(rule.noise, THICK * rule.allowance),
      };
}

function findMiss(rule: Rule, equation: Row, centre: Row): Fault | undefined {
  const size = equation.length * Math.max(1, centre.length);
  const relativeError = Math.abs(productOf(equation, centre, (rule.allowance * size) / 256)) / size;
  return relativeError <= rule.allowance
    ? undefined
    : {
        reason: `row ${equation.index + 1} is not within the tolerance of the other equations`,
        needed: relativeError,
      };
}

/** Beside a point that is clearly inside, no multipliers can be large enough to make a proof of noise. */
function findThinness(rule: Rule, row: Row, centre: Row): Fault | undefined {
  const slack = productOf(row, centre, 0);
  const relativeError = slack / row.length / Math.min(rule.widest, Math.max(1, centre.length));
  const isThin = slack <= rule.noise * termsOf(row, centre) && !(relativeError > THICK * rule.allowance);
  return isThin
    ? {
        reason: `the polyhedron is about as thin as the noise across row ${row.index + 1}`,
        needed: 2 * Math.abs(relativeError),
      }
    : undefined;
}

/** Where the sum of some inequalities is zero, none of them can be more than what is left of it. */
function errorOfTightRows(rule: Rule, { tightRows }: ShapeClaim): number {
  const { rows, linearity } = rule.input;
  const terms = [...tightRows].map(([id, weight]): Term => ({ row: new Row(rows, id), weight }));
  const hidden = terms.filter(({ row }) => !linearity.has(row.index) && row.length > 0);
  const sum = new Combination(rule, terms);
  let relativeError = 0;
  for (const { row, weight } of hidden) {
    const size = rule.sizeInUnits(row.values);
    if (!sum.survivesNoise(weight * size)) return Infinity;
    // Each row of the sum brings its own allowance, but a row with a small weight cannot hide behind the others.
    const part = Math.min(Math.max(weight, sum.size / size / 2), MOST_INHERITED * weight);
    const own = rule.sizeInUnits(sum.values) / size / part;
    relativeError = Math.max(relativeError, own, rule.kind === 'H' ? sum.errorBeside(row, part) : 0);
  }
  return relativeError;
}

/** Whether inequalities with these multipliers contradict each other by more than their noise. */
export function findEmptinessFault(rule: Rule, terms: readonly Term[]): Fault | undefined {
  const sum = new Combination(rule, terms);
  const depth = -sum.values[0];
  const sumOf = (sizeOf: (row: Row) => number): number =>
    terms.reduce((total, { row, weight }) => total + Math.abs(weight) * sizeOf(row), 0);
  const constants = sumOf(({ values }) => Math.abs(values[0]));
  const normals = sumOf(({ length }) => length);
  const noise = rule.noise * constants + Math.max(rule.tolerance, rule.noise) * normals;
  const isClear = depth > Math.min(noise, THICK * rule.allowance * (constants + normals));
  return isClear && rule.cancels(sum.values, sum.size)
    ? undefined
    : { reason: 'the rows contradict each other only by about their noise', needed: depth / normals };
}

/** Whether a slightly larger tolerance would have let the claim pass. */
export function isNearMiss({ allowance }: Rule, { needed = Infinity }: Fault): boolean {
  return needed <= THICK * allowance;
}
