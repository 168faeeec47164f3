import type { Mesh } from '../../geometry/faces/mesh.js';

/** The Object File Format. A flat polygon gets both its sides, so that every mesh is closed. */
export function offText({ dimension, points, edges, polygons }: Mesh): string {
  const faces =
    dimension === 2
      ? [polygons[0], { ...polygons[0], vertices: polygons[0].vertices.toReversed() }]
      : polygons;
  const clipped = faces.flatMap(({ isClipped }, place) => (isClipped ? place : []));
  const note = `# The polyhedron is unbounded and was clipped${clipped.length > 0 ? ` by the faces ${clipped.join(' ')}, counted from 0` : ''}.`;
  const lines = [
    'OFF',
    `${points.length} ${faces.length} ${edges.length}`,
    ...points.map((point) => [0, 1, 2].map((j) => point[j]?.toNumber() ?? 0).join(' ')),
    ...faces.map(({ vertices }) => `${vertices.length} ${vertices.join(' ')}`),
    ...(edges.some(({ isClipped }) => isClipped) ? [note] : []),
  ];
  return `${lines.join('\n')}\n`;
}
