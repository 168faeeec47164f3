// The subcommands that read polyhedra and print one result.
import { basename } from 'node:path';
import { buildMesh } from '../../lib/drawing/mesh.js';
import { offText } from '../../lib/drawing/off.js';
import { svgText } from '../../lib/drawing/svg.js';
import { InputError } from '../../lib/errors.js';
import { BANNER, systemText } from '../../lib/format/matrix-text.js';
import { canonicalForm } from '../../lib/geometry/canonical.js';
import { intersect, minkowskiSum } from '../../lib/geometry/combinations.js';
import { type PolyhedronInfo, describePolyhedron } from '../../lib/geometry/info.js';
import { type Volume, computeVolume } from '../../lib/geometry/volume.js';
import { project } from '../../lib/projection/project.js';
import type { Warning, Work } from '../../lib/steps.js';
import type { System } from '../../lib/system.js';
import { sourceName } from '../read/bytes.js';
import { loadProblem } from '../read/rows.js';
import { type TableSettings, tableSettingsOf } from '../read/table-settings.js';
import type { ToolEvent } from './tool.js';

export interface GeometrySettings extends TableSettings {
  readonly onto?: readonly number[];
  readonly to?: 'inequalities' | 'generators';
  /** Prints the polyhedron again, with the figures as its comments. */
  readonly annotate?: boolean;
  readonly format?: 'svg' | 'off';
  readonly title?: string;
  readonly output?: string;
}

function matrixFile(system: System, comments: readonly string[] = []): string {
  return `${BANNER}\n${comments.map((line) => `* ${line}\n`).join('')}${systemText(system)}`;
}

function volumeLines(volume: Volume, { rows }: System): string[] {
  if (volume.kind === 'finite') return [volume.value.toString()];
  if (volume.kind === 'infinite') return ['infinite', 'the polyhedron is unbounded'];
  return [
    '0',
    `the volume is zero: the polyhedron is ${volume.dimension < 0 ? 'empty' : `flat, of dimension ${volume.dimension} in a space of ${rows.width - 1}`}`,
  ];
}

function infoLines(info: PolyhedronInfo): string[] {
  const figures = {
    dimension: info.dimension,
    'ambient dimension': info.ambientDimension,
    empty: info.dimension < 0 ? 'yes' : 'no',
    bounded: info.isBounded ? 'yes' : 'no',
    vertices: info.vertexCount,
    rays: info.rayCount,
    lines: info.lineCount,
    facets: info.facetCount,
    equations: info.equationCount,
    'f-vector': info.fVector.join(' '),
  };
  return Object.entries(figures).map(([name, value]) => `${name}: ${value}`.trim());
}

type Command = (systems: readonly System[], settings: GeometrySettings, file: string) => Work<string>;

const COMMANDS = {
  *project([system], { onto = [] }) {
    return matrixFile(yield* project(system, onto));
  },
  *canonical([system], { to }) {
    return matrixFile(yield* canonicalForm(system, to === 'generators' ? 'V' : 'H'));
  },
  *minkowski([first, second]) {
    return matrixFile(yield* minkowskiSum(first, second));
  },
  *intersect([first, second]) {
    return matrixFile(yield* intersect(first, second));
  },
  *volume([system], { annotate }) {
    const [value, ...reasons] = volumeLines(yield* computeVolume(system), system);
    return annotate
      ? matrixFile(system, [`volume: ${value}`, ...reasons])
      : `${value}\n${reasons.map((reason) => `* ${reason}\n`).join('')}`;
  },
  *info([system], { annotate }) {
    const lines = infoLines(yield* describePolyhedron(system));
    return annotate ? matrixFile(system, lines) : `${lines.join('\n')}\n`;
  },
  *draw([system], { format, output, title }, file) {
    const mesh = yield* buildMesh(system);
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
  const systems: System[] = [];
  const warnings: Warning[] = [];
  for (const file of files) {
    const problem = await loadProblem(file, signal, tableSettingsOf(settings));
    systems.push(problem.system);
    warnings.push(...problem.warnings);
  }
  try {
    const text = yield* COMMANDS[name](systems, settings, files[0]);
    yield* warnings;
    yield { type: 'text', text };
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.reason, { file: files.map(sourceName).join(' and ') })
      : error;
  }
}
