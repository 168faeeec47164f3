import { expect } from 'chai';

import { dot, unitVector } from '../../../../lib/algebra/linear/vectors.js';
import { systemOf } from '../../../../lib/algebra/system.js';
import { convertWhole } from '../../../../lib/conversion/convert.js';
import { FACET_TASKS } from '../../../../lib/conversion/symmetry/facet-tasks.js';
import { toRowSet } from '../../../../lib/conversion/symmetry/permutations.js';
import { finish, range } from '../../../../lib/runtime/steps.js';
import { cutVectors } from '../../../support/inputs.js';
import { withThresholds } from '../../../support/thresholds.js';

describe('a visit to a facet that it cannot convert', () => {
  it('finds smaller facets by probing, where it would find none', () => {
    const vectors = cutVectors(7).map((cut) => [1, ...cut].map(BigInt));
    const all = range(vectors.length);
    const facet = toRowSet(
      all.filter((point) => vectors[point][1] + vectors[point][2] + vectors[point][7] === 2n),
    );
    const visit = (positive?: bigint[]) =>
      withThresholds({ leastFacetBudget: 0 }, () =>
        FACET_TASKS.open(vectors).run({
          face: toRowSet(all),
          group: { degree: all.length, base: [], generators: [] },
          facet,
          budget: 0,
          positive,
        }),
      );
    const small = ({ facets }) => facets.filter(({ length }) => 2 * length <= facet.length);
    const probed = visit(unitVector(22, 0));
    expect([facet.length, probed.isComplete, small(visit()).length]).to.eql([48, false, 0]);
    expect(small(probed)).to.not.be.empty;
    for (const found of small(probed)) {
      const points = all.filter((point) => found.includes(String.fromCharCode(point)));
      const hull = finish(
        convertWhole(
          systemOf(
            'V',
            22,
            points.map((point) => vectors[point]),
          ),
        ),
      );
      const sides = vectors.map((vector) => Math.sign(Number(dot(hull.system.rows.integers(0), vector))));
      expect([hull.linearityCount, new Set(sides).size]).to.eql([1, 2]);
      expect(all.filter((point) => sides[point] === 0)).to.eql(points);
    }
  });
});
