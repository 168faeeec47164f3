import { CommanderError } from 'commander';
import { Exit, Stopped, explain } from './exit.js';
import { type ProgramName, buildProgram } from './program.js';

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
    if ('line' in explained) process.stderr.write(`${explained.line}\n`);
    code = explained.code;
    // The reader of a pipe may never take what is still waiting for it.
    if (error instanceof Stopped) process.exit(code);
  }
  await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
  // Standard input may still be open, and workers may still be stopping.
  process.exit(code);
}
