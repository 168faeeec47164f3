// What kind of result a file is, by its first lines. Results in NDJSON, our tables and qhull's lists become cdd's text.
import { parseNumber } from '../../../lib/algebra/numbers/number-token.js';
import { storedRows } from '../../../lib/algebra/sparse-system.js';
import { type System, opposite } from '../../../lib/algebra/system.js';
import {
  NdjsonRestater,
  QhullRestater,
  type Restater,
  SOLUTION_TABLE,
  VERDICT_TABLE,
  solutionTableRestater,
  verdictTableRestater,
} from '../../read/restated-results.js';
import type { Problem } from '../../../lib/formats/problem.js';
import { FIRST_TITLES } from '../../../lib/formats/tables/headings.js';
import { iterate } from '../../flow/iterate.js';
import { readBytes, sourceName } from '../../read/bytes.js';
import { TextDecoding } from '../../read/decode.js';
import { decompress } from '../../read/decompress.js';
import { peek } from '../../read/peek.js';
import { located, readLines } from '../../read/rows.js';

const HEAD_BYTES = 4096;
/** How a polyhedron starts in cdd's format, in PORTA's, as an LP model of ours and as an array. */
const POLYHEDRON = /^(?:[HV]-representation\s|DIM\s*=|\\ cddstream: |.NUMPY)/m;
/** lrs says this in place of a matrix, or after one whose head is not true. */
const EMPTY_FOR_LRS = /^\*lrs:[^]*^\*?No feasible solution/m;

export interface ResultText {
  readonly name: string;
  readonly bytes: AsyncIterable<Uint8Array | string>;
  /** Missing where the first lines do not tell. */
  readonly kind?: 'matrix' | 'listing' | 'solution' | 'topes' | 'faces' | 'proof';
  readonly firstLine: string;
  /** Whether the bytes are no longer those of the file, and so lack the comments that name its origins. */
  readonly isRestated?: boolean;
}

async function* restated(
  chunks: AsyncIterable<Buffer>,
  name: string,
  restater: Restater,
  signal: AbortSignal,
): AsyncGenerator<string> {
  let lineCount = 0;
  try {
    for await (const lines of iterate(readLines(chunks), signal))
      yield lines.map((line) => (lineCount++, line.trim() === '' ? '' : restater.push(line.trim()))).join('');
    yield restater.finish();
  } catch (error) {
    throw located(error, name, Math.max(1, lineCount));
  }
}

/** Qhull starts with a lone number: the count of the faces, or the length of the rows. */
function qhullKind(
  [first, second = '']: readonly string[],
  { representation }: System,
  width: number,
): 'faces' | 'normals' | 'points' | undefined {
  if (!/^\d+$/.test(first)) return undefined;
  const count = Number(parseNumber(first).numerator);
  if (/^\d+$/.test(second))
    return representation === 'V' && count === width
      ? 'normals'
      : representation === 'H' && count === width - 1 && count > 1
        ? 'points'
        : undefined;
  return representation === 'V' && count >= width && /^\d+(?:\s+\d+)+$/.test(second) ? 'faces' : undefined;
}

export async function openResult(path: string, problem: Problem, signal: AbortSignal): Promise<ResultText> {
  const name = sourceName(path);
  const [head, bytes] = await peek(iterate(readBytes(path).pipe(decompress()), signal), HEAD_BYTES).catch(
    (error: unknown) => {
      throw located(error, name, 1);
    },
  );
  const text =
    head[0] === 0xff || head[0] === 0xfe
      ? new TextDecoding(head).next(head)
      : head.toString('utf8', 0, HEAD_BYTES);
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  const [firstLine] = lines;
  const as = (kind: ResultText['kind'], restater: Restater): ResultText => ({
    name,
    bytes: restated(bytes, name, restater, signal),
    kind,
    firstLine: '',
    isRestated: true,
  });
  const [, result] =
    /^\{.*?"result": ?"(matrix|listing|solution|topes)"/m.exec(firstLine.startsWith('{') ? text : '') ?? [];
  if (result) return as(result as ResultText['kind'], new NdjsonRestater());
  if (VERDICT_TABLE.test(firstLine)) return as('listing', verdictTableRestater());
  if (firstLine === SOLUTION_TABLE) return as('solution', solutionTableRestater(problem.names?.rows));
  const qhull = qhullKind(lines, problem.system, storedRows(problem.system).width);
  if (qhull && qhull !== 'faces') return as('matrix', new QhullRestater(qhull));
  // A table of no rows, as of an empty set or the whole space, is none that a reader could take for a polyhedron.
  const representation = opposite(problem.system.representation);
  const hasNoRows = firstLine.startsWith(`${FIRST_TITLES[representation]},`) && text.trim() === firstLine;
  if (head.length < HEAD_BYTES && (hasNoRows || (representation === 'V' && EMPTY_FOR_LRS.test(text)))) {
    const empty = `${representation}-representation\nbegin\n0 ${storedRows(problem.system).width} rational\nend\n`;
    return as('matrix', { push: () => '', finish: () => empty });
  }
  const kind = /^cddstream-proof /m.test(text) ? 'proof' : POLYHEDRON.test(text) ? 'matrix' : qhull;
  return { name, bytes, firstLine, kind };
}
