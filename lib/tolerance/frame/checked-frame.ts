// Proposes one frame after another, until the checker accepts what one of them claims of the polyhedron.
import { axesOf, combination, fit, reject } from '../../algebra/linear/axes.js';
import { fitPositively } from '../../algebra/linear/cone-fit.js';
import { addMultiple, normalize } from '../../algebra/linear/doubles.js';
import { approximate } from '../../algebra/numbers/approximate.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { type System, opposite, withApex } from '../../algebra/system.js';
import type { Term } from '../../check/combination.js';
import type { Merge } from '../../check/merge.js';
import { Row } from '../../check/row.js';
import { type Fault, Rule } from '../../check/rule.js';
import {
  type ShapeClaim,
  checkShape,
  findEmptinessFault,
  isNearMiss,
  ruleToCheck,
} from '../../check/shape.js';
import { findPoint } from '../../lp/solve.js';
import { modelOf } from '../../lp/sparse/choice.js';
import type { Work } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { doubtWarning } from '../doubts.js';
import { HEURISTICS } from '../heuristics.js';
import { tightPart } from './exact-equations.js';
import { findFrame, fitsDoubles } from './find-frame.js';
import { findConflict, withoutCrossingByRounding } from './frame-of-inequalities.js';
import { Chart, type FrameData } from './frame.js';
import { Linearities } from './linearities.js';
import { withoutNoisyZeros } from './noisy-zeros.js';

/** Under these parts of the tolerance, a frame finds fewer equations and lines. */
const STRICTER = [1e-3, 1e-6];

const EXACTLY = 'the decimals are taken exactly';

export interface CheckedFrame extends FrameData {
  readonly claim: ShapeClaim;
  /** The largest relative error that the claim takes as zero. */
  readonly relativeError: number;
  /** Whether it was found on the rows as they are, and under the whole tolerance. */
  readonly isPlain: boolean;
}

/** The rows to work on, and their frame. Without a frame, the answer is the exact one for those rows. */
export interface Framed {
  readonly system: System;
  readonly frame?: CheckedFrame;
  readonly merged?: Merge;
  readonly warnings: readonly string[];
}

/** Multipliers of at least 1 on the hidden equations or lines, with which all tight rows add up to about zero. */
function weighTightRows({ rows, linearity }: System, chart: Chart): Map<number, number> {
  const parts = [...chart.frame.tightRows].map((id) => {
    const normal = tightPart(chart, chart.whole(rows, id));
    return { id, normal, length: normalize(normal) || 1 };
  });
  const stated = parts.filter(({ id }) => linearity.has(id));
  const hidden = parts.filter(({ id }) => !linearity.has(id));
  const dimension = chart.tightPlaces.length;
  const normalsOf = (some: typeof parts): Float64Array[] => some.map(({ normal }) => normal);
  const { axes } = axesOf(dimension, hidden.length > 0 ? normalsOf(stated) : [], chart.frame.tolerance);
  const across = hidden.map(({ normal }) => reject(normal.slice(), axes));
  const lacking = combination(
    dimension,
    across,
    hidden.map(() => -1),
  );
  const weights = fitPositively(across, lacking, chart.frame.tolerance).map((weight) => 1 + weight);
  const rest = combination(
    dimension,
    normalsOf(hidden),
    weights.map((weight) => -weight),
  );
  const others = fit(hidden.length > 0 ? normalsOf(stated) : [], rest, chart.frame.tolerance);
  return new Map([
    ...hidden.map(({ id, length }, at) => [id, weights[at] / length] as const),
    ...stated.map(({ id, length }, at) => [id, (others[at] ?? 0) / length] as const),
  ]);
}

function claimOf(system: System, frame: FrameData): ShapeClaim {
  const dual = new Chart(frame, opposite(system.representation));
  const nullRows = new Linearities(dual).toTable();
  const chart = new Chart(frame, system.representation);
  const claim = {
    nullRows,
    tightRows: weighTightRows(withApex(system), chart),
    tightRank: chart.tightPlaces.length,
  };
  if (system.representation === 'V') return claim;
  const points = new RowTable(system.rows.width);
  for (const offset of [frame.offset, ...frame.corners]) {
    const row = Float64Array.of(1, ...offset);
    addMultiple(row.subarray(1), -1, frame.offset);
    dual.leave(row, points);
  }
  for (const chord of frame.farChords) dual.leave(dual.turnBack(chord.with(0, 1)), points);
  return { ...claim, points };
}

function termsOf({ rows }: System, ids: readonly number[], weights: ArrayLike<number>): Term[] {
  return ids.flatMap((id, at) => (id < 0 ? [] : { row: new Row(rows, id), weight: weights[at] }));
}

/** Undefined if the exact rows have a point. */
function* findContradiction(system: System): Work<Term[] | undefined> {
  const proof = yield* findPoint(system);
  if (proof.status !== 'infeasible') return undefined;
  const { ids, numerators } = proof.weights;
  return termsOf(
    system,
    ids,
    approximate(numerators.map((weight, at) => weight && weight * system.rows.denominator(ids[at]))),
  );
}

/** The system that is empty, or else why it cannot be called so. */
function* checkEmptiness(rule: Rule): Work<Framed | Fault> {
  const { input, tolerance } = rule;
  const conflict = yield* findConflict(input, tolerance);
  const repaired = conflict && withoutCrossingByRounding(input, tolerance, conflict);
  const system = repaired?.system ?? input;
  const exact = yield* findContradiction(system);
  if (!exact) return { reason: 'the rows contradict each other near by, and meet only far away' };
  const near = conflict ? termsOf(system, conflict.ids, conflict.onRows) : exact;
  const fault = findEmptinessFault(rule, exact) && findEmptinessFault(rule, near);
  return fault ?? { system, merged: repaired?.merged, warnings: [] };
}

/** A frame takes linear programs in all dimensions, which is too much for a wide model, and needless for an empty one. */
function* withoutFrame(rule: Rule): Work<Framed | undefined> {
  const { input: system, tolerance } = rule;
  const contradiction = yield* findContradiction(system);
  const fault = contradiction
    ? findEmptinessFault(rule, contradiction)
    : { reason: 'noise may have a part in the shape of this wide model' };
  if (!fault) return { system, warnings: [] };
  return system.rows.width > THRESHOLDS.widestModelInFrame && modelOf(system)
    ? { system, warnings: [doubtWarning(fault, tolerance, EXACTLY)] }
    : undefined;
}

export function* findCheckedFrame(system: System, tolerance: number): Work<Framed> {
  const isVoid = system.representation === 'V' && system.rows.count === 0;
  if (isVoid || !fitsDoubles(system.rows, tolerance)) return { system, warnings: [] };
  const plain = new Rule(system, tolerance);
  const isWide = system.representation === 'H' && system.rows.width > THRESHOLDS.fewestVariablesOfHardModel;
  const settled = isWide && (yield* withoutFrame(plain));
  if (settled) return settled;
  const cleaned = withoutNoisyZeros(plain);
  const proposals = [
    ...(cleaned ? [{ seen: cleaned, part: 1 }] : []),
    ...[1, ...STRICTER].map((part) => ({ seen: system, part })),
  ];
  const faults: Fault[] = [];
  let emptiness: Framed | Fault | undefined;
  for (const { seen, part } of proposals) {
    const found = HEURISTICS.frame(yield* findFrame(system, part * tolerance, seen));
    if (!found) {
      emptiness ??= yield* checkEmptiness(plain);
      if ('system' in emptiness) return emptiness;
      faults.push(emptiness);
      continue;
    }
    const frame = { ...found, tolerance };
    const claim = claimOf(system, frame);
    const relativeError = checkShape(ruleToCheck(plain, claim), claim);
    if (typeof relativeError !== 'number') {
      faults.push(relativeError);
      continue;
    }
    const miss = part < 1 ? faults.find((fault) => isNearMiss(plain, fault)) : undefined;
    return {
      system,
      frame: { ...frame, claim, relativeError, isPlain: seen === system && part === 1 },
      merged: frame.merged,
      warnings: miss ? [doubtWarning(miss, tolerance)] : frame.warnings,
    };
  }
  const fault = faults.find((own) => isNearMiss(plain, own)) ?? faults[0];
  return { system, warnings: [doubtWarning(fault, tolerance, EXACTLY)] };
}
