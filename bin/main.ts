import { CommanderError } from 'commander';
import { deliverSignals } from '../streams/files/exposure.js';
import { tell } from '../streams/write/diagnostics.js';
import { Exit, explain } from './exit.js';
import { type ProgramName, buildProgram } from './program.js';

const STDERR_MILLISECONDS = 1000;

function flushed(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => stream.on('error', resolve).write('', resolve));
}

/** Runs the command under one of its names, and ends the process. */
export async function main(name: ProgramName | 'get_essential'): Promise<never> {
  const words = process.argv.slice(2);
  let code: number = Exit.done;
  try {
    if (name === 'get_essential')
      await buildProgram('cddstream').parseAsync(['essential', ...words], { from: 'user' });
    else await buildProgram(name).parseAsync(words, { from: 'user' });
  } catch (error) {
    const explained =
      error instanceof CommanderError
        ? { code: error.exitCode === 0 ? Exit.done : Exit.badInput }
        : explain(error);
    if ('line' in explained) tell(`${explained.line}\n`);
    code = explained.code;
  }
  // Nobody may be reading standard error, and it is not worth a wait.
  const patience = new Promise((resolve) => setTimeout(resolve, STDERR_MILLISECONDS));
  await Promise.all([
    flushed(process.stdout),
    Promise.race([flushed(process.stderr), patience]),
    deliverSignals(),
  ]);
  // Standard input may still be open, and workers may still be stopping.
  process.exit(code);
}
