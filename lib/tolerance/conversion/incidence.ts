// How the rows of an input and of a rounded result meet, by the rule of the tolerance.
import { product } from '../../algebra/linear/doubles.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { SetFamily } from '../../algebra/sets/set-family.js';
import { type System, homogenizedRows } from '../../algebra/system.js';
import type { Merge } from '../../check/merge.js';
import { violation } from '../../geometry/relations/partner.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import {
  type FramedRow,
  errorOf,
  exactResidual,
  frameRow,
  mergeOf,
  relativeErrorOf,
  errorOffHull,
} from '../frame/allowance.js';
import { Chart, type FrameData } from '../frame/frame.js';
import { NARROWEST_GAP } from '../gap.js';
import { FLOOR, appendDirection } from './framed-cone.js';
import { RowSearch } from './row-search.js';

/** Residuals up to this many tolerances are kept, to see where the gap ends. */
const HORIZON = 100;

/** The first row that has a part, beyond the tolerance, where the frame allows none. */
export function findRowOffHull(
  chart: Chart,
  { rows, linearity }: System,
  allowed: number,
): number | undefined {
  return range(rows.count).find((row) => {
    const offHull = [...chart.nullPlaces, ...(linearity.has(row) ? range(chart.width) : [])];
    const part =
      offHull.length > 0 &&
      chart.whole(rows, row).map((entry, place) => (offHull.includes(place) ? entry : 0));
    return part && errorOffHull(chart, rows, row, part) > allowed;
  });
}

/** The residuals of an input and its other representation, each as the least tolerance under which it is zero. */
export class Residuals {
  /** The lowest one, if any is negative. */
  worst: { row: number; ray: number; value: number; merged?: Merge } = { row: -1, ray: -1, value: 0 };
  /** For each row of the partner: its place in the frame, and the rows of the input near it with their residuals. */
  readonly rays: { readonly framed: FramedRow; readonly near: Map<number, number> }[] = [];

  private constructor(
    private readonly input: { readonly count: number; readonly tightRows: ReadonlySet<number> },
  ) {}

  static *measure(frame: FrameData, input: System, partner: System, tolerance: number): Work<Residuals> {
    const [chart, dual] = [input, partner].map(({ representation }) => new Chart(frame, representation));
    const table = homogenizedRows(input);
    const rows = range(table.count).map((row) => frameRow(chart, table, row));
    const loose = range(table.count).filter((row) => !frame.tightRows.has(row));
    const directions = new RowTable(chart.width, rows.length);
    for (const { direction } of rows) appendDirection(directions, direction);
    const search = new RowSearch(directions, loose, chart.kind === 'H');
    const residuals = new Residuals({ count: table.count, tightRows: frame.tightRows });
    try {
      for (let ray = 0; ray < partner.rows.count; ray++) {
        const framed = frameRow(dual, partner.rows, ray);
        const isLinearity = partner.linearity.has(ray);
        const near = new Map<number, number>();
        for (const row of isLinearity ? loose : search.near(framed.direction, 2 * HORIZON * tolerance).ids) {
          const isCoarse =
            relativeErrorOf(errorOf(rows[row], framed), rows[row], framed) > tolerance / HORIZON;
          const residual = isCoarse
            ? exactResidual(rows[row], framed)
            : product(rows[row].direction, framed.direction);
          const value = isLinearity ? 0 : relativeErrorOf(residual, rows[row], framed);
          if (value < residuals.worst.value)
            residuals.worst = { row, ray, value, merged: mergeOf(row, residual, rows[row], framed) };
          if (value <= HORIZON * tolerance) near.set(row, Math.abs(value));
        }
        residuals.rays.push({ framed, near });
        if (ray % 64 === 0) yield PAUSE;
      }
    } finally {
      search.dispose();
    }
    return residuals;
  }

  /** The upper end of the widest gap's lower group. A violation is noise for certain, so the gap lies above it. */
  largestZero(tolerance: number): number {
    const least = Math.max(FLOOR, -this.worst.value);
    const sizes = Float64Array.from(
      [least, HORIZON * tolerance].concat(this.rays.flatMap(({ near }) => [...near.values()])),
    ).sort();
    let largestZero = Math.max(tolerance, least);
    let widest = NARROWEST_GAP;
    for (let at = sizes.indexOf(least); sizes[at] <= 2 * tolerance; at++) {
      const width = at === sizes.length - 2 ? Infinity : sizes[at + 1] / sizes[at];
      if (width > widest) [largestZero, widest] = [sizes[at], width];
    }
    return largestZero;
  }

  /** For each row of the input, the rows of the partner within the bound of it. */
  byRow(bound: number): SetFamily {
    const { count, tightRows } = this.input;
    const sets = this.rays.map(({ near }) =>
      Int32Array.from([
        ...tightRows,
        ...[...near.keys()].filter((row) => (near.get(row) ?? 0) <= bound),
      ]).sort(),
    );
    return SetFamily.of(count, sets).transpose();
  }
}

/** As `measureIncidence`, for rounded rows. */
export function* measureWithin(
  frame: FrameData,
  tolerance: number,
  input: System,
  partner: System,
): Work<SetFamily | string> {
  const offHull = findRowOffHull(new Chart(frame, partner.representation), partner, 2 * tolerance);
  if (offHull !== undefined) return `its row ${offHull + 1} violates the equations or lines of the input`;
  const residuals = yield* Residuals.measure(frame, input, partner, tolerance);
  const { row, ray, value } = residuals.worst;
  return value < -2 * tolerance
    ? violation(input, ray, row)
    : residuals.byRow(residuals.largestZero(tolerance));
}
