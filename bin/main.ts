import { deliverSignals } from '../streams/files/exposure.js';
import { tell } from '../streams/write/diagnostics.js';
import type { CddlibName } from './cddlib.js';
import { Exit, explain } from './exit.js';
import { type ProgramName, buildProgram, checkFirstWord } from './program.js';

const STDERR_MILLISECONDS = 1000;

function flushed(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => stream.on('error', resolve).write('', resolve));
}

function isCddlib(name: string): name is CddlibName {
  return /^(?:cddexec|scdd|redcheck)/.test(name);
}

/** Runs the command under one of its names, and ends the process. */
export async function main(name: ProgramName | CddlibName | 'get_essential'): Promise<never> {
  const words = process.argv.slice(2);
  let code: number = Exit.done;
  try {
    if (isCddlib(name)) await (await import('./cddlib.js')).runAsCddlib(name, words);
    else if (name === 'get_essential')
      await buildProgram('cddstream').parseAsync(['essential', ...words], { from: 'user' });
    else {
      const program = buildProgram(name);
      checkFirstWord(program, words);
      await program.parseAsync(words, { from: 'user' });
    }
  } catch (error) {
    const explained = explain(error);
    code = explained.code;
    // cddlib's clients look for this word on standard output.
    if (explained.line && isCddlib(name)) {
      process.stdout.write(`*${code === Exit.badInput ? 'Input ' : ''}Error: ${explained.line}\n`);
      code = 1;
    } else if (explained.line) tell(`${explained.line}\n`);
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
