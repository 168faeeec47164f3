// The subcommands that read polyhedra and print one result.
import { basename } from 'node:path';

import { formatReadably } from '../../lib/algebra/numbers/decimals.js';
import type { Rational } from '../../lib/algebra/numbers/rational.js';
import type { System } from '../../lib/algebra/system.js';
import { chooseCoordinates } from '../../lib/api/descriptions.js';
import { BANNER, systemText, tolerantText, variablesLine } from '../../lib/formats/cdd/matrix-text.js';
import { offText } from '../../lib/formats/meshes/off-writer.js';
import { svgText } from '../../lib/formats/pictures/svg.js';
import {
  type Problem,
  hasDecimals,
  ignoredTolerance,
  toleranceOf,
  baseOf,
} from '../../lib/formats/problem.js';
import type { Space } from '../../lib/formats/reading.js';
import { roundedSystem } from '../../lib/formats/rounded-system.js';
import { buildMesh } from '../../lib/geometry/faces/mesh.js';
import { findChebyshevBall } from '../../lib/geometry/measures/chebyshev.js';
import { type Volume, computeCentroid, computeVolume } from '../../lib/geometry/measures/volume.js';
import {
  findPointOutside,
  intersect,
  minkowskiSum,
  pontryaginDifference,
} from '../../lib/geometry/operations/combinations.js';
import { polarOf } from '../../lib/geometry/operations/polar.js';
import { type AffineMap, imageOf, preimageOf, project } from '../../lib/geometry/operations/transform.js';
import type { Arithmetic } from '../../lib/jobs/arithmetic.js';
import { arithmeticWithin } from '../../lib/jobs/choose-arithmetic.js';
import { InputError, describeAt, quote } from '../../lib/runtime/errors.js';
import { type Warning, type Work, range } from '../../lib/runtime/steps.js';
import { finalWarnings } from '../jobs/job.js';
import { sourceName } from '../read/bytes.js';
import { loadInput, loadProblem, type InputSettings } from '../read/rows.js';
import { NodeWorkers } from '../workers/node-workers.js';
import { type ExchangeFormat, isExchangeFormat } from '../write/formats.js';
import { mergeLine } from '../write/listing-layout.js';
import { describe } from './info.js';
import { inExchangeFormat } from './matrix-result.js';
import type { ToolEvent } from './tool.js';

export interface GeometrySettings extends InputSettings {
  readonly threads?: number;
  /** Names of variables, and numbers from 1. */
  readonly onto?: readonly (number | string)[];
  readonly to?: 'inequalities' | 'generators';
  /** Prints the polyhedron again, with the figures as its comments. */
  readonly annotate?: boolean;
  readonly decimal?: boolean;
  readonly fVector?: boolean;
  /** The file of an affine map. */
  readonly map?: string;
  readonly preimage?: boolean;
  readonly format?: 'svg' | 'off' | 'cdd' | ExchangeFormat;
  readonly title?: string;
  readonly output?: string;
}

interface Given {
  readonly systems: readonly System[];
  readonly files: readonly string[];
  /** That of the first polyhedron. */
  readonly space: Space;
  readonly settings: GeometrySettings;
  readonly methods: Arithmetic;
  readonly map: AffineMap;
}

interface MatrixResult {
  readonly system: System;
  readonly comments?: readonly string[];
}

/** It may print a part early; it returns the rest. */
type Command = (given: Given) => Generator<ToolEvent, string | MatrixResult, void>;

function makes(operation: (given: Given) => Work<System>): Command {
  return function* (given) {
    return { system: yield* operation(given) };
  };
}

/** With `annotate` the figures are comments on the polyhedron, and otherwise they stand as `text`. */
function reported(
  { systems, settings }: Given,
  comments: readonly string[],
  text = comments,
): string | MatrixResult {
  return settings.annotate ? { system: systems[0], comments } : text.map((line) => `${line}\n`).join('');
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

/** Figures within a tolerance are decimals, since their fractions would only spell the noise. */
function isDecimal({ settings, methods }: Given): boolean {
  return settings.decimal === true || methods.tolerance !== undefined;
}

function figures(values: readonly Rational[], asDecimals: boolean): string {
  return values.map((value) => (asDecimals ? formatReadably(value) : value.toString())).join(' ');
}

function volumeLines(volume: Volume, given: Given): string[] {
  if (volume.kind === 'finite') return [figures([volume.value], isDecimal(given))];
  if (volume.kind === 'infinite') return ['infinite', 'the polyhedron is unbounded'];
  return [
    '0',
    `the volume is zero: the polyhedron is ${volume.dimension < 0 ? 'empty' : `flat, of dimension ${volume.dimension} in a space of ${given.systems[0].rows.width - 1}`}`,
  ];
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
    yield { type: 'text', text: `${figures(point, isDecimal(given))}\n` };
    yield {
      type: 'failure',
      message: `${sourceName(files[0])} does not contain ${sourceName(files[1])}: the point printed is outside`,
    };
    return '';
  },
  *volume(given) {
    const volume = yield* computeVolume(given.systems[0], given.methods, isDecimal(given));
    const [value, ...reasons] = volumeLines(volume, given);
    return reported(given, [`volume: ${value}`, ...reasons], [value, ...reasons.map((line) => `* ${line}`)]);
  },
  *centroid(given) {
    const { systems, methods } = given;
    const line = figures(yield* computeCentroid(systems[0], methods, isDecimal(given)), isDecimal(given));
    return reported(given, [`centroid: ${line}`], [line]);
  },
  *chebyshev(given) {
    const ball = yield* findChebyshevBall(given.systems[0], given.methods);
    if (ball.kind === 'empty') throw new InputError('the polyhedron is empty, so no ball fits in it');
    if (ball.kind === 'infinite') return reported(given, ['radius: infinite']);
    return reported(given, [
      `centre: ${figures(ball.centre, true)}`,
      `radius: ${figures([ball.radius], true)}`,
    ]);
  },
  *info(given) {
    return reported(given, yield* describe(given.systems[0], given.settings, given.methods));
  },
  *draw({ systems, files: [file], settings: { format, output, title }, methods }) {
    const mesh = yield* buildMesh(systems[0], methods);
    const isOff = format ? format === 'off' : /\.off$/i.test(output ?? '');
    return isOff ? offText(mesh) : svgText(mesh, title ?? (file === '-' ? '' : basename(file)));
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
  for (const file of files) {
    const problem = await loadInput(file, settings, signal, {
      keepsHeadings:
        isExchangeFormat(settings.format) || settings.onto?.some((own) => typeof own === 'string'),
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
  try {
    const systems = problems.map(({ system }) => system);
    const result = yield* COMMANDS[name]({ systems, files, space, settings, methods, map });
    warnings.push(...finalWarnings(methods));
    yield* new Map(warnings.map((warning) => [warning.message, warning])).values();
    if (typeof result === 'string') yield { type: 'text', text: result };
    else yield* printMatrix(result, methods, settings, variablesOfResult(settings, space));
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.reason, {
          file: [...files, ...(settings.map ? [settings.map] : [])].map(sourceName).join(' and '),
        })
      : error;
  } finally {
    workers.stop();
  }
}
