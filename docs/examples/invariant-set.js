// The maximal robust invariant set of x' = A x + w: the states from which the constraints hold for ever, whatever the
// disturbances w. The system is a double integrator under the feedback u = -0.1 x1 - 0.3 x2.
import { writeFileSync } from 'node:fs';
import { Polyhedron } from 'cddstream';

const closedLoop = [
  [0, 0.95, 0.85],
  [0, -0.1, 0.7],
];
// |x1| <= 5, |x2| <= 2 and |u| <= 0.5.
const constraints = Polyhedron.fromInequalities(
  [1, -1].flatMap((side) => [
    [5, side, 0],
    [2, 0, side],
    [0.5, 0.1 * side, 0.3 * side],
  ]),
);
const disturbances = Polyhedron.fromGenerators([
  [0.1, 0.1],
  [0.1, -0.1],
  [-0.1, 0.1],
  [-0.1, -0.1],
]);

/** The states that are in the set one step later, for every disturbance. */
const before = (set) => set.computeDifference(disturbances).computePreimage(closedLoop);

let set = constraints;
let steps = 0;
for (; !before(set).contains(set); steps++) set = set.computeIntersection(before(set)).removeRedundancy();

const next = set.computeImage(closedLoop).computeMinkowskiSum(disturbances);
console.log(`steps: ${steps}; facets: ${set.computeFacets().length}; invariant: ${set.contains(next)}`);
console.log(
  `area: ${Number(set.computeVolume().value).toFixed(3)} of ${Number(constraints.computeVolume().value).toFixed(3)}`,
);
writeFileSync('invariant-set.svg', set.computeDrawing({ title: 'The maximal robust invariant set' }));
