// The subcommands that read polyhedra and print one result.
import { basename } from 'node:path';

import type { System } from '../../lib/algebra/system.js';
import { chooseCoordinates } from '../../lib/api/descriptions.js';
import { BANNER, systemText, tolerantText, variablesLine } from '../../lib/formats/cdd/matrix-text.js';
import { offText } from '../../lib/formats/meshes/off-writer.js';
import { diagramText, svgText } from '../../lib/formats/pictures/svg.js';
import {
  type Problem,
  hasDecimals,
  ignoredTolerance,
  toleranceOf,
  baseOf,
} from '../../lib/formats/problem.js';
import type { Space } from '../../lib/formats/reading.js';
import { roundedSystem } from '../../lib/formats/rounded-system.js';
import { buildDiagram } from '../../lib/geometry/cells/diagram.js';
import { buildMesh } from '../../lib/geometry/faces/mesh.js';
import {
  findPointOutside,
  intersect,
  minkowskiSum,
  pontryaginDifference,
} from '../../lib/geometry/operations/combinations.js';
import { polarOf } from '../../lib/geometry/operations/polar.js';
import { project } from '../../lib/geometry/operations/projection.js';
import { imageOf, preimageOf } from '../../lib/geometry/operations/transform.js';
import type { Arithmetic } from '../../lib/jobs/arithmetic.js';
import { arithmeticWithin } from '../../lib/jobs/choose-arithmetic.js';
import { InputError, describeAt, quote } from '../../lib/runtime/errors.js';
import { type Warning, type Work, range } from '../../lib/runtime/steps.js';
import { finalWarnings } from '../jobs/job.js';
import { sourceName } from '../read/bytes.js';
import { loadInput, loadProblem } from '../read/rows.js';
import { NodeWorkers } from '../workers/node-workers.js';
import { isExchangeFormat } from '../write/formats.js';
import { mergeLine } from '../write/listing-layout.js';
import { CELLS } from './cells.js';
import {
  type Command,
  type GeometrySettings,
  type Given,
  type MatrixResult,
  figures,
  isDecimal,
} from './given.js';
import { describe } from './info.js';
import { printLatticePoints } from './lattice-points.js';
import { inExchangeFormat } from './matrix-result.js';
import { MEASURES } from './measures.js';
import { printNearest } from './nearest.js';
import { printRanges } from './ranges.js';
import { printSample } from './sample.js';
import type { ToolEvent } from './tool.js';

function makes(operation: (given: Given) => Work<System>): Command {
  return function* (given) {
    return { system: yield* operation(given) };
  };
}

/** A projection keeps some of the coordinates, and a map makes new ones. */
function variablesOfResult({ onto, map }: GeometrySettings, space: Space): readonly string[] | undefined {
  if (map !== undefined) return undefined;
  return (onto ? chooseCoordinates(onto, space) : space).variables;
}

/** An MPS file may name its variables by numbers that are not their places. */
function ambiguousNumbers({ onto = [] }: GeometrySettings, { file, names }: Problem): Warning[] {
  const variables = names?.variables ?? [];
  return onto
    .filter(
      (own) => typeof own === 'number' && variables.includes(`${own}`) && variables[own - 1] !== `${own}`,
    )
    .map((own) => ({
      type: 'warning',
      message: describeAt(
        { file },
        `--onto takes ${own} as a place, and not as the variable ${quote(`${own}`)}`,
      ),
    }));
}

async function* printMatrix(
  { system: exact, comments = [] }: MatrixResult,
  { tolerance, merged }: Arithmetic,
  { format, decimal, annotate }: GeometrySettings,
  variables?: readonly string[],
): AsyncGenerator<ToolEvent, void, void> {
  // An annotated polyhedron goes on in a pipe, and only its figures are rounded.
  const isRounded = decimal === true && !annotate && !tolerance;
  const system = isRounded ? roundedSystem(exact) : exact;
  if (isExchangeFormat(format))
    return yield* inExchangeFormat(format, system, {
      names: { variables },
      isDecimal: isRounded || Boolean(tolerance),
      comments,
    });
  const head = `${BANNER}\n${mergeLine(merged)}${comments.map((line) => `* ${line}\n`).join('')}${variablesLine(variables)}`;
  yield {
    type: 'text',
    text: head + (isRounded ? systemText(system, 'real') : tolerantText(system, tolerance)),
  };
}

const COMMANDS = {
  project: makes(({ systems, space, settings, methods }) =>
    project(systems[0], chooseCoordinates(settings.onto ?? [], space).columns, methods),
  ),
  canonical: makes(({ systems, settings, methods }) =>
    methods.canonical(systems[0], settings.to === 'generators' ? 'V' : 'H'),
  ),
  minkowski: makes(({ systems, methods }) => minkowskiSum(systems[0], systems[1], methods)),
  intersect: makes(({ systems, methods }) => intersect(systems[0], systems[1], methods)),
  difference: makes(({ systems, methods }) => pontryaginDifference(systems[0], systems[1], methods)),
  polar: makes(({ systems, methods }) => polarOf(systems[0], methods)),
  transform: makes(({ systems, settings, map, methods }) =>
    (settings.preimage ? preimageOf : imageOf)(systems[0], map, methods),
  ),
  *contains(given) {
    const { systems, files, methods } = given;
    const point = yield* findPointOutside(systems[0], systems[1], methods);
    if (!point) return '';
    yield { type: 'text', text: `${figures(point, isDecimal(given)).join(' ')}\n` };
    yield {
      type: 'failure',
      message: `${sourceName(files[0])} does not contain ${sourceName(files[1])}: the point printed is outside`,
    };
    return '';
  },
  ...MEASURES,
  ...CELLS,
  *info(given) {
    const { systems, settings, methods } = given;
    const comments = yield* describe(systems[0], settings, methods);
    return settings.annotate
      ? { system: systems[0], comments }
      : comments.map((line) => `${line}\n`).join('');
  },
  ranges: printRanges,
  sample: printSample,
  nearest: printNearest,
  'lattice-points': printLatticePoints,
  *draw({ systems: [system, within], files: [file], settings, methods }) {
    const { format, output, delaunay, voronoi, title = file === '-' ? '' : basename(file) } = settings;
    const isOff = format ? format === 'off' : /\.off$/i.test(output ?? '');
    if (within && !voronoi) throw new InputError('--within clips the cells of --voronoi, so give that too');
    if (!delaunay && !voronoi) {
      const mesh = yield* buildMesh(system, methods);
      return isOff ? offText(mesh) : svgText(mesh, title);
    }
    if (isOff) throw new InputError('a diagram can be drawn only as svg');
    return diagramText(yield* buildDiagram(system, { delaunay, voronoi, within }, methods), title);
  },
} satisfies Record<string, Command>;

export type GeometryCommand = keyof typeof COMMANDS;

export async function* runGeometry(
  name: GeometryCommand,
  files: readonly string[],
  settings: GeometrySettings,
  signal: AbortSignal,
): AsyncGenerator<ToolEvent, void, void> {
  const problems: Problem[] = [];
  const warnings: Warning[] = [];
  // The second file of `nearest` has points, which stream.
  const polyhedra = [
    ...(name === 'nearest' ? [files[0]] : files),
    ...(settings.within === undefined ? [] : [settings.within]),
  ];
  for (const file of polyhedra) {
    const problem = await loadInput(file, settings, signal, {
      keepsHeadings:
        name === 'ranges' ||
        isExchangeFormat(settings.format) ||
        settings.format === 'ndjson' ||
        settings.onto?.some((own) => typeof own === 'string'),
      partner: problems[0] && baseOf(problems[0]),
    });
    problems.push(problem);
    warnings.push(
      ...problem.warnings,
      ...ignoredTolerance(problem, settings),
      ...ambiguousNumbers(settings, problem),
    );
  }
  const space = baseOf(problems[0]);
  const mapFile =
    settings.map === undefined
      ? undefined
      : await loadProblem(settings.map, signal, { from: 'inequalities' });
  warnings.push(...(mapFile?.warnings ?? []));
  const map = range(mapFile?.system.rows.count ?? 0).map((row) => mapFile?.system.rows.rationals(row) ?? []);
  const tolerance = Math.max(...problems.map((problem) => toleranceOf(problem, settings, false) ?? 0));
  const decimals = tolerance ? undefined : problems.find(hasDecimals);
  const workers = new NodeWorkers(settings.threads);
  const methods = arithmeticWithin(tolerance, { workers, decimals: decimals?.system.rows });
  const said = new Set<string>();
  const takeWarnings = (): Warning[] =>
    [...warnings.splice(0), ...finalWarnings(methods)].filter(
      ({ message }) => said.size < said.add(message).size,
    );
  try {
    const systems = problems.map(({ system }) => system);
    const commands: Record<GeometryCommand, Command> = COMMANDS;
    const result = yield* commands[name]({
      systems,
      files,
      space,
      settings,
      methods,
      map,
      signal,
      takeWarnings,
    });
    yield* takeWarnings();
    if (typeof result === 'string') yield { type: 'text', text: result };
    else if (result) yield* printMatrix(result, methods, settings, variablesOfResult(settings, space));
  } catch (error) {
    throw error instanceof InputError && !error.location
      ? new InputError(error.reason, {
          file: [...polyhedra, ...(settings.map ? [settings.map] : [])].map(sourceName).join(' and '),
        })
      : error;
  } finally {
    workers.stop();
  }
}
