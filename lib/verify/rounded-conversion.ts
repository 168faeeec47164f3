// A conversion in rounded decimals. Its rows are measured against the input in the input's own frame, and then
// paired with those of a conversion made afresh.
import { type ConversionSettings, convertWhole } from '../conversion/convert.js';
import { axesOf } from '../linalg/axes.js';
import { lengthOf, product, unitOf } from '../linalg/doubles.js';
import { unitVector } from '../linalg/vectors.js';
import { RowTable } from '../numbers/row-table.js';
import { ALLOWANCES } from '../real/allowance.js';
import { TolerantConversion } from '../real/conversion.js';
import { Chart, reachOf } from '../real/frame.js';
import { doublesAt } from '../real/framed-cone.js';
import { toHalfspace } from '../real/hull.js';
import { Residuals, findStrayRow } from '../real/incidence.js';
import { EXACT_FRAME_TOLERANCE } from '../real/print-precision.js';
import { TolerantArithmetic } from '../real/tolerant-arithmetic.js';
import { type Work, range } from '../steps.js';
import { type System, isCone } from '../system.js';
import { type ConversionCheck, findConversionFault } from './conversion.js';

/** A row may violate the input by this many tolerances, and be this many from its partner. */
const [VIOLATION, DISTANCE] = [ALLOWANCES + 0.5, 10];

/** For each row in turn, the nearest unclaimed row of the truth within the distance, on whose rows of the input it lies. */
function findMismatch(
  result: RowTable,
  truth: RowTable,
  places: readonly number[],
  distance: number,
  liesLike: (place: number, truthRow: number) => boolean,
  isQuick?: boolean,
): string | undefined {
  const probe = unitOf(Float64Array.from(range(truth.width), (j) => Math.cos(3 * j + 1)));
  const keyed = range(truth.count)
    .map((row) => ({
      index: row,
      row: doublesAt(truth, row),
      key: product(probe, doublesAt(truth, row)),
      owner: -1,
    }))
    .sort((a, b) => a.key - b.key);
  for (const place of places) {
    const row = doublesAt(result, place);
    const key = product(probe, row);
    let first = 0;
    for (let step = 2 ** 30; step >= 1; step /= 2)
      if (keyed[first + step - 1]?.key < key - distance) first += step;
    const near = [];
    for (let at = first; keyed[at]?.key <= key + distance; at++)
      near.push({ entry: keyed[at], apart: lengthOf(row.map((entry, j) => entry - keyed[at].row[j])) });
    const within = near
      .filter(({ entry, apart }) => apart <= distance && liesLike(place, entry.index))
      .sort((a, b) => a.apart - b.apart);
    const free = within.find(({ entry }) => entry.owner < 0);
    if (!free)
      return `row ${place + 1} ${within.length > 0 ? `repeats row ${within[0].entry.owner + 1}` : 'is not extreme'}`;
    free.entry.owner = place;
  }
  const missing = keyed.filter(({ owner }) => owner < 0).length;
  return missing === 0 || isQuick
    ? undefined
    : `${missing === 1 ? 'a row is' : `${missing} rows are`} missing`;
}

/** The origin of a cone and the inequality 1 >= 0 may go unwritten, so both sides are compared without them. */
function properRows(
  chart: Chart,
  system: System,
  isOptional: boolean,
  distance: number,
): { directions: RowTable; places: number[] } {
  const directions = RowTable.ofDoubles(
    chart.width,
    range(system.rows.count).map((row) => chart.direction(system.rows, row)),
  );
  const corner = chart.direction(RowTable.of(system.rows.width, [unitVector(system.rows.width, 0)]), 0);
  const isCorner = (row: number): boolean =>
    isOptional &&
    lengthOf(doublesAt(directions, row).map((entry, j) => entry - corner[j])) <=
      (chart.kind === 'H' ? distance / reachOf(chart.frame) : distance);
  return {
    directions,
    places: range(system.rows.count).filter((row) => !system.linearity.has(row) && !isCorner(row)),
  };
}

/**
 * Why `result` is not, within the tolerance, the minimal other representation of the input; undefined if it is.
 * `isNoisy` says whether the input itself is to be taken within the tolerance.
 */
export function* findRoundedFault(
  given: System,
  result: System,
  tolerance: number,
  isNoisy: boolean,
  check: ConversionCheck = {},
): Work<string | undefined> {
  const arithmetic = new TolerantArithmetic(isNoisy ? tolerance : EXACT_FRAME_TOLERANCE);
  const { system: input, frame } = yield* arithmetic.framed(given);
  if (!frame || result.representation === input.representation || result.rows.width !== input.rows.width)
    return yield* findConversionFault(input, result, check);
  const chart = new Chart(frame, result.representation);
  const stray = findStrayRow(chart, result, VIOLATION * tolerance);
  if (stray !== undefined) return `row ${stray + 1} violates the equations or lines of the input`;
  const residuals = yield* Residuals.measure(frame, input, result, tolerance);
  const { row, ray, value } = residuals.worst;
  if (value < -VIOLATION * tolerance)
    return `row ${ray + 1} violates ${row < input.rows.count ? `row ${row + 1} of the input` : 'the unwritten row 1 0 ... 0'}`;
  const lines = [...result.linearity].map((place) => toHalfspace(0, chart.whole(result.rows, place)).normal);
  if (axesOf(input.rows.width, lines, tolerance).axes.length < lines.length)
    return 'the rows under linearity depend on each other';

  const { tightRows, strictRows } = check;
  const distance = DISTANCE * tolerance;
  const isOptional = input.representation === 'V' || (isCone(input) && result.rows.count > 0);
  const tight = frame.tightRows;
  const own = properRows(chart, result, isOptional, distance);
  function* compare(findRays?: ConversionSettings['findRays']): Work<string | undefined> {
    const { system: truth, incidence } = yield* convertWhole(input, {
      tightRows,
      strictRows,
      findRays,
      wantsIncidence: true,
      keepsWholeCone: true,
    });
    if (truth.linearity.size > lines.length && !check.isQuick)
      return `a row is missing: there must be ${truth.linearity.size} under linearity, not ${lines.length}`;
    const { directions, places } = properRows(chart, truth, isOptional, distance);
    const byRay = incidence?.byRow.transpose();
    // Far rays all look alike in the frame, and only the rows that they lie on tell them apart.
    const liesLike = (place: number, truthRow: number): boolean =>
      (byRay?.at(incidence?.results[places[truthRow] - truth.linearity.size] ?? 0) ?? new Int32Array()).every(
        (id) =>
          id >= input.rows.count || tight.has(id) || (residuals.rays[place].near.get(id) ?? 1) <= distance,
      );
    return findMismatch(
      own.directions,
      directions.select(places),
      own.places,
      distance,
      liesLike,
      check.isQuick,
    );
  }
  const fault = yield* compare(
    isNoisy ? new TolerantConversion(frame, input.representation).findRays : undefined,
  );
  // The exact answer on the decimals, rounded, has rows that look like repeats.
  const mayBeExact =
    isNoisy && fault?.includes('repeats') && frame.spanned === input.rows.width - 1 && result.rows.count > 0;
  return mayBeExact && (yield* compare()) === undefined ? undefined : fault;
}
