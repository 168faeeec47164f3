import { inOwnLattice } from '../algebra/linear/lattice.js';
import { type System, systemOf } from '../algebra/system.js';
import { isEmpty } from '../lp/solve.js';
import { counted } from '../runtime/errors.js';
import type { Work } from '../runtime/steps.js';
import { ONE_THREAD } from '../runtime/workers.js';
import { type ConeProblem, poseCone } from './double-description/cone-problem.js';
import { findHiddenEquations, withEquations } from './hidden-equations.js';
import type { ConeMethod, ConversionJournal, MethodSettings, Plan, StatedGroup } from './method.js';
import { Decomposition, type VisitLog } from './symmetry/decomposition.js';
import { type Symmetry, describeSymmetry } from './symmetry/description.js';
import { Expansion } from './symmetry/expansion.js';
import { Faces } from './symmetry/faces.js';
import { type RowSet, pointsOf, toRowSet } from './symmetry/permutations.js';
import { withSubgroup } from './symmetry/subgroup.js';
import { type SymmetricCone, findSymmetricCone } from './symmetry/symmetric-cone.js';

/**
 * The cone with its group, or with the subgroup that the user has stated.
 * @param known the cone with its whole group, if that has been found already
 */
export function* symmetricConeOf(
  problem: ConeProblem,
  group?: StatedGroup,
  known?: SymmetricCone,
): Work<SymmetricCone> {
  // Unlike the double description method, this one takes the strict rows too.
  const whole = { ...problem, order: problem.basisOrder };
  const cone = known ?? (yield* findSymmetricCone(withEquations(whole, yield* findHiddenEquations(whole))));
  return group ? yield* withSubgroup(cone, group.generators, group.rowCount) : cone;
}

/** The empty set has no rows that matter, and so only the identity. */
export function* findSymmetry(system: System, group?: StatedGroup): Work<Symmetry> {
  if (isEmpty(system)) return { order: 1n, generators: [], orbits: [], maps: [] };
  return describeSymmetry(yield* symmetricConeOf(poseCone(system, {}), group), system.rows.count);
}

/** A visit is kept like a task of reverse search: whether it is complete, and then each facet after its length. */
function visitLog(journal: ConversionJournal, plan: Plan): VisitLog {
  const saved = journal.savedResults();
  return {
    replay() {
      const result = saved.next().value;
      if (!result) return undefined;
      const { nodes, leftovers } = result;
      const facets: RowSet[] = [];
      for (let at = 0; at < leftovers.length; at += leftovers[at] + 1)
        facets.push(toRowSet(leftovers.subarray(at + 1, at + 1 + leftovers[at])));
      return { facets, isComplete: nodes === 1 };
    },
    record: ({ facets, isComplete }) =>
      journal.record(
        {
          nodes: Number(isComplete),
          leftovers: Int32Array.from(facets.flatMap((facet) => [facet.length, ...pointsOf(facet)])),
          found: new Int32Array(),
        },
        plan,
      ),
  };
}

/** Adjacency decomposition. It gives one ray of each orbit, or all of them. */
export function* bySymmetry(
  problem: ConeProblem,
  plan: Plan,
  settings: MethodSettings,
): ReturnType<ConeMethod> {
  const { journal, workers = ONE_THREAD, listsOrbits } = settings;
  yield { type: 'phase', name: 'symmetry' };
  const cone = yield* symmetricConeOf(problem, settings.group, plan.symmetricCone);
  yield { type: 'lines', lines: cone.lines.rows };
  if (cone.vectors.length === 0) return { groupOrder: cone.group.order };
  // The decomposition finds only sets of rows, so it may work in the coordinates with the smallest minors.
  const faces = new Faces(cone.vectors);
  const moved = inOwnLattice(cone.vectors);
  const decomposition = new Decomposition(moved === cone.vectors ? faces : new Faces(moved), cone, workers);
  const expansion = new Expansion(cone, faces);
  const representation = problem.findsPoints ? 'V' : 'H';
  let count = 0;
  try {
    for (const step of decomposition.run(journal && visitLog(journal, plan))) {
      if (step.type !== 'orbits') {
        yield step;
        continue;
      }
      for (const { facet, size } of step.orbits) {
        if (listsOrbits) {
          const { rows } = systemOf(representation, problem.rows.width, [expansion.rayAt(facet)]);
          yield { type: 'rays', rows, orbitSizes: [size] };
        } else for (const rows of expansion.raysOf(facet)) yield { type: 'rays', rows };
      }
      count += step.orbits.length;
      yield { type: 'phase', name: `symmetry: ${counted(count, 'orbit')}, ${step.waiting} to visit` };
    }
  } finally {
    decomposition.dispose();
  }
  return { groupOrder: cone.group.order };
}
