// Which files a run writes, by cdd's naming, and whether it may.
import { statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';

import { opposite } from '../../lib/algebra/system.js';
import type { Shard } from '../../lib/conversion/method.js';
import { relationExtension } from '../../lib/formats/cdd/relation-text.js';
import type { Problem } from '../../lib/formats/problem.js';
import { InputError } from '../../lib/runtime/errors.js';
import { isReplaced } from '../files/destination.js';
import { readPart } from '../files/small-reads.js';
import { writing } from '../files/system-errors.js';
import { requestedRelations } from '../jobs/relations.js';
import { type ExchangeFormat, extensionFor, isExchangeFormat } from './formats.js';
import type { SideRole } from './side-files.js';

export interface Destination {
  /** `-` for standard input. */
  readonly input: string;
  /** The main result's path, or `-` for no file at all. */
  readonly output?: string;
  readonly outDir?: string;
  readonly shard?: Shard;
  readonly format?: string;
}

export interface FilePlan {
  readonly main?: string;
  /** Whether there is a main file, and it is no device, so that a checkpoint can stand beside it. */
  readonly isMainPlain: boolean;
  /** Every side result, with its path if files are written. */
  readonly sides: ReadonlyMap<SideRole, string | undefined>;
  /** The file of the other representation. */
  readonly partner?: string;
}

const BANNER_BYTES = 400;
/** How results of cddstream, cdd+, cddlib and lrs begin. */
const GENERATED =
  /^(?:\* ?(?:cddstream|cdd\+|cddlib|cdd):|(?:\\ )?cddstream: |\*Input File ?:|\*g?lrs:|(?:ext|ine)_file: (?:Generators|Inequalities))/m;

function mainExtension({ options, system }: Problem): string | undefined {
  const { job } = options;
  if (job === 'postanalysis') return undefined;
  if (job === 'convert' || job === 'preprojection') return system.representation === 'H' ? '.ext' : '.ine';
  if (job === 'tope_listing') return '.tis';
  return job.startsWith('facet') ? '.fis' : job.startsWith('vertex') ? '.vis' : '.lps';
}

/** Throws if the format cannot hold the job's result. */
function exchangeExtension({ options: { job }, system }: Problem, format: ExchangeFormat): string {
  if (job === 'convert' || job === 'preprojection')
    return extensionFor(format, opposite(system.representation));
  if (job === 'facet_listing' || job === 'vertex_listing' || (format === 'csv' && job !== 'postanalysis'))
    return extensionFor(format, system.representation);
  throw new InputError(
    `--format ${format} holds a polyhedron, and ${job} gives none${format === 'csv' ? '' : '; use csv or ndjson'}`,
  );
}

function sideEndings(problem: Problem): [SideRole, string][] {
  const { inForce, job } = problem.options;
  const endings = requestedRelations(problem).map((name): [SideRole, string] => [
    name,
    relationExtension(name, problem.system),
  ]);
  if (job === 'preprojection') endings.push(['subsystem', 'sub.ine']);
  if (inForce.has('verify_input')) endings.push(['solved', '.solved']);
  if (inForce.has('logfile_on')) endings.push(['log', '.ddl']);
  return endings;
}

export function planFiles(problem: Problem, { input, output, outDir, shard, format }: Destination): FilePlan {
  const isPiped = input === '-' || !statSync(input).isFile();
  const source = isPiped ? (output ?? 'stdin') : input.replace(/\.gz$/, '');
  const name = basename(source);
  const part = shard ? `.${shard.index}of${shard.count}` : '';
  const pathIn = (folder: string, ending: string): string => {
    const plain = `${basename(name, extname(name))}${part}${ending}`;
    return join(folder, plain === name && !isPiped ? name + ending : plain);
  };
  const writesFiles = output !== '-' && (!isPiped || output !== undefined || outDir !== undefined);
  // Nothing can stand beside a device.
  const hasFolder = !isPiped || outDir !== undefined || isReplaced(source);
  const pathOf = (ending: string): string | undefined =>
    writesFiles && hasFolder ? pathIn(outDir ?? dirname(source), ending) : undefined;
  const extension = mainExtension(problem);
  // As in PORTA, the new extension follows the old one. A user's own x.csv or x.npy is so never replaced.
  const appended =
    isExchangeFormat(format) && join(outDir ?? dirname(source), name + exchangeExtension(problem, format));
  const main =
    extension && writesFiles ? (output ?? (pathOf(extension) && (appended || pathOf(extension)))) : undefined;
  const partnerEnding = problem.system.representation === 'H' ? '.ext' : '.ine';
  const partners = isPiped
    ? []
    : [dirname(source), outDir ?? dirname(source)].map((folder) => pathIn(folder, partnerEnding));
  const partner = extension
    ? main
    : (partners.find((path) => statSync(path, { throwIfNoEntry: false })) ?? partners[0]);
  const isMainPlain = main !== undefined && isReplaced(main);
  return {
    main,
    isMainPlain,
    partner,
    sides: new Map(sideEndings(problem).map(([role, ending]) => [role, pathOf(ending)])),
  };
}

/** A result in PORTA's format has the banner as its last line. */
function hasBanner(path: string, size: number): boolean {
  const linesFrom = (start: number): string[] => readPart(path, start, BANNER_BYTES).split('\n');
  const last = /\.(?:poi|ieq)$/i.test(path) ? linesFrom(Math.max(0, size - BANNER_BYTES)).slice(-2) : [];
  return GENERATED.test([...linesFrom(0).slice(0, 4), ...last].join('\n'));
}

/** Refuses to replace one of the run's own inputs, or, without `force`, a polyhedron that no program wrote. */
export function checkReplaceable(
  path: string,
  inputs: readonly string[],
  force: boolean,
  format?: string,
): void {
  const flag = format === 'proof' ? '--proof' : '-o';
  const existing = writing(path, () => statSync(path, { throwIfNoEntry: false, bigint: true }));
  if (!existing?.isFile() || !isReplaced(path)) return;
  const others = inputs.map((input) =>
    input === '-' ? undefined : statSync(input, { throwIfNoEntry: false, bigint: true }),
  );
  if (others.some((other) => other?.ino === existing.ino && other.dev === existing.dev)) {
    throw new InputError(`the result would replace an input of this run; choose another name with ${flag}`, {
      file: path,
    });
  }
  const isPolyhedron = (isExchangeFormat(format) ? /\.(?:ine|ext|lp|poi|ieq)$/i : /\.(?:ine|ext)$/i).test(
    path,
  );
  if (
    !force &&
    isPolyhedron &&
    existing.size > 0n &&
    !writing(path, () => hasBanner(path, Number(existing.size)))
  ) {
    throw new InputError(
      `this file exists and is not a generated result; give --force to replace it, or another name with ${flag}`,
      { file: path },
    );
  }
}
