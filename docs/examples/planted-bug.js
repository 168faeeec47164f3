// A property test that catches a hull routine with a planted bug. Run it with: node docs/examples/planted-bug.js
import { assertFacets, degeneratePolytopes } from 'cddstream/testing';
import fc from 'fast-check';

const turn = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** Andrew's monotone chain. A corner stays only while `isCorner` accepts the turn at it. */
function hullEdges(points, isCorner) {
  const distinct = [...new Map(points.map((point) => [String(point), point])).values()];
  const sorted = distinct.sort((a, b) => Number(a[0] - b[0] || a[1] - b[1]));
  const chain = (sweep) => {
    const kept = [];
    for (const point of sweep) {
      while (kept.length > 1 && !isCorner(turn(kept.at(-2), kept.at(-1), point))) kept.pop();
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  const corners = [...chain(sorted), ...chain(sorted.toReversed())];
  return corners.map(([x, y], place) => {
    const [nextX, nextY] = corners[(place + 1) % corners.length];
    return [x * nextY - nextX * y, y - nextY, nextX - x];
  });
}

const versions = {
  correct: (angle) => angle > 0n,
  // The bug: a point in the middle of an edge passes for a corner.
  planted: (angle) => angle >= 0n,
};

for (const [name, isCorner] of Object.entries(versions)) {
  const property = fc.property(degeneratePolytopes({ minDimension: 2, maxDimension: 2 }), ({ points }) =>
    assertFacets({ points }, { inequalities: hullEdges(points, isCorner) }),
  );
  const { failed, counterexample, errorInstance } = fc.check(property, { seed: 1 });
  console.log(
    failed
      ? `${name}: ${errorInstance.message}, for ${counterexample[0].points.join('  ')}`
      : `${name}: passed`,
  );
}
