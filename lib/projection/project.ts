import { convertWhole } from '../dd/convert.js';
import { InputError } from '../errors.js';
import { canonicalForm, emptySystem } from '../geometry/canonical.js';
import { type Vector, dot, negate, primitive } from '../linalg/vectors.js';
import { LinearProgram, orderedInequalities } from '../lp/linear-program.js';
import { Rational, overCommonDenominator } from '../numbers/rational.js';
import { PAUSE, type Work, range, relay } from '../steps.js';
import { type System, splitRows, systemOf } from '../system.js';
import { keepColumns } from './preprojection.js';

/** The generator of the projection on which the row is lowest; undefined if the polyhedron is empty. */
function* lowestGenerator(
  program: LinearProgram,
  columns: readonly number[],
  row: Vector,
): Work<Vector | undefined> {
  const coefficients = range(program.constraints.width).map(
    (column) => new Rational(columns.includes(column) ? row[columns.indexOf(column) + 1] : 0n),
  );
  program.setObjective({ sense: 'minimize', coefficients });
  const solution = yield* relay(program.solve(), () => [PAUSE]);
  if (solution.status === 'infeasible') return undefined;
  const [scale, entries] = solution.status === 'optimal' ? [1n, solution.point] : [0n, solution.direction];
  return primitive(
    overCommonDenominator([new Rational(scale), ...columns.map((column) => entries[column - 1])]).integers,
  );
}

/**
 * The convex hull method (Lassez and Lassez, 1992): a hull of known generators grows from inside, and one linear
 * program either confirms a facet of it or finds a generator beyond. The work follows the size of the projection,
 * not that of the polyhedron.
 */
function* generatorsOfProjection(system: System, columns: readonly number[]): Work<System> {
  const width = columns.length + 1;
  const program = new LinearProgram(orderedInequalities(system));
  const first = yield* lowestGenerator(program, columns, new Array<bigint>(width).fill(0n));
  if (!first) return emptySystem('V', width);
  const generators = [first];
  const confirmed = new Set<string>();
  for (;;) {
    const inner = systemOf('V', width, generators);
    const { ordinary, linear } = splitRows((yield* convertWhole(inner)).system);
    const added: Vector[] = [];
    for (const row of [...linear, ...linear.map(negate), ...ordinary]) {
      if (confirmed.has(row.join()) || added.some((generator) => dot(row, generator) < 0n)) continue;
      const lowest = yield* lowestGenerator(program, columns, row);
      if (lowest && dot(row, lowest) < 0n) added.push(lowest);
      else confirmed.add(row.join());
    }
    if (added.length === 0) return inner;
    for (const generator of added) generators.push(generator);
  }
}

/** The canonical inequalities of the projection onto the given coordinates, counted from 1, in their given order. */
export function* project(system: System, columns: readonly number[]): Work<System> {
  const dimension = system.rows.width - 1;
  const outside = columns.findIndex(
    (column) => !Number.isInteger(column) || column < 1 || column > dimension,
  );
  if (outside >= 0)
    throw new InputError(`there is no coordinate ${columns[outside]}: the coordinates are 1 to ${dimension}`);
  if (columns.length === 0 || new Set(columns).size < columns.length)
    throw new InputError('a projection needs one or more coordinates, each named once');
  const dropsNothing = columns.length === dimension;
  const image =
    system.representation === 'V' || dropsNothing
      ? keepColumns(system, columns)
      : yield* generatorsOfProjection(system, columns);
  return yield* canonicalForm(image, 'H');
}
