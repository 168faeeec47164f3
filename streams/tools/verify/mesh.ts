// A mesh, or qhull's list of faces, as the boundary of the input.
import { primitive } from '../../../lib/algebra/linear/vectors.js';
import { parseWhole } from '../../../lib/algebra/numbers/number-token.js';
import { hasOnlyWholeNumbers } from '../../../lib/algebra/numbers/rounding.js';
import { RowTable } from '../../../lib/algebra/numbers/row-table.js';
import { type System, withApex } from '../../../lib/algebra/system.js';
import type { Problem } from '../../../lib/formats/problem.js';
import { splitWords } from '../../../lib/formats/words.js';
import { arithmeticWithin } from '../../../lib/jobs/choose-arithmetic.js';
import { proveConversion } from '../../../lib/proofs/conversion.js';
import { checkMesh } from '../../../lib/proofs/mesh.js';
import { Proof, ResultFault } from '../../../lib/proofs/proof.js';
import { InputError, counted, quote } from '../../../lib/runtime/errors.js';
import { type Work, range } from '../../../lib/runtime/steps.js';
import { iterate } from '../../flow/iterate.js';
import { arithmeticOf } from '../../model/settings.js';
import { readLines } from '../../read/rows.js';
import { type Case, type Verification, type VerifyEvent, failure, faultIn, roundingAllowed } from './case.js';

type Faces = readonly (readonly number[])[];

function* pointsOf({ problem, settings, workers }: Case): Work<RowTable> {
  const { system } = problem;
  const arithmetic = arithmeticOf(problem, settings, workers);
  const generators: System =
    system.representation === 'V' ? system : (yield* arithmetic.convert(system)).system;
  if (generators !== system && !arithmetic.tolerance)
    yield* proveConversion(new Proof(), system, generators, { workers });
  const { rows } = withApex(generators);
  if (rows.count === 0 || range(rows.count).some((row) => rows.leadingSign(row) === 0))
    throw new ResultFault('the input is empty or unbounded, so no mesh is its boundary');
  return rows;
}

/** The corners of the faces must be in the polyhedron, and with its own points they must have the faces as their hull. */
function* checkOwnVertices(given: Case, vertices: RowTable, faces: Faces, tolerance?: number): Work<void> {
  const own = yield* pointsOf(given);
  if (own.width > vertices.width)
    throw new ResultFault(`the mesh has ${vertices.width - 1} dimensions and the input has ${own.width - 1}`);
  // A polygon is drawn in the plane of the first two axes.
  const points = new RowTable(vertices.width, own.count);
  const zeros = range(vertices.width - own.width).map(() => 0n);
  for (let row = 0; row < own.count; row++)
    points.append([...own.integers(row), ...zeros], own.denominator(row));
  const keys = new Set(points.toIntegerRows().map((point) => primitive(point).join()));
  const others = [...new Set(faces.flat())].filter(
    (vertex) => !keys.has(primitive(vertices.integers(vertex)).join()),
  );
  const polytope: System = { representation: 'V', rows: points, linearity: new Set() };
  const outsider =
    others.length > 0
      ? yield* arithmeticWithin(tolerance).findOutsider(polytope, vertices.select(others))
      : -1;
  if (outsider >= 0) throw new ResultFault(`vertex ${others[outsider] + 1} is outside the polyhedron`);
  const used = new Set(faces.flat());
  const kept = range(vertices.count).filter((vertex) => used.has(vertex));
  const places = new Map(kept.map((vertex, place) => [vertex, place]));
  const inputName = (point: number): string =>
    given.problem.system.representation === 'V'
      ? `row ${point + 1} of the input`
      : `the vertex (${own.rationals(point).slice(1).join(', ')})`;
  yield* checkMesh(
    RowTable.joined(vertices.width, [vertices.select(kept), points]),
    faces.map((corners) => corners.map((vertex) => places.get(vertex) ?? -1)),
    {
      tolerance,
      faceName: (face) => `face ${face + 1}`,
      pointName: (point) =>
        point < kept.length ? `vertex ${kept[point] + 1}` : inputName(point - kept.length),
    },
  );
}

function* checkIndices(given: Case, faces: Faces, tolerance?: number): Work<void> {
  yield* checkMesh(yield* pointsOf(given), faces, {
    tolerance,
    faceName: (face) => `face ${face + 1}`,
    pointName: (point) => `row ${point + 1} of the input`,
  });
}

/** @param mesh with the vertices; without it the faces name the points of the input */
export function* verifyMesh(given: Case, faces: Faces, mesh?: Problem): Generator<VerifyEvent, string, void> {
  const check = (tolerance?: number): Work<void> =>
    mesh
      ? checkOwnVertices(given, mesh.system.rows, faces, tolerance)
      : checkIndices(given, faces, tolerance);
  const exactFault = yield* faultIn(given, check());
  const rounding = exactFault === undefined ? undefined : roundingAllowed(given);
  const isRounded =
    rounding && (rounding.isNoisy || (mesh !== undefined && !hasOnlyWholeNumbers(mesh.system.rows)));
  const least = given.settings.tolerance === undefined ? (mesh?.defaultTolerance ?? 0) : 0;
  const fault = isRounded ? yield* faultIn(given, check(Math.max(rounding.tolerance, least))) : exactFault;
  const remark = isRounded ? ' (within the zero tolerance)' : '';
  if (fault !== undefined) throw failure(given, fault + remark);
  return `${counted(faces.length, 'face')}, which cover the boundary exactly once${remark}`;
}

/** Their count, and then the corners of each, counted from 0. */
export async function* verifyQhullFaces(given: Case): Verification {
  const { name: file, bytes } = given.result;
  const lists: number[][] = [];
  let line = 0;
  for await (const lines of iterate(readLines(bytes), given.signal)) {
    for (const words of lines.map(splitWords)) {
      const odd = (line++, words.find((word) => parseWhole(word) === undefined));
      if (odd !== undefined)
        throw new InputError(`${quote(odd)} is not the number of a point`, { file, line });
      if (words.length > 0) lists.push(words.map(Number));
    }
  }
  const [[count], ...faces] = lists;
  if (faces.length !== count)
    throw new InputError(`the file has ${counted(faces.length, 'face')} but declares ${count}`, {
      file,
      line,
    });
  const { rows } = given.problem.system;
  if (rows.width > 4 && faces.some((corners) => corners.some((corner) => corner >= rows.count)))
    throw new InputError(
      'a face has a corner that is no point; with the option Qt, qconvex adds none of its own',
      { file },
    );
  return yield* verifyMesh(given, faces);
}
