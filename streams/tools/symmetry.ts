import { findSymmetry } from '../../lib/conversion/by-symmetry.js';
import { symmetryText } from '../../lib/formats/cdd/symmetry-text.js';
import { requireExact } from '../../lib/jobs/choose-arithmetic.js';
import { arithmeticOf } from '../model/settings.js';
import { readGroup } from '../read/group-file.js';
import { loadInput, type InputSettings } from '../read/rows.js';
import type { ToolEvent } from './tool.js';

export interface SymmetrySettings extends InputSettings {
  readonly group?: string;
  readonly maps?: boolean;
}

export async function* describeGroup(
  [file]: readonly string[],
  settings: SymmetrySettings,
  signal: AbortSignal,
): AsyncGenerator<ToolEvent, void, void> {
  const problem = await loadInput(file, settings, signal);
  const { system, warnings } = problem;
  requireExact(arithmeticOf(problem, settings), problem.file);
  const group = await readGroup(settings.group, system);
  yield* warnings;
  yield { type: 'text', text: symmetryText(yield* findSymmetry(system, group), settings.maps ?? false) };
}
