import { findSymmetry } from '../../lib/conversion/by-symmetry.js';
import type { ArithmeticChoice } from '../../lib/format/problem.js';
import { symmetryText } from '../../lib/format/symmetry-text.js';
import { requireExact } from '../../lib/real/choose-arithmetic.js';
import { arithmeticOf } from '../model/settings.js';
import { readGenerators } from '../read/group-file.js';
import { loadProblem } from '../read/rows.js';
import { type TableSettings, tableSettingsOf } from '../read/table-settings.js';
import type { ToolEvent } from './tool.js';

export interface SymmetrySettings extends TableSettings, ArithmeticChoice {
  readonly option?: readonly string[];
  readonly group?: string;
  readonly maps?: boolean;
}

export async function* describeGroup(
  file: string,
  settings: SymmetrySettings,
  signal: AbortSignal,
): AsyncGenerator<ToolEvent, void, void> {
  const problem = await loadProblem(file, signal, {
    ...tableSettingsOf(settings),
    extraOptions: settings.option,
  });
  const { system, warnings } = problem;
  requireExact(arithmeticOf(problem, settings), problem.file);
  const group =
    settings.group === undefined
      ? undefined
      : { generators: await readGenerators(settings.group), rowCount: system.rows.count };
  yield* warnings;
  yield { type: 'text', text: symmetryText(yield* findSymmetry(system, group), settings.maps ?? false) };
}
