import { tap } from 'rxjs';
import { InputError } from '../lib/runtime/errors.js';
import { paced } from '../streams/flow/paced.js';
import { CheckFailure, type Tool, type ToolEvent } from '../streams/tools/tool.js';
import { tellWarning } from '../streams/write/diagnostics.js';
import { checkReplaceable } from '../streams/write/file-plan.js';
import { isBinaryOnTerminal, binaryOnTerminal } from '../streams/write/formats.js';
import { ProgressLine } from '../streams/write/progress-line.js';
import { writeText } from '../streams/write/text-output.js';
import { relaunchIfNeeded } from './relaunch.js';
import { supervise } from './supervise.js';

export interface ToolFlags {
  readonly output?: string;
  readonly force?: boolean;
  readonly quiet?: boolean;
  readonly format?: string;
}

/** Runs a subcommand on its input files, into `--output` or standard output. */
export async function runTool(
  tool: Tool,
  inputs: readonly string[],
  { output = '-', force = false, quiet = false, format }: ToolFlags,
): Promise<void> {
  if (inputs.filter((input) => input === '-').length > 1)
    throw new InputError('only one of the files can be standard input');
  await relaunchIfNeeded(inputs);
  if (output !== '-') checkReplaceable(output, inputs, force, format);
  else if (isBinaryOnTerminal(format)) throw binaryOnTerminal();
  let failure: string | undefined;
  const progress = new ProgressLine(!quiet, false);
  const run = paced(tool).pipe(
    tap({
      next(event) {
        if (event.type === 'progress') progress.status = () => ({ text: event.text() });
        else if (event.type !== 'pause') progress.hide();
        if (event.type === 'warning' && !quiet) tellWarning(event);
        if (event.type === 'failure') failure = event.message;
      },
      finalize: () => progress.close(),
    }),
    writeText<ToolEvent>(
      output === '-' ? process.stdout : output,
      (target) => ({ write: (event) => event.type === 'text' && target.append(event.text) }),
      'stdout',
    ),
  );
  await supervise(run);
  if (failure !== undefined) throw new CheckFailure(failure);
}
