import type { Rational } from '../../algebra/numbers/rational.js';
import type { Diagram } from '../../geometry/cells/diagram.js';
import { type Cell, type Mesh, boundingBox } from '../../geometry/faces/mesh.js';

type Triple = [number, number, number];

const WIDTH = 480;
const HEIGHT = 480;
const MARGIN = 64;
const INK = '#1d3557';
const CLIP_INK = '#c1502e';
const CELL_TONES = ['#e3edf7', '#cfe0f0', '#bbd3e9', '#d9e7f3', '#c5d9ec'];
const MOST_LABELS = 12;
const LONGEST_LABEL = 22;
/** A view from which no face of a box or of a standard simplex is seen edge on. */
const TURN = 0.45;
const TILT = 0.38;

/** Markup characters become references, and those that XML forbids are replaced. */
function escapeText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** To the right, up, and towards the viewer. */
function toView([x, y, z]: number[]): Triple {
  if (z === undefined) return [x, y, 0];
  const ahead = x * Math.cos(TURN) + y * Math.sin(TURN);
  return [
    y * Math.cos(TURN) - x * Math.sin(TURN),
    z * Math.cos(TILT) - ahead * Math.sin(TILT),
    z * Math.sin(TILT) + ahead * Math.cos(TILT),
  ];
}

/** The points on the page, with their depth. They are scaled while still exact, so their size does not matter. */
function layOut(points: Mesh['points']): Triple[] {
  const { least, extent } = boundingBox(points);
  const viewed = points.map((point) =>
    toView(point.map((entry, j) => entry.subtract(least[j]).divide(extent).toNumber())),
  );
  const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
    viewed.reduce(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity],
    ),
  );
  const scale = (WIDTH - 2 * MARGIN) / (Math.max(right - left, top - bottom) || 1);
  return viewed.map(([x, y, depth]) => [
    WIDTH / 2 + scale * (x - (left + right) / 2),
    HEIGHT / 2 - scale * (y - (bottom + top) / 2),
    scale * depth,
  ]);
}

/** The unit normal by Newell's formula, as right, down and towards the viewer. The page's axes are left-handed. */
function normalOf(corners: Triple[]): number[] {
  const normal = [0, 1, 2].map((axis) =>
    corners.reduce((sum, a, place) => {
      const b = corners[(place + 1) % corners.length];
      return sum - (a[(axis + 1) % 3] - b[(axis + 1) % 3]) * (a[(axis + 2) % 3] + b[(axis + 2) % 3]);
    }, 0),
  );
  return normal.map((entry) => entry / (Math.hypot(...normal) || 1));
}

function label(point: readonly Rational[], [x, y]: Triple): string {
  const text = `(${point.join(', ')})`;
  if (text.length > LONGEST_LABEL) return '';
  const position = `x="${(x + Math.max(-1, Math.min(1, (x - WIDTH / 2) / (WIDTH / 2 - MARGIN))) * Math.min(MARGIN / 2, 3 * text.length + 4)).toFixed(1)}" y="${(y > HEIGHT / 2 ? y + 18 : y - 9).toFixed(1)}"`;
  return `<text ${position} font-size="11">${text}</text>`;
}

function shapes(mesh: Mesh): string[] {
  const page = layOut(mesh.points);
  const path = ({ vertices }: Cell): string =>
    vertices.map((vertex) => `${page[vertex][0].toFixed(2)},${page[vertex][1].toFixed(2)}`).join(' ');
  const shaded = mesh.polygons.map((polygon) => ({
    polygon,
    normal: normalOf(polygon.vertices.map((vertex) => page[vertex])),
  }));
  const front = shaded.filter(({ normal }) => mesh.dimension < 3 || normal[2] > 0);
  const visibleEdges = new Set(
    front.flatMap(({ polygon: { vertices } }) =>
      vertices.map((vertex, place) => `${vertex} ${vertices.at(place - 1)}`),
    ),
  );
  const isVisible = ({ vertices: [a, b] }: Cell): boolean =>
    mesh.dimension < 3 || visibleEdges.has(`${a} ${b}`) || visibleEdges.has(`${b} ${a}`);
  const line = (edge: Cell): string => {
    const stroke = edge.isClipped
      ? `class="clipped" stroke="${CLIP_INK}" stroke-dasharray="7 5"`
      : `stroke="${INK}"`;
    return `<polyline points="${path(edge)}" ${stroke} stroke-width="${isVisible(edge) ? 1.8 : 1}" opacity="${isVisible(edge) ? 1 : 0.3}"/>`;
  };
  const fill = ({ polygon, normal: [right, down, ahead] }: (typeof front)[number]): string => {
    const light = mesh.dimension < 3 ? 0.8 : 0.5 + (0.6 * ahead - 0.3 * right - 0.6 * down) / 2;
    const tone = (dark: number[]): string =>
      `rgb(${dark.map((channel) => Math.round(channel + (248 - channel) * light * 0.9)).join(',')})`;
    return `<polygon points="${path(polygon)}" ${polygon.isClipped ? `class="clipped" fill="${tone([225, 140, 100])}" fill-opacity="0.35"` : `fill="${tone([40, 105, 170])}"`}/>`;
  };
  const dots = mesh.corners.filter(({ isClipped }) => !isClipped || mesh.dimension === 1);
  const dot = ({ vertices: [vertex], isClipped }: Cell): string =>
    `<circle cx="${page[vertex][0].toFixed(2)}" cy="${page[vertex][1].toFixed(2)}" r="${dots.length > 100 ? 1 : 3}" ${isClipped ? `class="clipped" fill="white" stroke="${CLIP_INK}"` : `fill="${INK}"`}/>`;
  const labelled = dots.length > MOST_LABELS ? [] : dots.filter(({ isClipped }) => !isClipped);
  return [
    ...front.map(fill),
    '<g fill="none" stroke-linecap="round">',
    ...mesh.edges.map(line),
    '</g>',
    ...dots.map(dot),
    ...labelled.map(({ vertices: [vertex] }) => label(mesh.points[vertex], page[vertex])),
  ];
}

/** An upper estimate of a text's width, in ems. */
function widthOf(text: string): number {
  return [...text].reduce(
    (sum, character) =>
      sum +
      (/[^\x20-\u052f]|[MWmw@%]/.test(character)
        ? 1
        : /[A-Z]/.test(character)
          ? 0.78
          : /[ .,:;'ijlt]/.test(character)
            ? 0.4
            : 0.64),
    0,
  );
}

/** The title on one line or two, in a size at which it fits the page. */
function fitTitle(title: string): { text: string; size: number }[] {
  const sizeFor = (lines: string[]): number =>
    Math.min(14, Math.floor((10 * (WIDTH - 16)) / Math.max(...lines.map(widthOf))) / 10);
  const characters = [...title];
  const middle = characters.length >> 1;
  const spaces = characters.flatMap((character, at) =>
    character === ' ' && Math.abs(at - middle) < middle / 2 ? at : [],
  );
  const cut = spaces.sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle))[0] ?? middle;
  const lines =
    sizeFor([title]) === 14
      ? [title]
      : [characters.slice(0, cut), characters.slice(cut)].map((part) => part.join('').trim());
  return title ? lines.map((text) => ({ text, size: sizeFor(lines) })) : [];
}

function caption(text: string, y: number, colour = INK, size = 14): string {
  return `<text x="${WIDTH / 2}" y="${y}" font-size="${size}" fill="${colour}">${escapeText(text)}</text>`;
}

function pageText(title: string, content: readonly string[]): string {
  const lines = [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" height="${HEIGHT}" font-family="sans-serif" text-anchor="middle" fill="${INK}">`,
    title && `<title>${escapeText(title)}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    ...fitTitle(title).map(({ text, size }, line) => caption(text, 20 + 1.15 * size * line, INK, size)),
    ...content,
    '</svg>',
  ];
  return `${lines.filter((line) => line !== '').join('\n')}\n`;
}

/** A picture of the mesh. Hidden edges are faint, and the cut through an unbounded part is dashed. */
export function svgText(mesh: Mesh, title = ''): string {
  return pageText(title, [
    ...(mesh.dimension < 0 ? [caption('the empty set', HEIGHT / 2)] : shapes(mesh)),
    mesh.corners.some(({ isClipped }) => isClipped)
      ? caption('unbounded: clipped at the orange marks', HEIGHT - 14, CLIP_INK)
      : '',
  ]);
}

/** Voronoi's cells in shades of blue, with Delaunay's edges and the sites over them. */
export function diagramText({ sites, edges, cells }: Diagram, title = ''): string {
  const outlines = cells.flatMap(({ points, polygons, edges: sides }) =>
    (polygons.length > 0 ? polygons : sides).map(({ vertices }) => vertices.map((vertex) => points[vertex])),
  );
  const page = layOut([...sites, ...outlines.flat()]).map(([x, y]) => [x.toFixed(2), y.toFixed(2)]);
  const corners = page.slice(sites.length).values();
  const weight = Math.min(1.5, 15 / Math.sqrt(sites.length));
  const cell = (outline: readonly unknown[], place: number): string =>
    `<polygon class="cell" points="${outline.map(() => corners.next().value?.join()).join(' ')}" fill="${CELL_TONES[place % CELL_TONES.length]}"/>`;
  const dot = ([x, y]: string[], site: number): string =>
    `<circle cx="${x}" cy="${y}" r="${(2 * weight).toFixed(2)}"/>${sites.length > MOST_LABELS ? '' : `<text x="${x}" y="${y}" dy="-7" font-size="11">${site + 1}</text>`}`;
  return pageText(title, [
    `<g stroke="${INK}" stroke-width="${weight.toFixed(2)}" stroke-linejoin="round">`,
    ...outlines.map(cell),
    `</g><g stroke="${cells.length > 0 ? CLIP_INK : INK}" stroke-width="${(0.7 * weight).toFixed(2)}">`,
    ...edges.map(
      (ends) => `<polyline class="edge" points="${ends.map((site) => page[site].join()).join(' ')}"/>`,
    ),
    '</g>',
    ...page.slice(0, sites.length).map(dot),
  ]);
}
