// What cddlib's programs cddexec, scdd and redcheck print and write.

import type { Objective } from '../../lib/algebra/program.js';
import { type System, opposite } from '../../lib/algebra/system.js';
import {
  type Flavour,
  ROW_KINDS,
  familyText,
  matrixText,
  minimalFormText,
  objectiveText,
  solutionText,
} from '../../lib/formats/cdd/cddlib-text.js';
import { BANNER } from '../../lib/formats/cdd/matrix-text.js';
import type { Arithmetic } from '../../lib/jobs/arithmetic.js';
import { findMinimalForm, findNeighbours, findOtherRepresentation } from '../../lib/jobs/cddlib-answers.js';
import type { Work } from '../../lib/runtime/steps.js';
import { ResultFile, publishTogether } from '../files/result-file.js';
import { iterate } from '../flow/iterate.js';
import { finalWarnings } from '../jobs/job.js';
import { arithmeticOf } from '../model/settings.js';
import { sourceName } from '../read/bytes.js';
import { loadProblem, readLines } from '../read/rows.js';
import { NodeWorkers } from '../workers/node-workers.js';
import type { ToolEvent } from './tool.js';

interface Given {
  readonly file: string;
  readonly system: System;
  readonly objective?: Objective;
  readonly flavour: Flavour;
  readonly arithmetic: Arithmetic;
  readonly workers: NodeWorkers;
}

interface Answer {
  readonly printed: string;
  /** The text of each result file, by its path. */
  readonly files?: ReadonlyMap<string, string>;
}

function inputText({ objective, flavour }: Given, matrix: string): string {
  return matrix + (objective ? objectiveText(objective, flavour) : '');
}

function* secondRepresentation(given: Given, wantsRelations: boolean): Work<Answer> {
  const { system, flavour, arithmetic, workers } = given;
  const found = yield* findOtherRepresentation(system, arithmetic, wantsRelations, workers);
  const { system: other, precision, relations } = found;
  const parts = [`The second representation:\n${matrixText(other, flavour, precision)}`];
  const addRelations = (side: 'input' | 'output', { representation }: System): void => {
    const kind = ROW_KINDS[representation];
    for (const name of ['incidence', 'adjacency'] as const)
      if (relations) parts.push(`${kind.face} ${name}\n${kind[name]}\n${familyText(relations[side][name])}`);
  };
  addRelations('output', other);
  if (relations)
    parts.push(`The first (input) representation\n${inputText(given, matrixText(system, flavour))}`);
  addRelations('input', system);
  return { printed: parts.join('\n') };
}

function* minimalForm(given: Given): Work<Answer> {
  const minimal = yield* findMinimalForm(given.system, given.arithmetic);
  return { printed: inputText(given, minimalFormText(minimal, given.flavour)) };
}

/** cddlib replaces the extension, unless the dot is among the first two characters or the name would stay the same. */
function resultPath(input: string, extension: string): string {
  const dot = input.lastIndexOf('.');
  const replaced = `${dot > 1 && !input.includes('/', dot) ? input.slice(0, dot) : input}.${extension}`;
  return replaced === input ? `${input}.${extension}` : replaced;
}

function* resultFiles({ file, system, objective, flavour, arithmetic, workers }: Given): Work<Answer> {
  const files = new Map<string, string>();
  /** A title starts with the extension of its file. */
  const add = (title: string, text: string, banner = ''): unknown =>
    files.set(resultPath(file, title.slice(0, 3)), `${banner}${title}\n${text}`);
  if (objective) {
    const [solution] = yield* arithmetic.solve(system, [objective]);
    files.set(
      resultPath(file, 'lps'),
      `* cdd LP solver result\n${BANNER}\n${solutionText(solution, objective, system.rows.count, flavour)}`,
    );
  } else {
    const found = yield* findOtherRepresentation(system, arithmetic, true, workers);
    const { system: other, precision, relations } = found;
    const kinds = {
      output: ROW_KINDS[opposite(system.representation)],
      input: ROW_KINDS[system.representation],
    };
    add(kinds.output.matrix, matrixText(other, flavour, precision), `${BANNER}\n`);
    for (const name of ['adjacency', 'incidence'] as const)
      for (const side of ['output', 'input'] as const)
        if (relations) add(kinds[side][name], familyText(relations[side][name]));
  }
  return { files, printed: [...files.keys()].map((path) => `output file ${path} is open\n`).join('') };
}

const ANSWERS = {
  '--rep': (given) => secondRepresentation(given, false),
  '--repall': (given) => secondRepresentation(given, true),
  '--redcheck': minimalForm,
  *'--adjacency'({ system, arithmetic }) {
    return {
      printed: `${ROW_KINDS[system.representation].face} adjacency\n${familyText(yield* findNeighbours(system, arithmetic), false)}\n`,
    };
  },
  scdd: resultFiles,
  redcheck: minimalForm,
} satisfies Record<string, (given: Given) => Work<Answer>>;

export type CddlibQuestion = keyof typeof ANSWERS;

/** The output of `--repall` goes on after its first matrix, with lines that are no options. */
async function* firstMatrix(file: string, signal: AbortSignal): AsyncGenerator<string, void, void> {
  let hasEnded = false;
  let isCut = false;
  for await (const lines of iterate(readLines(file), signal)) {
    const kept = lines.filter((line) => {
      isCut ||= hasEnded && /^(?:Vertex|Facet) incidence$/.test(line);
      hasEnded ||= line === 'end';
      return !isCut;
    });
    yield kept.map((line) => `${line}\n`).join('');
  }
}

async function publish(texts: ReadonlyMap<string, string>, signal: AbortSignal): Promise<void> {
  const files: ResultFile[] = [];
  try {
    for (const [path, text] of texts) files[files.push(new ResultFile(path)) - 1].append(text);
    await publishTogether(files, signal);
  } finally {
    for (const file of files) file.close();
  }
}

export async function* answerAsCddlib(
  question: CddlibQuestion,
  file: string,
  flavour: Flavour,
  signal: AbortSignal,
): AsyncGenerator<ToolEvent, void, void> {
  const problem = await loadProblem(file === '-' ? firstMatrix(file, signal) : file, signal, {
    name: sourceName(file),
  });
  const { job, objective: coefficients, tightRows } = problem.options;
  // cddlib takes these options after "end" as it takes "linearity" before "begin".
  const system = { ...problem.system, linearity: new Set([...problem.system.linearity, ...tightRows]) };
  const objective = job === 'maximize' || job === 'minimize' ? { sense: job, coefficients } : undefined;
  const workers = new NodeWorkers();
  try {
    const arithmetic = arithmeticOf(problem, { exact: flavour === 'rational' }, workers);
    const given = { file, system, objective, flavour, arithmetic, workers };
    const { printed, files }: Answer = yield* ANSWERS[question](given);
    if (files) await publish(files, signal);
    yield* [...problem.warnings, ...finalWarnings(arithmetic)];
    yield { type: 'text', text: (file === '-' ? '' : `input file ${file} is open\n`) + printed };
  } finally {
    workers.stop();
  }
}
