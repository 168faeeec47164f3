// The arguments of cddlib's programs.
import { InputError } from '../lib/runtime/errors.js';
import { answerAsCddlib } from '../streams/tools/cddlib.js';
import { ask } from './ask.js';
import { runTool } from './run-tool.js';

export type CddlibName = `${'cddexec' | 'scdd' | 'redcheck'}${'' | '_gmp'}`;

const MODES = ['--rep', '--repall', '--redcheck', '--adjacency'] as const;

export async function runAsCddlib(name: CddlibName, words: readonly string[]): Promise<void> {
  const flavour = name.endsWith('_gmp') ? 'rational' : 'real';
  if (name.startsWith('cddexec')) {
    const mode = MODES.find((known) => known === words.join(' '));
    if (!mode)
      throw new InputError(
        `${name} reads a cdd file from standard input, and needs one of ${MODES.join(', ')}`,
      );
    return await runTool((signal) => answerAsCddlib(mode, '-', flavour, signal), [], {});
  }
  const file = words[0] ?? (await ask('>> Input file: '))?.trim();
  if (!file || file === '-') throw new InputError(`${name} needs the name of a cdd file`);
  const question = name.startsWith('scdd') ? 'scdd' : 'redcheck';
  await runTool((signal) => answerAsCddlib(question, file, flavour, signal), [file], {});
}
