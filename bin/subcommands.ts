import { type Command, InvalidArgumentError, Option } from 'commander';

import { parseWhole } from '../lib/algebra/numbers/number-token.js';
import type { Tool } from '../streams/tools/tool.js';
import { tellWarning } from '../streams/write/diagnostics.js';
import { OUTPUT_FORMATS } from '../streams/write/formats.js';
import { type RunFlags, runFile } from './run-file.js';
import type { ToolFlags } from './run-tool.js';

const MOST_THREADS = 1024;
export const FILE_HELP = 'a file of any format that is read, or - for standard input';

export function formatOption(own: readonly string[], others = Object.keys(OUTPUT_FORMATS)): Option {
  return new Option('--format <form>', 'the form of the result').choices([...own, ...others]).default('cdd');
}

export function decimalOption(): Option {
  return new Option('--decimal', 'print decimals in place of exact fractions');
}

export function onlyNewOption(): Option {
  return new Option('--only-new', 'with --resume, print only the rows that come after the checkpoint');
}

export function fromOption(): Option {
  return new Option('--from <kind>', 'read a plain table, CSV or NumPy array of these').choices([
    'points',
    'generators',
    'inequalities',
  ]);
}

export function columnsOption(): Option {
  return new Option(
    '--columns <list>',
    "the table's columns to read, by name or number, as in x,y,z",
  ).argParser((text) => text.split(',').map((name) => name.trim()));
}

export function toleranceOption(): Option {
  return new Option(
    '--tolerance <x>',
    'take distances as zero below this part of the size and of the coordinates, as 1e-6',
  )
    .conflicts('exact')
    .argParser((text) => {
      const value = text.trim() === '' ? NaN : Number(text);
      if (!(value >= 0 && value < 1))
        throw new InvalidArgumentError('It must be a number that is at least 0 and below 1.');
      return value;
    });
}

export function threadsOption(): Option {
  return new Option('--threads <n>', 'default: the cores available').argParser((text) => {
    const count = parseWhole(text);
    if (count === undefined || count < 1 || count > MOST_THREADS)
      throw new InvalidArgumentError(`It must be a whole number from 1 to ${MOST_THREADS}.`);
    return count;
  });
}

export function fileOption(): Option {
  return new Option(
    '--option <text>',
    "a file option, as if written after the file's own; repeatable",
  ).argParser((text: string, texts: string[] | undefined) => [...(texts ?? []), ...text.split(/\r?\n/)]);
}

export function groupOption(): Option {
  return new Option(
    '--group <path>',
    'use the subgroup that these permutations of the rows or coordinates generate',
  );
}

export function proofOption(): Option {
  return new Option('--proof <path>', 'write a proof of the result, for cddstream-check; .gz compresses it');
}

function addSymmetryCommand(program: Command, name: string, description: string): Command {
  return reading(withOutput(program.command(name).description(description)))
    .argument('[file]', FILE_HELP, '-')
    .addOption(groupOption());
}

/** Gives a subcommand its action. The tool is loaded only when it runs. */
export function runs<Flags>(
  command: Command,
  load: () => Promise<(files: string[], flags: Flags, signal: AbortSignal) => ReturnType<Tool>>,
): Command {
  return command.action(async () => {
    const files = command.processedArgs.flat() as string[];
    const flags = flagsOf<Flags & Partial<Record<'map' | 'within' | 'group' | 'external', string>>>(command);
    const tool = await load();
    const inputs = [...files, flags.map, flags.within, flags.group, flags.external].filter(
      (path) => path !== undefined,
    );
    await (await import('./run-tool.js')).runTool((signal) => tool(files, flags, signal), inputs, flags);
  });
}

function reading(command: Command): Command {
  return command.addOption(fromOption()).addOption(columnsOption()).addOption(fileOption());
}

/** The subcommand's flags, and those that were given before its name. */
function flagsOf<Flags>(command: Command): Flags & ToolFlags {
  const given = Object.entries(command.parent?.opts() ?? {}).filter(
    ([name]) => command.parent?.getOptionValueSource(name) === 'cli',
  );
  const known = new Set(command.options.map((option) => option.attributeName()));
  for (const option of command.parent?.options ?? []) {
    const name = option.attributeName();
    if (!known.has(name) && name !== 'quiet' && given.some(([other]) => other === name))
      tellWarning({ type: 'warning', message: `${command.name()} ignores ${option.long}` });
  }
  return {
    ...command.opts<Flags & ToolFlags>(),
    ...Object.fromEntries(
      given.filter(([name]) => known.has(name) && command.getOptionValueSource(name) !== 'cli'),
    ),
  };
}

function withOutput(command: Command): Command {
  return command
    .option('-o, --output <path>', 'write this file instead of standard output')
    .option('-q, --quiet', 'no warnings')
    .option('--exact', 'take decimals exactly, whatever zero_tolerance says')
    .option('--force', 'replace an .ine or .ext file that no program wrote');
}

export function addComputing(program: Command, name: string, description: string): Command {
  return reading(withOutput(program.command(name).description(description)))
    .addOption(toleranceOption())
    .addOption(threadsOption());
}

export function addSubcommands(program: Command): void {
  runs(
    addSymmetryCommand(
      program,
      'symmetry',
      'the group of affine symmetries, and the orbits of the rows',
    ).option('--maps', "show each generator's map, in the form that transform takes"),
    async () => (await import('../streams/tools/symmetry.js')).describeGroup,
  );

  addSymmetryCommand(program, 'orbits', 'one row of the other representation for each orbit')
    .addOption(threadsOption())
    .addOption(formatOption(['cdd', 'ndjson']))
    .option('--resume', 'continue from the checkpoint of an interrupted run with -o')
    .addOption(onlyNewOption())
    .addOption(proofOption())
    .addOption(decimalOption())
    .action(async (file: string, _: unknown, command: Command) => {
      const { output = '-', quiet, ...flags } = flagsOf<RunFlags>(command);
      // Without a file, the rows go to stdout even in a quiet run.
      const option = [...(flags.option ?? []), ...(quiet ? ['stdout_off'] : [])];
      await runFile(file, {
        ...flags,
        option,
        output,
        quiet: quiet && output !== '-',
        method: 'symmetry',
        listsOrbits: true,
      });
    });

  runs(
    withOutput(program.command('essential'))
      .description('the minimal system behind a .fis or .vis file')
      .argument('[listing]', 'the listing, or - for standard input', '-')
      .addOption(formatOption(['cdd']))
      .addOption(decimalOption())
      .option('--input <path>', 'the polyhedron, if it is not where the listing says')
      .option('--external <path>', 'the external file, if it is not where the listing says')
      .addOption(fromOption())
      .addOption(columnsOption()),
    async () => (await import('../streams/tools/essential.js')).essentialSystem,
  );
  runs(
    addComputing(program, 'estimate', 'the likely number of rows of a conversion, and its time').argument(
      '[file]',
      FILE_HELP,
      '-',
    ),
    async () => (await import('../streams/tools/estimate.js')).estimateConversion,
  );
  runs(
    withOutput(program.command('merge'))
      .description('the shards of a conversion or of an external check as one result')
      .argument('<shards...>', 'one file for each of 1/N to N/N, in any order'),
    async () => (await import('../streams/tools/merge.js')).mergeShards,
  );
  runs(
    reading(program.command('verify'))
      .description("check a result, ours or another program's, by finding and checking a proof")
      .argument('<input>', FILE_HELP)
      .argument('<result>', 'a conversion, a listing, a solution, a mesh or a proof, in any format')
      .option('--quick', 'leave out the proof that no row of a conversion is missing')
      .option('-q, --quiet', 'no progress and no warnings')
      .option('--exact', 'allow no tolerance for decimals')
      .addOption(proofOption())
      .addOption(groupOption())
      .addOption(toleranceOption())
      .option('--external <path>', 'the external file of a listing'),
    async () => (await import('../streams/tools/verify/verify.js')).verifyResult,
  );
}
