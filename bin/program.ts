// The command line. Each command's code is loaded only when it runs.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';

import { Command, InvalidArgumentError, Option } from 'commander';

import { CONVERSION_METHODS } from '../lib/conversion/method-names.js';
import type { Shard } from '../lib/conversion/method.js';
import { OPTION_TABLE } from '../lib/formats/cdd/option-table.js';
import { nearSpelling, nearestWord } from '../lib/formats/spelling.js';
import { InputError, quote } from '../lib/runtime/errors.js';
import { TEXT_FORMATS, BINARY_FORMATS } from '../streams/read/formats.js';
import { ask } from './ask.js';
import { addGeometrySubcommands } from './geometry-subcommands.js';
import { type RunFlags, runFile } from './run-file.js';
import {
  addSubcommands,
  columnsOption,
  decimalOption,
  fileOption,
  formatOption,
  fromOption,
  groupOption,
  onlyNewOption,
  proofOption,
  threadsOption,
  toleranceOption,
} from './subcommands.js';

export type ProgramName = 'cddstream' | 'cddr+' | 'cddf+';

const ARGUMENT_NAMES = {
  seed: 'SEED',
  tolerance: 'NUMBER',
  digits: 'COUNT',
  objective: 'C0 .. CD',
  rows: 'K I1 .. IK',
  columns: 'K J1 .. JK',
};

const IMPLIED_FLAGS: Record<ProgramName, Partial<RunFlags>> = {
  cddstream: {},
  'cddr+': { exact: true, force: true },
  'cddf+': { decimal: true, force: true },
};

const EXAMPLES = `
Examples:
  cddstream cube.ine                         vertices to stdout and cube.ext
  cddstream cube.ine | cddstream -           and back again
  cddstream cube.ine --option "maximize 0 1 1 1"
  cddstream base.ine --external rows.gz --fail-on-essential
  cddstream model.lp --external cuts.txt     lines such as c1: x + y <= 10
  cddstream points.csv --from points         the convex hull of a table
  cddstream model.mps                        the optimum of a linear program
  cddstream mesh.stl --format lp             the facets of a hull, as x1 + 2 x2 <= 3
  cddstream project --onto 1,2 cube.ine | cddstream draw > square.svg

Exit codes: 0 done, 1 a requested check failed, 2 bad usage or input,
3 a resource or I/O failure. An interrupted run dies of its signal.`;

function optionHelp(): string {
  const lines = OPTION_TABLE.map(
    ({ name, argument, help }) =>
      `  ${`${name} ${argument ? ARGUMENT_NAMES[argument] : ''}`.padEnd(31)} ${help}`,
  );
  return `\nFile options, after "end" or through --option:\n${lines.join('\n')}`;
}

function formatHelp(): string {
  const formats = [...TEXT_FORMATS, ...BINARY_FORMATS].map(
    ({ name, extensions }) => `  ${name.padEnd(31)} ${extensions.join(' ')}`,
  );
  return `\nFormats that are read beside cdd's and CSV, each known by its content:\n${formats.join('\n')}`;
}

function parseShard(text: string): Shard {
  const [index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError('It must be K/N with K from 1 to N.');
  return { index, count };
}

function idOption(): Option {
  return new Option(
    '--id <column>',
    "the table's column that names each row in its verdict, by name or number",
  );
}

async function askForFile(name: ProgramName): Promise<string> {
  const answer = name === 'cddstream' ? undefined : (await ask('>> Input file: '))?.trim();
  if (!answer) throw new InputError('give an input file, or - for standard input; --help shows the usage');
  return answer;
}

/** A first word that is no file may be meant as a subcommand, whose flags would hide the slip. */
export function checkFirstWord({ commands }: Command, [first = '-', second = '-']: readonly string[]): void {
  const names = commands.map((command) => command.name());
  if (first.startsWith('-') || names.includes(first) || existsSync(first)) return;
  const meant = nearSpelling(first, names);
  const start = `${quote(first)} is neither a file nor a command`;
  if (meant) throw new InputError(`${start}; did you mean "${meant}"?`);
  if (!second.startsWith('-') && /^[\w-]+$/.test(first))
    throw new InputError(
      `${start}; the nearest command is "${nearestWord(first, names)}", and --help lists all`,
    );
}

export function buildProgram(name: ProgramName): Command {
  const program = new Command(name)
    .description(
      'Exact convex polyhedra: vertices and facets, linear programs, redundancy. Reads the files of cdd+.',
    )
    .exitOverride()
    .configureOutput({
      outputError: (text, write) =>
        write(
          `${name}: ${text
            .replace(/^error: /, '')
            .trim()
            .replace(/\s*\n\s*/g, ' ')}\n`,
        ),
    })
    .enablePositionalOptions()
    .argument('[file]', 'a file of any format below, or - for standard input')
    .allowExcessArguments()
    .option('-o, --output <path>', 'the main result file; "-" writes no file')
    .option('--out-dir <dir>', 'where the result files go')
    .addOption(fileOption())
    .option('--external <path>', 'check the rows of this file ("-": standard input) against the polyhedron')
    .addOption(fromOption())
    .addOption(columnsOption())
    .addOption(idOption())
    .option('--exact', 'take decimals as the exact fractions that they spell')
    .addOption(toleranceOption())
    .addOption(decimalOption())
    .addOption(formatOption(['cdd', 'ndjson']))
    .addOption(threadsOption())
    .addOption(proofOption())
    .option('--fail-on-essential', 'exit 1 if an external row changes the polyhedron')
    .addOption(new Option('--method <name>', 'of a conversion; default: auto').choices(CONVERSION_METHODS))
    .addOption(groupOption())
    .option('--shard <k/n>', 'do only part K of N of a conversion or an external file', parseShard)
    .option('--resume', 'continue from the checkpoint of an interrupted run')
    .addOption(onlyNewOption())
    .option('--force', 'replace an .ine or .ext file that no program wrote')
    .option('-q, --quiet', 'dynout_off and stdout_off')
    .option('-V, --version', 'print the version')
    .addHelpText('after', () => `${formatHelp()}\n${optionHelp()}\n${EXAMPLES}`)
    .action(async (file: string | undefined, flags: RunFlags & { version?: boolean }) => {
      checkFirstWord(program, program.args);
      if (program.args.length > 1)
        throw new InputError(
          `too many arguments: give one file, not ${program.args.length}; a command comes first`,
        );
      if (flags.version)
        process.stdout.write(
          `${(createRequire(import.meta.filename)('#package') as { version: string }).version}\n`,
        );
      else await runFile(file ?? (await askForFile(name)), { ...flags, ...IMPLIED_FLAGS[name] });
    });
  addGeometrySubcommands(program);
  addSubcommands(program);
  for (const command of program.commands) {
    command.allowExcessArguments(false);
    // A tool that reads the external file again must know which column is no number.
    if (command.options.some(({ long }) => long === '--external')) command.addOption(idOption());
  }
  return program;
}
