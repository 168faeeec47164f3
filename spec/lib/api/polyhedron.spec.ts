import { expect } from 'chai';
import { InvariantError, assertEuler, assertFacets, assertSameSet } from '../../../lib/api/testing/index.js';
import { DimensionError, InputError, Polyhedron } from '../../../lib/index.js';
import { range } from '../../../lib/runtime/steps.js';
import { Dice, SQUARE, crossPolytope, cube } from '../../support/inputs.js';

const show = (rows: unknown[][]) => rows.join('; ');

describe('Polyhedron', () => {
  const square = Polyhedron.fromInequalities(SQUARE);

  it('takes numbers, bigints and strings exactly', () => {
    const segment = Polyhedron.fromGenerators([[0.1], ['1/3'], [2n ** 70n], [' -2.5e-1 ']]);
    expect(show(segment.computeVertices())).to.equal('-1/4; 1180591620717411303424');
    expect([Polyhedron.fromGenerators([[0.1]]).contains(['1/10']), segment.contains([-0.26])]).to.eql([
      true,
      false,
    ]);
  });

  it('does not change with the arrays that went in or came out', () => {
    const rows = SQUARE.map((row) => [...row]);
    const copy = Polyhedron.fromInequalities(rows);
    rows[2][0] = 5;
    copy.computeVertices().pop();
    expect([copy.equals(square), copy.computeVertices().length, Object.isFrozen(copy)]).to.eql([
      true,
      4,
      true,
    ]);
  });

  it('has rays, lines and equations', () => {
    const halfPlane = Polyhedron.fromInequalities({
      inequalities: [[-1, 1, 0, 0]],
      equations: [[-2, 0, 0, 1]],
    });
    expect([halfPlane.computeVertices(), halfPlane.computeRays(), halfPlane.computeLines()].map(show)).to.eql(
      ['1,0,2', '1,0,0', '0,1,0'],
    );
    expect([halfPlane.computeFacets(), halfPlane.computeEquations()].map(show)).to.eql([
      '-1,1,0,0',
      '-2,0,0,1',
    ]);
    expect([halfPlane.computeDimension(), halfPlane.ambientDimension, halfPlane.representation]).to.eql([
      2,
      3,
      'H',
    ]);
  });

  it('knows the empty set, the whole space and the apex of a cone', () => {
    const [nothing, everything] = [
      Polyhedron.fromGenerators({ dimension: 2 }),
      Polyhedron.fromInequalities({ dimension: 2 }),
    ];
    expect([
      nothing.isEmpty(),
      nothing.computeDimension(),
      nothing.contains([0, 0]),
      show(nothing.computeFacets()),
    ]).to.eql([true, -1, false, '-1,0,0']);
    expect([everything.computeFacets(), everything.computeLines().length, nothing.computeIncidence()]).to.eql(
      [[], 2, []],
    );
    expect(show(Polyhedron.fromGenerators({ rays: [[1, 1]] }).computeVertices())).to.equal('0,0');
  });

  it('numbers incidence and adjacency by its own lists', () => {
    expect([square.computeVertices(), square.computeFacets()].map(show)).to.eql([
      '0,0; 0,1; 1,0; 1,1',
      '0,0,1; 0,1,0; 1,-1,0; 1,0,-1',
    ]);
    expect(
      [square.computeIncidence(), square.computeAdjacency(), square.computeFacetAdjacency()].map(show),
    ).to.eql(['0,1; 1,3; 0,2; 2,3', '1,2; 0,3; 0,3; 1,2', '1,2; 0,3; 0,3; 1,2']);
  });

  it('solves linear programs and removes redundancy', () => {
    const padded = Polyhedron.fromInequalities([...SQUARE, [9, -1, -1]]);
    expect(JSON.stringify(padded.maximize([1, '1/2', 1]))).to.equal(
      '{"status":"optimal","value":"5/2","point":["1","1"],"multipliers":[{"row":2,"value":"1/2"},{"row":3,"value":"1"}]}',
    );
    expect(padded.removeRedundancy().toCdd()).to.equal(square.toCdd());
    expect(Polyhedron.fromInequalities(padded.toLists()).toCdd()).to.equal(padded.toCdd());
  });

  it('has the known volumes and f-vectors', () => {
    const simplex = Polyhedron.fromGenerators(
      range(6).map((corner) => range(5).map((axis) => Number(axis === corner))),
    );
    const solids = [
      Polyhedron.fromInequalities(cube(7)),
      Polyhedron.fromInequalities(crossPolytope(4)),
      simplex,
    ];
    expect(solids.map((solid) => JSON.stringify(solid.computeVolume()))).to.eql(
      ['128', '2/3', '1/120'].map((value) => `{"kind":"finite","value":"${value}"}`),
    );
    expect(solids.slice(1).map((solid) => solid.computeInfo().fVector)).to.eql([
      [8, 24, 32, 16],
      [6, 15, 20, 15, 6],
    ]);
    expect(Polyhedron.fromGenerators({ rays: [[1, 0]] }).computeVolume()).to.include({
      kind: 'zero',
      dimension: 1,
    });
    expect(Polyhedron.fromGenerators({ rays: [[1]] }).computeVolume()).to.eql({ kind: 'infinite' });
  });

  it('projects a cut cube of 30 dimensions to a set with the same support', () => {
    const dice = new Dice(6);
    const cuts = range(3).map(() => [
      -60,
      ...range(30).map((axis) => dice.between(-9, 10) * (axis < 3 ? 8 : 1)),
    ]);
    const solid = Polyhedron.fromInequalities([...cube(30), ...cuts]);
    const image = solid.computeProjection([1, 2, 3]);
    expect(image.computeFacets()).to.have.length.above(8);
    for (const direction of range(10).map(() => [0, ...dice.onSphere(3, 50)])) {
      const [low, high] = [image.maximize(direction), solid.maximize([...direction, ...range(27).fill(0)])];
      expect(low.status === 'optimal' && low.value).to.eql(
        high.status === 'optimal' ? high.value : 'optimal',
      );
    }
  });

  it('throws typed errors', () => {
    expect(() => Polyhedron.fromInequalities([[1, 2], [1]])).to.throw(
      DimensionError,
      'inequalities[1] has 1 entries where 2',
    );
    expect(() => Polyhedron.fromGenerators([[NaN]])).to.throw(
      InputError,
      'points[0]: "NaN" is not a finite number',
    );
    expect(() => Polyhedron.fromGenerators({ vertices: [[1]] })).to.throw(InputError, 'found "vertices"');
    expect(() => Polyhedron.fromGenerators([])).to.throw(DimensionError);
    expect(() => Polyhedron.fromCdd('begin\n1 1 integer\nx\nend', 'mine'))
      .to.throw(InputError)
      .with.deep.property('location', { file: 'mine', line: 3 });
    expect(() => square.contains([1])).to.throw(DimensionError);
    expect(() => square.computeIntersection(Polyhedron.fromGenerators([[1]]))).to.throw(DimensionError);
    expect(() => square.computeProjection([0])).to.throw(InputError, 'no coordinate 0');
  });

  it('has invariant checks that can fail', () => {
    expect(() =>
      assertFacets({ points: square.computeVertices() }, { inequalities: SQUARE.slice(1) }),
    ).to.throw(InvariantError, 'missing');
    expect(() => assertSameSet(square, Polyhedron.fromInequalities(cube(2)))).to.throw(
      InvariantError,
      'differ',
    );
    expect(() => assertEuler([8, 12, 5])).to.throw(InvariantError, 'alternating sum 1');
  });
});
