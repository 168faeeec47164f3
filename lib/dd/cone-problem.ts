import { Basis } from '../linalg/basis.js';
import { type Vector, primitive } from '../linalg/vectors.js';
import type { RowTable } from '../numbers/row-table.js';
import { PAUSE, type Work, range } from '../steps.js';
import { type System, homogenizedRows, isCone } from '../system.js';
import { CUTOFF_RULES, type Ordering, chooseOrdering, orderRows } from '../structures/ordering.js';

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
  /** 0, or a place in CUTOFF_RULES counted from 1. */
  readonly cutoffRule: number;
  readonly strictRows: readonly number[];
  /** The same cone as if no order had been asked for; missing if none was. */
  readonly inDefaultOrder?: () => ConeProblem;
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
  const inequalities = (indices: number[]): number[] => indices.filter((row) => !equations.has(row));
  const strict = new Set(choices.keepsWholeCone ? [] : choices.strictRows);
  const sorted = inequalities([...implicit, ...orderRows(system.rows, ordering)]);
  // Adding a strict row would only make rays that lie on it, so it is never added: it just rejects results.
  const order = sorted.filter((row) => !strict.has(row));
  const preferred = choices.basisAtBottom
    ? inequalities([...range(system.rows.count).reverse(), ...implicit])
    : [...order, ...sorted.filter((row) => strict.has(row))];
  return {
    rows,
    findsPoints: system.representation === 'H',
    equations: [...equations],
    basisOrder: preferred,
    order,
    cutoffRule: (CUTOFF_RULES as readonly string[]).indexOf(ordering.rule) + 1,
    strictRows: choices.strictRows ?? [],
    inDefaultOrder:
      choices.ordering || choices.basisAtBottom
        ? () => poseCone(system, { ...choices, ordering: undefined, basisAtBottom: false })
        : undefined,
  };
}

export function* findFirstCone({ rows, equations, basisOrder }: ConeProblem): Work<FirstCone> {
  const basis = new Basis(rows.width);
  const basisRows: number[] = [];
  for (const [place, row] of [...equations, ...basisOrder].entries()) {
    if (basis.rank === rows.width) break;
    const isIndependent = basis.insert(row, rows.integers(row));
    if (isIndependent && place >= equations.length) basisRows.push(row);
    if (isIndependent || place % 256 === 0) yield PAUSE;
  }
  const rays = basisRows.map((row) => primitive(basis.edges[basis.ids.indexOf(row)]));
  return { lines: basis.nullSpace(), rays, basisRows };
}
