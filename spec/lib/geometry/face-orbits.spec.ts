import { expect } from 'chai';
import fc from 'fast-check';

import { systemOf } from '../../../lib/algebra/system.js';
import { findFaceLattice } from '../../../lib/geometry/faces/face-lattice.js';
import { countByOrbits } from '../../../lib/geometry/faces/face-orbits.js';
import { countFaces } from '../../../lib/geometry/faces/info.js';
import { ExactArithmetic } from '../../../lib/jobs/exact-arithmetic.js';
import { finish } from '../../../lib/runtime/steps.js';
import { crossPolytope, cube, cutVectors } from '../../support/inputs.js';
import { anySystems, check } from '../../support/properties.js';
import { withThresholds } from '../../support/thresholds.js';

const latticeOf = (system) => finish(findFaceLattice(system, new ExactArithmetic()));
const byOrbits = (lattice) => finish(countByOrbits(lattice, () => undefined));

describe('the f-vector by orbits', () => {
  for (const [name, kind, rows] of [
    ['a cube, on its facets', 'H', cube(5)],
    ['a cross polytope, on its vertices', 'H', crossPolytope(4)],
    ['a cut polytope', 'V', cutVectors(5).map((cut) => [1, ...cut])],
  ] as const)
    it(`is that of all faces for ${name}`, () => {
      const lattice = latticeOf(
        systemOf(
          kind,
          rows[0].length,
          rows.map((row) => row.map(BigInt)),
        ),
      );
      expect(byOrbits(lattice)).to.eql(finish(countFaces(lattice, false)));
    });

  it('leaves a small group to the plain count', () => {
    expect(
      byOrbits(
        latticeOf(
          systemOf(
            'H',
            4,
            cube(3).map((row) => row.map(BigInt)),
          ),
        ),
      ),
    ).to.equal(undefined);
  });

  it('is the same for any polyhedron and any group', () =>
    check(
      fc.property(anySystems({ maxDimension: 4 }), (system) => {
        const lattice = latticeOf(system);
        const counts = withThresholds({ challengersZeal: 1e12, leastOrderToCountFaces: 0 }, () =>
          finish(countFaces(lattice, true)),
        );
        expect(counts).to.eql(finish(countFaces(lattice, false)));
      }),
      50,
    ));
});
