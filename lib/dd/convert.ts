import { type Vector, negate, unitVector } from '../linalg/vectors.js';
import { isEmpty } from '../lp/solve.js';
import { RowTable } from '../numbers/row-table.js';
import { PAUSE, type Pause, type Warning, type Work, range, relay } from '../steps.js';
import { SetFamily } from '../structures/set-family.js';
import { type System, isCone, opposite } from '../system.js';
import { type ConeChoices, type ConeProblem, poseCone } from './cone-problem.js';
import type { IterationStep, RaysStep } from './enumeration.js';
import {
  type ConeIncidence,
  type RaySettings,
  type RaySource,
  type RayStep,
  extremeRays,
} from './extreme-rays.js';

export interface ConversionSettings extends ConeChoices, RaySettings {
  /** In place of `extremeRays`. */
  readonly findRays?: (problem: ConeProblem, settings: RaySettings) => RaySource;
}

/** `start` comes once, before any row. The first `linearityCount` rows are lines, or equations. */
export type ConversionStep =
  Pause | Warning | IterationStep | RaysStep | { readonly type: 'start'; readonly linearityCount: number };

export interface Conversion {
  readonly isEmpty: boolean;
  readonly linearityCount: number;
  /** The rows that are not linearities. */
  readonly resultCount: number;
  readonly incidence?: ConeIncidence;
}

/** Holds back lines and rays until a point proves that the polyhedron is not empty. */
class Gate {
  lines: readonly Vector[] = [];
  resultCount = 0;
  isOpen = false;
  private readonly held: RaysStep[] = [];

  constructor(
    private readonly width: number,
    private readonly needsPoint: boolean,
    private readonly incidenceRows?: number,
  ) {}

  *pass(step: RayStep): Generator<ConversionStep, void, void> {
    if (step.type === 'lines') {
      this.lines = step.lines;
      if (!this.needsPoint) yield* this.open();
    } else if (step.type === 'rays') {
      if (step.rows.count === 0) return;
      this.resultCount += step.rows.count;
      this.held.push(step);
      if (this.isOpen || range(step.rows.count).some((row) => step.rows.leadingSign(row) > 0))
        yield* this.open();
    } else yield step;
  }

  *open(): Generator<ConversionStep, void, void> {
    if (!this.isOpen) {
      this.isOpen = true;
      yield { type: 'start', linearityCount: this.lines.length };
      if (this.lines.length > 0) yield this.onEveryRow(this.lines);
    }
    yield* this.held.splice(0);
  }

  onEveryRow(rows: readonly Vector[]): RaysStep {
    const { incidenceRows } = this;
    const incidenceCounts = incidenceRows === undefined ? undefined : rows.map(() => incidenceRows);
    return { type: 'rays', rows: RowTable.of(this.width, rows), incidenceCounts };
  }
}

function* convertNoGenerators(gate: Gate, width: number): Generator<ConversionStep, Conversion, void> {
  yield* gate.open();
  yield gate.onEveryRow([negate(unitVector(width, 0))]);
  return { isEmpty: true, linearityCount: 0, resultCount: 1 };
}

/**
 * The other representation of a polyhedron, row by row. A cone gives its rays without its apex, unless it is
 * nothing else. The empty set has no generators, and the one inequality -1 >= 0.
 */
export function* convert(
  system: System,
  settings: ConversionSettings = {},
): Generator<ConversionStep, Conversion, void> {
  const { width, count } = system.rows;
  const findsPoints = system.representation === 'H';
  const gate = new Gate(width, findsPoints && !isCone(system), settings.incidenceRows);
  if (!findsPoints && count === 0) return yield* convertNoGenerators(gate, width);

  const problem = poseCone(system, settings);
  const incidence = yield* relay((settings.findRays ?? extremeRays)(problem, settings), (step) =>
    gate.pass(step),
  );
  const isStrict = problem.strictRows.length > 0;
  // Strict rows may have rejected every point, and then only a linear program can tell.
  const hasHiddenPoint =
    !gate.isOpen && isStrict && !isEmpty({ ...system, linearity: new Set(problem.equations) });
  if (hasHiddenPoint && gate.resultCount > 0) yield* gate.open();
  if (!gate.isOpen) {
    yield { type: 'start', linearityCount: 0 };
    // The rays that an empty polyhedron's cone may still have belong to no face of it.
    const byRow =
      hasHiddenPoint && incidence
        ? incidence.byRow
        : SetFamily.of(
            0,
            range(count + 1).map(() => []),
          );
    return { isEmpty: !hasHiddenPoint, linearityCount: 0, resultCount: 0, incidence: { byRow, results: [] } };
  }
  const isOrigin = findsPoints && !isStrict && gate.lines.length + gate.resultCount === 0;
  if (!isOrigin)
    return { isEmpty: false, linearityCount: gate.lines.length, resultCount: gate.resultCount, incidence };
  yield gate.onEveryRow([unitVector(width, 0)]);
  const apexIncidence = incidence && {
    byRow: SetFamily.of(
      1,
      range(count + 1).map((row) => (row < count ? [0] : [])),
    ),
    results: [0],
  };
  return { isEmpty: false, linearityCount: 0, resultCount: 1, incidence: apexIncidence };
}

/** The whole result of `convert` at once. */
export function* convertWhole(
  system: System,
  settings: ConversionSettings = {},
  warn?: (warning: Warning) => void,
): Work<Conversion & { system: System }> {
  const rows = new RowTable(system.rows.width);
  const conversion = yield* relay(convert(system, settings), (step) => {
    if (step.type === 'rays') rows.appendAll(step.rows);
    if (step.type === 'warning') warn?.(step);
    return [PAUSE];
  });
  const linearity = new Set(range(conversion.linearityCount));
  return { ...conversion, system: { representation: opposite(system.representation), rows, linearity } };
}
