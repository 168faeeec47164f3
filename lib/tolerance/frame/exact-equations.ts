// The equations of a frame as exact rows, for the exact algorithms that work in the file's own numbers.
import { axesOf } from '../../algebra/linear/axes.js';
import { unitDoubles, unitOf } from '../../algebra/linear/doubles.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { ConeProblem } from '../../conversion/double-description/cone-problem.js';
import { noCost } from '../../lp/solve.js';
import { range } from '../../runtime/steps.js';
import { type FramedCone, firstConeOf } from '../conversion/framed-cone.js';
import type { Chart } from './frame.js';

/** Of rows that are equations or lines within the tolerance, as many as are clearly independent. */
function independentTightRows(chart: Chart, rows: RowTable, ids: readonly number[]): number[] {
  const normals = ids.map((id) => unitOf(tightPart(chart, chart.whole(rows, id))));
  return axesOf(chart.tightPlaces.length, normals, 0).pivots.map((place) => ids[place]);
}

export function tightPart(chart: Chart, whole: Float64Array): Float64Array {
  return Float64Array.from(chart.tightPlaces, (place) => whole[place]);
}

/** For each axis on which all rows vanish but for noise, the row that measures it. As equations they shut that noise out. */
export function nullRows(chart: Chart): RowTable {
  const width = chart.frame.steps.length + 1;
  return RowTable.ofDoubles(
    width,
    chart.nullPlaces.map((place) => chart.toFile(unitDoubles(width, place))),
  );
}

/**
 * The cone in the file's numbers, but with the frame's dimension. Its first rows are `nullRows`, and then come the
 * `kept` ones in their order, with zeros in place of each equation that depends on the others within the tolerance.
 */
export function withExactEquations({ problem, chart, kept, cone }: FramedCone): ConeProblem {
  const { tightRows, tolerance, merged } = chart.frame;
  const rows = merged ? nullRows(chart) : new RowTable(problem.rows.width);
  const first = rows.count;
  const tight = merged ? kept.filter((row) => tightRows.has(row)) : [];
  const independent = new Set([
    ...independentTightRows(chart, problem.rows, merged ? tight : [...tightRows]),
    ...firstConeOf(cone, tolerance).equations.map((place) => kept[place]),
  ]);
  const isEquation = new Set([...tight, ...problem.equations]);
  for (const row of kept) {
    const isDependent =
      isEquation.has(row) && !independent.has(row) && (merged !== undefined || !tightRows.has(row));
    if (isDependent) rows.append(noCost(rows.width));
    else rows.appendFrom(problem.rows, row);
  }
  const inequalities = (places: readonly number[]): number[] =>
    places.filter((place) => !isEquation.has(kept[place])).map((place) => first + place);
  return {
    ...problem,
    rows,
    equations: [
      ...range(first),
      ...new Set(
        [...cone.equations, ...range(kept.length).filter((place) => isEquation.has(kept[place]))].map(
          (place) => first + place,
        ),
      ),
    ],
    basisOrder: inequalities(cone.basisOrder),
    order: inequalities(cone.order),
    strictRows: [],
  };
}
