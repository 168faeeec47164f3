// The subcommands whose result is a few figures.
import { findChebyshevBall } from '../../lib/geometry/measures/chebyshev.js';
import { computeRelativeVolume, computeSurface, type Measure } from '../../lib/geometry/measures/relative.js';
import { computeCentroid, computeVolume } from '../../lib/geometry/measures/volume.js';
import { findEllipsoid } from '../../lib/geometry/sampling/ellipsoid.js';
import { InputError } from '../../lib/runtime/errors.js';
import { type Command, type Given, type MatrixResult, figures, isDecimal } from './given.js';
import { jsonLine } from './records.js';

/** Each has a number, a vector or the rows of a matrix, under its name. */
type Figures = Readonly<Record<string, string | readonly string[] | readonly (readonly string[])[]>>;

function rowsOf(figure: Figures[string]): readonly (readonly string[])[] {
  if (typeof figure === 'string') return [[figure]];
  return figure.every((entry) => typeof entry === 'string') ? [figure] : figure;
}

/** With `annotate` the figures are comments on the polyhedron. A lone figure is printed without its name. */
export function reported(given: Given, named: Figures, reason?: string): string | MatrixResult {
  const { annotate, format } = given.settings;
  const rows = Object.entries(named).flatMap(([name, figure]) =>
    rowsOf(figure).map((row) => ({ name, row })),
  );
  const labelled = rows.map(({ name, row }) => `${name}: ${row.join(' ')}`);
  if (annotate && format === 'ndjson') throw new InputError('--annotate needs a format that has comments');
  if (annotate) return { system: given.systems[0], comments: [...labelled, ...(reason ? [reason] : [])] };
  if (format === 'ndjson') return jsonLine({ type: 'figures', ...named, reason });
  if (format === 'csv') return rows.map(({ name, row }) => `${[name, ...row].join()}\n`).join('');
  const isBare = rows.length === 1 && rows[0].name !== 'radius';
  return `${isBare ? rows[0].row.join(' ') : labelled.join('\n')}\n${reason ? `* ${reason}\n` : ''}`;
}

function reportedMeasure(given: Given, name: string, measure: Measure): string | MatrixResult {
  if (measure.kind === 'infinite')
    return reported(given, { [name]: 'infinite' }, 'the polyhedron is unbounded');
  if (measure.kind === 'empty')
    return reported(given, { [name]: '0' }, `the ${name} is zero: the polyhedron is empty`);
  const [value] = figures([measure.value], isDecimal(given) || !measure.isExact);
  return reported(given, { [name]: value });
}

export const MEASURES = {
  *volume(given) {
    const { systems, settings, methods, space } = given;
    if (settings.relative)
      return reportedMeasure(
        given,
        'volume',
        yield* computeRelativeVolume(systems[0], methods, isDecimal(given)),
      );
    const volume = yield* computeVolume(systems[0], methods, isDecimal(given));
    if (volume.kind === 'finite') return reportedMeasure(given, 'volume', { ...volume, isExact: true });
    if (volume.kind === 'infinite') return reportedMeasure(given, 'volume', volume);
    if (volume.dimension < 0) return reportedMeasure(given, 'volume', { kind: 'empty' });
    const reason = `the polyhedron is flat, of dimension ${volume.dimension} in a space of ${space.width - 1}`;
    return reported(given, { volume: '0' }, `the volume is zero: ${reason}`);
  },
  *surface(given) {
    return reportedMeasure(
      given,
      'surface',
      yield* computeSurface(given.systems[0], given.methods, isDecimal(given)),
    );
  },
  *centroid(given) {
    const centroid = yield* computeCentroid(given.systems[0], given.methods, isDecimal(given));
    return reported(given, { centroid: figures(centroid, isDecimal(given)) });
  },
  *chebyshev(given) {
    const ball = yield* findChebyshevBall(given.systems[0], given.methods, given.settings.relative);
    if (ball.kind === 'empty') throw new InputError('the polyhedron is empty, so no ball fits in it');
    if (ball.kind === 'infinite') return reported(given, { radius: 'infinite' });
    return reported(given, { centre: figures(ball.centre, true), radius: figures([ball.radius], true)[0] });
  },
  *ellipsoid(given) {
    const { centre, matrix } = yield* findEllipsoid(given.systems[0], given.methods);
    return reported(given, { centre: centre.map(String), matrix: matrix.map((row) => row.map(String)) });
  },
} satisfies Record<string, Command>;
