import { isZero, unitVector } from '../../algebra/linear/vectors.js';
import { type System, incidenceRowCount } from '../../algebra/system.js';
import { counted } from '../../runtime/errors.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import { eliminate } from './elimination.js';
import { InputCone } from './input-cone.js';
import { plainIsEmpty } from './plain-farkas.js';

export interface ConversionCheck {
  /** Leaves out the proof that no row is missing. */
  readonly isQuick?: boolean;
  readonly tightRows?: readonly number[];
  readonly strictRows?: readonly number[];
  /** For each row of the result, on how many rows of the input it claims to lie. */
  readonly incidenceCounts?: readonly number[];
}

/** An extreme ray of the result, and the inequalities on which it lies. */
interface Placed {
  readonly name: string;
  readonly zeros: number[];
}

const MOST_RAYS_TO_RECOMPUTE = 1000;

function onRows(zeros: readonly number[], { input }: InputCone): string {
  const listed = zeros.filter((row) => row < input.rows.count).map((row) => row + 1);
  return listed.length > 0
    ? ` on the input rows ${listed.slice(0, 30).join(' ')}${listed.length > 30 ? ' ...' : ''}`
    : '';
}

/** The graph of a cone is connected, so a list of its rays is complete when each edge at each has both its ends in it. */
function* findOpenEdge(cone: InputCone, rays: readonly Placed[]): Work<string | undefined> {
  const open = new Map<string, Placed>();
  for (const ray of rays) {
    const { zeros } = ray;
    const edges =
      zeros.length === cone.freeRank
        ? zeros.map((_, omitted) => zeros.toSpliced(omitted, 1))
        : yield* cone.raysWithin(zeros);
    for (const edge of edges) if (!open.delete(edge.join())) open.set(edge.join(), ray);
    yield PAUSE;
  }
  for (const [edge, { name }] of open) {
    return `a row is missing: the neighbour of ${name}${onRows(edge === '' ? [] : edge.split(',').map(Number), cone)}`;
  }
  return undefined;
}

function* findMissing(
  cone: InputCone,
  found: ReadonlyMap<string, Placed>,
  strictRows: readonly number[],
): Work<string | undefined> {
  const rays = [...found.values()];
  // A few rays on many rows each: the cones around them are together harder than the whole.
  const excess = rays.reduce((sum, { zeros }) => sum + zeros.length - cone.freeRank, 0);
  const isWholeEasier = rays.length <= MOST_RAYS_TO_RECOMPUTE && excess > 2 * cone.rows.length;
  if (rays.length > 0 && strictRows.length === 0 && !isWholeEasier) return yield* findOpenEdge(cone, rays);
  const isWanted = (zeros: number[]): boolean =>
    strictRows.every((row) => !zeros.includes(row) && !cone.equations.includes(row));
  const missing = (yield* cone.raysWithin(cone.inequalities())).find(
    (zeros) => isWanted(zeros) && !found.has(zeros.join()),
  );
  return missing && `a row is missing: the one${onRows(missing, cone)}`;
}

function checkLines(result: System): string | undefined {
  const places = [...result.linearity].sort((first, second) => first - second);
  const { independent } = eliminate(
    places.map((row) => result.rows.integers(row)),
    result.rows.width,
  );
  const dependent = places.find((_, place) => !independent.includes(place));
  return dependent === undefined
    ? undefined
    : `row ${dependent + 1} repeats what the linearities before it say`;
}

function checkEmptyHull(result: System): string | undefined {
  const [first, ...rest] = result.rows.count === 1 ? result.rows.integers(0) : [0n];
  return first < 0n && isZero(rest) ? undefined : 'the input is empty, which the one row -1 0 ... 0 says';
}

/** Why `result` is not the minimal other representation of `input`; undefined if it is. */
export function* findConversionFault(
  input: System,
  result: System,
  check: ConversionCheck = {},
): Work<string | undefined> {
  const { tightRows = [], strictRows = [] } = check;
  const { width } = input.rows;
  if (result.representation === input.representation)
    return `the input and the result are both ${input.representation}-representations`;
  if (result.rows.width !== width)
    return `the result has ${result.rows.width} columns and the input has ${width}`;
  if (input.representation === 'V' && input.rows.count === 0) return checkEmptyHull(result);

  const cone = new InputCone(input, tightRows);
  const found = new Map<string, Placed>();
  for (let row = 0; row < result.rows.count; row++) {
    const name = `row ${row + 1}`;
    const zeros = cone.place(result.rows.integers(row), result.linearity.has(row));
    if (typeof zeros === 'string') return `${name} ${zeros}`;
    const count = [...zeros, ...cone.equations].filter((index) => index < incidenceRowCount(input)).length;
    const claimed = check.incidenceCounts?.[row] ?? count;
    if (claimed !== count) return `${name} lies on ${counted(count, 'row')} of the input, not ${claimed}`;
    if (result.linearity.has(row)) continue;
    const strict = strictRows.find((index) => zeros.includes(index));
    if (strict !== undefined) return `${name} lies on row ${strict + 1} of the input, which is to be strict`;
    if (!cone.isExtreme(zeros)) return `${name} is not extreme`;
    const earlier = found.get(zeros.join());
    if (earlier) return `${name} repeats ${earlier.name}`;
    found.set(zeros.join(), { name, zeros });
    yield PAUSE;
  }

  const hasPoint = range(result.rows.count).some((row) => result.rows.leadingSign(row) > 0);
  const lacksPoint = input.representation === 'H' && !hasPoint;
  if (lacksPoint && (yield* plainIsEmpty({ ...input, linearity: new Set(cone.equations) }))) {
    return result.rows.count === 0 ? undefined : 'row 1 stands for nothing: the polyhedron is empty';
  }
  // A cone's apex and the inequality 1 >= 0 may go unwritten. No rows at all mean the empty set, though.
  const corner =
    input.representation === 'V' || (lacksPoint && result.rows.count > 0 && strictRows.length === 0)
      ? cone.place(unitVector(width, 0), false)
      : '';
  if (typeof corner !== 'string' && cone.isExtreme(corner) && !found.has(corner.join()))
    found.set(corner.join(), { name: 'the unwritten row 1 0 ... 0', zeros: corner });
  const lineFault = checkLines(result);
  if (lineFault !== undefined || check.isQuick) return lineFault;
  const isSilent = strictRows.length > 0 && result.rows.count === 0;
  if (result.linearity.size < cone.lineCount && !isSilent)
    return `a row is missing: there must be ${cone.lineCount} under linearity, not ${result.linearity.size}`;
  return yield* findMissing(cone, found, strictRows);
}
