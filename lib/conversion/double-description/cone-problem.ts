import { factorize } from '../../algebra/linear/factorization.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { CUTOFF_RULES, type Ordering, chooseOrdering, orderRows } from '../../algebra/sets/ordering.js';
import { type System, homogenizedRows, isCone } from '../../algebra/system.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';

export interface ConeChoices {
  readonly ordering?: Ordering;
  readonly basisAtBottom?: boolean;
  /** Rows on which every result must lie. */
  readonly tightRows?: readonly number[];
  /** Rows on which no result may lie. */
  readonly strictRows?: readonly number[];
  /** Whether rays on strict rows must be found all the same, as adjacency needs. */
  readonly keepsWholeCone?: boolean;
}

/** The rule that takes the row with the fewest pairs of rays on opposite sides. No file can name it. */
export const FEWEST_PAIRS = CUTOFF_RULES.length + 1;

/** The cone of the x with `rows` x >= 0. Its extreme rays are the result of a conversion in either direction. */
export interface ConeProblem {
  readonly rows: RowTable;
  /** Whether a ray with a positive first entry is a point. */
  readonly findsPoints: boolean;
  readonly equations: readonly number[];
  /** The rows from which the first cone is taken, in order of preference. */
  readonly basisOrder: readonly number[];
  /** The rows to add, unless the first cone has them. */
  readonly order: readonly number[];
  /** 0, a place in CUTOFF_RULES counted from 1, or FEWEST_PAIRS. */
  readonly cutoffRule: number;
  readonly strictRows: readonly number[];
}

/** The simplicial cone of a largest set of independent rows. Ray i lies on each of `basisRows` but row i. */
export interface FirstCone {
  readonly lines: readonly Vector[];
  readonly rays: readonly Vector[];
  readonly basisRows: readonly number[];
}

export function poseCone(system: System, choices: ConeChoices): ConeProblem {
  const rows = homogenizedRows(system);
  const ordering = choices.ordering ?? chooseOrdering(system.rows);
  const implicit = rows.count > system.rows.count ? [system.rows.count] : [];
  // For a cone, the implicit row as an equation leaves out the apex, or the inequality 1 >= 0.
  const equations = new Set([
    ...system.linearity,
    ...(choices.tightRows ?? []),
    ...(isCone(system) ? implicit : []),
  ]);
  const inequalities = (indices: number[]): number[] =>
    equations.size > 0 ? indices.filter((row) => !equations.has(row)) : indices;
  const strict = new Set(choices.keepsWholeCone ? [] : choices.strictRows);
  const sorted = inequalities(implicit.concat(orderRows(system.rows, ordering)));
  // Adding a strict row would only make rays that lie on it, so it is never added: it just rejects results.
  const order = strict.size > 0 ? sorted.filter((row) => !strict.has(row)) : sorted;
  const preferred = choices.basisAtBottom
    ? inequalities([...range(system.rows.count).reverse(), ...implicit])
    : strict.size > 0
      ? order.concat(sorted.filter((row) => strict.has(row)))
      : order;
  return {
    rows,
    findsPoints: system.representation === 'H',
    equations: [...equations],
    basisOrder: preferred,
    order,
    cutoffRule: (CUTOFF_RULES as readonly string[]).indexOf(ordering.rule) + 1,
    strictRows: choices.strictRows ?? [],
  };
}

export function* findFirstCone({ rows, equations, basisOrder }: ConeProblem): Work<FirstCone> {
  const span = yield* factorize(rows, [...equations, ...basisOrder]);
  const isEquation = new Set(equations);
  const basisRows = span.independent.filter((row) => !isEquation.has(row));
  const rays: Vector[] = [];
  for (const row of basisRows) {
    rays.push(span.edgeOf(row));
    yield PAUSE;
  }
  return { lines: span.lines, rays, basisRows };
}
