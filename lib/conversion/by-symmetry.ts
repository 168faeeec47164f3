import { inOwnLattice } from '../algebra/linear/lattice.js';
import { type System, systemOf } from '../algebra/system.js';
import { isEmpty } from '../lp/solve.js';
import { counted } from '../runtime/errors.js';
import type { Work } from '../runtime/steps.js';
import { THRESHOLDS } from '../runtime/thresholds.js';
import { ONE_THREAD } from '../runtime/workers.js';
import { type Bid, Bidding, lengthFactorOf } from './bids.js';
import { type ConeProblem, poseCone } from './double-description/cone-problem.js';
import { findHiddenEquations, withEquations } from './hidden-equations.js';
import type {
  ConversionJournal,
  EntrantSettings,
  MethodRun,
  MethodStep,
  Plan,
  StatedGroup,
} from './method.js';
import { Decomposition, type VisitLog } from './symmetry/decomposition.js';
import { type Symmetry, describeSymmetry } from './symmetry/description.js';
import { Expansion } from './symmetry/expansion.js';
import { Faces } from './symmetry/faces.js';
import type { FacetOrbit } from './symmetry/orbit-list.js';
import { type RowSet, pointsOf, toRowSet } from './symmetry/permutations.js';
import { withSubgroup } from './symmetry/subgroup.js';
import { type SymmetricCone, findSymmetricCone } from './symmetry/symmetric-cone.js';

/** The cone with its group, or with the subgroup that the user has stated. */
export function* symmetricConeOf(problem: ConeProblem, group?: StatedGroup): Work<SymmetricCone> {
  // Unlike the double description method, this one takes the strict rows too.
  const whole = { ...problem, order: problem.basisOrder };
  const cone = yield* findSymmetricCone(withEquations(whole, yield* findHiddenEquations(whole)));
  return group ? yield* withSubgroup(cone, group.generators, group.rowCount) : cone;
}

/** The empty set has no rows that matter, and so only the identity. */
export function* findSymmetry(system: System, group?: StatedGroup): Work<Symmetry> {
  if (isEmpty(system)) return { order: 1n, generators: [], orbits: [], maps: [] };
  return describeSymmetry(yield* symmetricConeOf(poseCone(system, {}), group), system.rows.count);
}

/** A visit is kept like a task of reverse search: whether it is complete, each facet after its length, and its work. */
function visitLog(journal: ConversionJournal, plan: Plan): VisitLog {
  const saved = journal.savedResults();
  return {
    replay() {
      const result = saved.next().value;
      if (!result) return undefined;
      const { nodes, leftovers, found } = result;
      const facets: RowSet[] = [];
      for (let at = 0; at < leftovers.length; at += leftovers[at] + 1)
        facets.push(toRowSet(leftovers.subarray(at + 1, at + 1 + leftovers[at])));
      return { facets, isComplete: nodes === 1, work: new Float64Array(found.buffer).at(0) ?? 0 };
    },
    record: ({ facets, isComplete, work }) =>
      journal.record(
        {
          nodes: Number(isComplete),
          leftovers: Int32Array.from(facets.flatMap((facet) => [facet.length, ...pointsOf(facet)])),
          found: new Int32Array(Float64Array.of(work).buffer),
        },
        plan,
      ),
  };
}

/** A step of the search for the group colours each row, and a linear program reads each. */
const WORK_PER_COLOUR = 4;
const WORK_PER_STEP = 1e5;
/** For each entry of an expanded orbit. */
const WORK_PER_ENTRY = 250;

/** Adjacency decomposition. It gives one ray of each orbit, or all of them. */
export function* bySymmetry(problem: ConeProblem, plan: Plan, settings: EntrantSettings): MethodRun {
  const { journal, workers = ONE_THREAD, listsOrbits, turn } = settings;
  const { width } = problem.rows;
  const bidding = new Bidding();
  yield { type: 'phase', name: 'symmetry' };
  const cone = yield* bidding.meter(
    symmetricConeOf(problem, settings.group),
    (WORK_PER_STEP + WORK_PER_COLOUR * problem.rows.count * (width + 10)) * lengthFactorOf(problem.rows),
  );
  // Each orbit costs a step for each column, so a smaller group saves nothing.
  if (settings.method !== 'symmetry' && cone.group.order < THRESHOLDS.leastOrderPerColumn * width)
    return { withdraws: true };
  yield { type: 'lines', lines: cone.lines.rows };
  if (cone.vectors.length === 0) return { groupOrder: cone.group.order };
  // The decomposition finds only sets of rows, so it may work in the coordinates with the smallest minors.
  const faces = new Faces(cone.vectors);
  const moved = inOwnLattice(cone.vectors);
  const decomposition = new Decomposition(moved === cone.vectors ? faces : new Faces(moved), cone, workers);
  const expansion = new Expansion(cone, faces);
  const representation = problem.findsPoints ? 'V' : 'H';
  // Orbits are expanded only when their rays are wanted.
  const found: FacetOrbit[] = [];
  let rowsHeld = 0;
  function* give(): Generator<MethodStep, void, void> {
    rowsHeld = 0;
    for (const { facet, size } of found.splice(0)) {
      if (listsOrbits) {
        const { rows } = systemOf(representation, width, [expansion.rayAt(facet)]);
        yield { type: 'rays', rows, orbitSizes: [size] };
      } else for (const rows of expansion.raysOf(facet)) yield { type: 'rays', rows };
    }
  }
  const workToGive = (): number => WORK_PER_ENTRY * width * rowsHeld;
  let count = 0;
  let rowCount = 0;
  try {
    for (const step of decomposition.run(journal && visitLog(journal, plan))) {
      if (step.type === 'work') {
        const outlook =
          step.growth && workToGive() + Math.max(step.work, (bidding.work + step.work) * step.growth);
        yield* bidding.spend(step.work, { outlook, rowCount });
      } else if (step.type === 'orbits') {
        count += step.orbits.length;
        for (const orbit of step.orbits) {
          found.push(orbit);
          rowCount += Number(orbit.size);
          rowsHeld += Number(orbit.size);
        }
      } else yield step;
      if (turn.isLeading()) yield* give();
      if (step.type === 'orbits')
        yield { type: 'phase', name: `symmetry: ${counted(count, 'orbit')}, ${step.waiting} to visit` };
    }
    // It has nothing left to do but to give its rays, which another method may do sooner.
    while (!turn.isLeading()) yield* bidding.spend(bidding.work + 1, { outlook: workToGive(), rowCount });
    yield { type: 'pause', work: bidding.work, outlook: 0 } satisfies Bid as Bid;
    yield* give();
  } finally {
    decomposition.dispose();
  }
  return { groupOrder: cone.group.order };
}
