// A conversion in rounded decimals. The frame proposes the rows of the input that each of its rows lies on, and the
// checker that every tolerant conversion passes decides.
import { axesOf } from '../../algebra/linear/axes.js';
import { unitVector } from '../../algebra/linear/vectors.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { isSubset } from '../../algebra/sets/set-family.js';
import { type System, isCone } from '../../algebra/system.js';
import { type ConeClaim, ConversionChecker } from '../../check/conversion.js';
import { Row } from '../../check/row.js';
import type { Rule } from '../../check/rule.js';
import { ruleFor } from '../../check/shape.js';
import { poseCone } from '../../conversion/double-description/cone-problem.js';
import { type ConversionCheck, findConversionFault } from '../../proofs/conversion.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import { Residuals } from '../../tolerance/conversion/incidence.js';
import { doubtWarning } from '../../tolerance/doubts.js';
import { type CheckedFrame, findCheckedFrame } from '../../tolerance/frame/checked-frame.js';
import { Chart } from '../../tolerance/frame/frame.js';
import { toHalfspace } from '../../tolerance/frame/hull.js';
import { EXACT_FRAME_TOLERANCE } from '../../tolerance/print-precision.js';

/** Some seconds, and no more than a conversion of that size takes. */
const BUDGET = { first: 1e8, forEachRow: 1000 };

export interface Finding {
  readonly fault?: string;
  /** Whether the result was too large, or too restricted, for a proof that no row is missing. */
  readonly isProbed?: boolean;
  /** If the rows are right as they stand, but some may be one row that noise has split. */
  readonly warning?: string;
}

/** The rows of the input near one of the result, with the sizes of their relative errors, ascending. */
type Near = readonly { readonly id: number; readonly relativeError: number }[];

/** All that may count as zero, or else those below the widest gap among them. */
const PROPOSALS: readonly ((near: Near, rank: number, allowance: number) => Near)[] = [
  (near, rank, allowance) => {
    const gaps = near.map(({ relativeError }, at) =>
      at + 1 < rank || relativeError > allowance
        ? 0
        : (near[at + 1]?.relativeError ?? 1) / Math.max(relativeError, Number.EPSILON),
    );
    return near.slice(0, Math.max(0, ...gaps) > 0 ? gaps.lastIndexOf(Math.max(...gaps)) + 1 : 0);
  },
  (near, _, allowance) => near.filter(({ relativeError }) => relativeError <= allowance),
  (near, rank) => near.slice(0, rank),
];

function findLinearityFault(
  rule: Rule,
  frame: CheckedFrame,
  result: System,
  isQuick?: boolean,
): string | undefined {
  const ids = [...result.linearity];
  const chart = new Chart(frame, result.representation);
  const normals = ids.map((id) => toHalfspace(0, chart.whole(result.rows, id)).normal);
  const rows = range(ids.length > 0 ? rule.input.rows.count : 0).map((id) => new Row(rule.input.rows, id));
  const offHull = ids.find((id) =>
    rows.some((row) => !(Math.abs(rule.relativeError(row, new Row(result.rows, id))) <= rule.allowance)),
  );
  if (offHull !== undefined) return `row ${offHull + 1} violates the equations or lines of the input`;
  if (axesOf(result.rows.width, normals, rule.tolerance).axes.length < ids.length)
    return 'the rows under linearity depend on each other';
  const { count } = frame.claim.nullRows;
  return ids.length < count && !isQuick
    ? `a row is missing: there must be ${count} under linearity, not ${ids.length}`
    : undefined;
}

function* checkRows(
  checker: ConversionChecker,
  result: System,
  zeros: ReadonlyMap<number, number[]>,
  input: System,
  { isQuick, strictRows = [], tightRows = [] }: ConversionCheck,
): Work<Finding> {
  const places = [...zeros.keys()];
  for (const [place, own] of zeros) {
    const strict = strictRows.find((id) => own.includes(id));
    const reason =
      checker.admit(result.rows, place, own)?.reason ??
      (strict === undefined ? undefined : `lies on row ${strict + 1} of the input, which is to be strict`);
    if (reason !== undefined) return { fault: `row ${place + 1} ${reason}` };
    if (place % 256 === 0) yield PAUSE;
  }
  if (strictRows.length + tightRows.length > 0) return { isProbed: true };
  // The apex of a cone is no ray of it, so the closure would not miss it.
  if (input.representation === 'H' && result.rows.count === 0 && !isQuick)
    return { fault: 'a row is missing: the polyhedron is not empty' };
  // The inequality 1 >= 0 may go unwritten. It holds the rays, and is a facet unless another holds them all.
  const { rows, equations } = checker.cone;
  const rays = range(rows.count).filter((id) => rows.leadingSign(id) === 0 && !equations.includes(id));
  if (
    input.representation === 'V' &&
    !isCone(input) &&
    ![...zeros.values()].some((own) => isSubset(rays, own))
  )
    checker.admit(RowTable.of(rows.width, [unitVector(rows.width, 0)]), 0, rays);
  const opening = yield* checker.findOpening();
  const name =
    places[opening?.row ?? -1] === undefined ? 'the result' : `row ${places[opening?.row ?? -1] + 1}`;
  if (opening?.isMissing) return isQuick ? {} : { fault: `a row is missing: ${name} ${opening.reason}` };
  return { fault: opening && `${name} ${opening.reason}`, isProbed: !checker.isProven };
}

/**
 * Whether `result` is, within the tolerance, the minimal other representation of the input. `isNoisy` says whether the
 * input itself is to be taken within the tolerance.
 */
export function* checkRoundedConversion(
  given: System,
  result: System,
  tolerance: number,
  isNoisy: boolean,
  check: ConversionCheck = {},
): Work<Finding> {
  const { system: input, frame } = yield* findCheckedFrame(
    given,
    isNoisy ? tolerance : EXACT_FRAME_TOLERANCE,
  );
  if (!frame || result.representation === input.representation || result.rows.width !== input.rows.width)
    return { fault: yield* findConversionFault(input, result, check) };
  const rule = ruleFor(input, tolerance, frame.claim);
  const fault = findLinearityFault(rule, frame, result, check.isQuick);
  if (fault !== undefined) return { fault };

  const problem = poseCone(input, { tightRows: check.tightRows, ordering: { rule: 'minindex' } });
  const equations = [...new Set([...problem.equations, ...frame.tightRows])];
  const isApex = Number(isCone(input));
  const cone: ConeClaim = {
    rows: problem.rows,
    equations,
    rank: frame.spanned - isApex - (check.tightRows?.length ?? 0),
  };
  const { rays } = yield* Residuals.measure(frame, input, result, tolerance);
  const near = new Map<number, Near>();
  for (const [place, { near: ids }] of rays.entries()) {
    const own = new Row(result.rows, place);
    // A cone's apex, or for generators its plane at infinity, is no ray of it.
    if (result.linearity.has(place) || (isApex && own.length <= tolerance * own.values[0])) continue;
    const relativeErrors = [...ids.keys()]
      .filter((id) => !equations.includes(id))
      .map((id) => ({ id, relativeError: rule.relativeError(new Row(problem.rows, id), own) }));
    const violated = relativeErrors.find(({ relativeError }) => !(relativeError >= -rule.allowance));
    if (violated)
      return {
        fault: `row ${place + 1} violates ${violated.id < input.rows.count ? `row ${violated.id + 1} of the input` : 'the unwritten row 1 0 ... 0'}`,
      };
    near.set(
      place,
      relativeErrors
        .map(({ id, relativeError }) => ({ id, relativeError: Math.abs(relativeError) }))
        .sort((a, b) => a.relativeError - b.relativeError),
    );
  }
  const findings: Finding[] = [];
  for (const propose of PROPOSALS) {
    const zerosOf = (own: Near): number[] =>
      propose(own, cone.rank, rule.allowance)
        .map(({ id }) => id)
        .sort((first, second) => first - second);
    const checker = new ConversionChecker(rule, cone, BUDGET);
    const finding = yield* checkRows(
      checker,
      result,
      new Map([...near].map(([place, own]) => [place, zerosOf(own)])),
      input,
      check,
    );
    const unmerged = finding.fault === undefined && isNoisy ? checker.findUnmerged(false) : undefined;
    if (finding.fault === undefined && !unmerged) return finding;
    findings.push({ ...finding, warning: unmerged && doubtWarning(unmerged, tolerance) });
  }
  return findings.find((finding) => finding.fault === undefined) ?? findings[0];
}
