import { type Command, InvalidArgumentError, Option } from 'commander';

import { parseWhole } from '../lib/algebra/numbers/number-token.js';
import type { GeometryCommand } from '../streams/tools/geometry.js';
import type { Tool } from '../streams/tools/tool.js';
import { tellWarning } from '../streams/write/diagnostics.js';
import { OUTPUT_FORMATS } from '../streams/write/formats.js';
import { type RunFlags, runFile } from './run-file.js';
import type { ToolFlags } from './run-tool.js';

const MOST_THREADS = 1024;
const FILE_HELP = 'a file of any format that is read, or - for standard input';
/** The tools whose result is a polyhedron. */
const MAKERS = new Set([
  'project',
  'canonical',
  'polar',
  'transform',
  'difference',
  'minkowski',
  'intersect',
]);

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

function addSymmetryCommand(program: Command, name: string, description: string): Command {
  return reading(withOutput(program.command(name).description(description)))
    .argument('[file]', FILE_HELP, '-')
    .addOption(groupOption());
}

/** A comma within brackets is a part of a name, as in x(1,2). */
function parseCoordinates(text: string): (number | string)[] {
  const words = text.split(/,(?![^([]*[)\]])/).map((word) => word.trim());
  if (words.includes(''))
    throw new InvalidArgumentError('It must be names or numbers from 1 with commas between, as in 1,4,corn.');
  return words.map((word) => parseWhole(word) ?? word);
}

/** Gives a subcommand its action. The tool is loaded only when it runs. */
function runs<Flags>(
  command: Command,
  load: () => Promise<(files: string[], flags: Flags, signal: AbortSignal) => ReturnType<Tool>>,
): Command {
  return command.action(async () => {
    const files = command.processedArgs.flat() as string[];
    const flags = flagsOf<Flags & Partial<Record<'map' | 'group' | 'external', string>>>(command);
    const tool = await load();
    const inputs = [...files, flags.map, flags.group, flags.external].filter((path) => path !== undefined);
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

function addComputing(program: Command, name: string, description: string): Command {
  return reading(withOutput(program.command(name).description(description)))
    .addOption(toleranceOption())
    .addOption(threadsOption());
}

function addGeometry(program: Command, name: GeometryCommand, description: string, fileCount = 1): Command {
  const command = addComputing(program, name, description);
  if (MAKERS.has(name)) command.addOption(formatOption(['cdd'])).addOption(decimalOption());
  if (fileCount === 2) command.argument('<first>', FILE_HELP);
  command.argument(fileCount === 2 ? '[second]' : '[file]', FILE_HELP, '-');
  return runs(command, async () =>
    (await import('../streams/tools/geometry.js')).runGeometry.bind(undefined, name),
  );
}

export function addSubcommands(program: Command): void {
  const annotate = [
    '--annotate',
    'print the polyhedron again, with the figures as comments, to go on in a pipe',
  ] as const;
  addGeometry(program, 'project', 'the minimal inequalities of a projection').requiredOption(
    '--onto <coordinates>',
    'those to keep, by name or by number from 1, as in 1,4,corn',
    parseCoordinates,
  );
  addGeometry(program, 'canonical', 'the minimal system in one normal form').addOption(
    new Option('--to <kind>', 'the representation')
      .choices(['inequalities', 'generators'])
      .default('inequalities'),
  );
  addGeometry(program, 'volume', 'the exact volume')
    .option(...annotate)
    .addOption(decimalOption());
  addGeometry(program, 'centroid', 'the centre of mass')
    .option(...annotate)
    .addOption(decimalOption());
  runs(
    addComputing(program, 'ranges', 'the least and the greatest value of each coordinate')
      .argument('[file]', FILE_HELP, '-')
      .addOption(formatOption(['cdd', 'ndjson'], ['csv']))
      .addOption(decimalOption()),
    async () => (await import('../streams/tools/ranges.js')).listRanges,
  );
  addGeometry(program, 'chebyshev', 'the largest ball inside').option(...annotate);
  addGeometry(program, 'polar', 'the y with x . y <= 1 for every x of the polyhedron');
  addGeometry(program, 'transform', 'the image or preimage under an affine map')
    .requiredOption('--map <path>', 'one row "t m1 ... md" for each new coordinate t + m1 x1 + ... + md xd')
    .option('--preimage', 'the points that the map sends into the polyhedron');
  addGeometry(program, 'difference', 'the Pontryagin difference: the x with x + second inside first', 2);
  addGeometry(
    program,
    'contains',
    'exit 0 if the second lies in the first; else exit 1 and print a point that does not',
    2,
  ).addOption(decimalOption());
  addGeometry(program, 'minkowski', 'the Minkowski sum of two polyhedra', 2);
  addGeometry(program, 'intersect', 'the intersection of two polyhedra', 2);
  addGeometry(program, 'info', 'dimension, boundedness, counts and f-vector')
    .option(...annotate)
    .option('--no-f-vector', 'leave out the f-vector, which visits every face');
  addGeometry(program, 'draw', 'a picture of a polyhedron in 2 or 3 dimensions')
    .addOption(
      new Option('--format <form>', 'default: svg, or off for a file named *.off').choices(['svg', 'off']),
    )
    .option('--title <text>', "the caption; default: the file's name");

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
      .description("check a result, ours or another program's, in exact arithmetic")
      .argument('<input>', FILE_HELP)
      .argument('<result>', 'a conversion, or an .lps, .fis or .vis file')
      .option('--quick', 'leave out the proof that no row of a conversion is missing')
      .option('--exact', 'allow no tolerance for decimals')
      .addOption(groupOption())
      .addOption(toleranceOption())
      .option('--external <path>', 'the external file of a listing'),
    async () => (await import('../streams/tools/verify.js')).verifyResult,
  );
}
