// The subcommands that list faces, simplices and Voronoi's cells.
import { formatExactly } from '../../lib/algebra/numbers/decimals.js';
import { TextBuffer } from '../../lib/algebra/numbers/text-buffer.js';
import type { SetFamily } from '../../lib/algebra/sets/set-family.js';
import { type Representation, systemOf } from '../../lib/algebra/system.js';
import { matrixHead } from '../../lib/formats/cdd/matrix-text.js';
import { negatedText, variablesOf } from '../../lib/formats/matrix-writer.js';
import { roundedSystem } from '../../lib/formats/rounded-system.js';
import { textCell } from '../../lib/formats/tables/csv-writer.js';
import { FIRST_TITLES } from '../../lib/formats/tables/headings.js';
import { listDelaunay } from '../../lib/geometry/cells/delaunay.js';
import { triangulate } from '../../lib/geometry/cells/pulling.js';
import type { VerticesStep } from '../../lib/geometry/cells/simplices.js';
import { type CellStep, listVoronoi } from '../../lib/geometry/cells/voronoi.js';
import { coordinatesOf } from '../../lib/geometry/faces/face-lattice.js';
import { listFaces } from '../../lib/geometry/faces/face-list.js';
import { type Work, range } from '../../lib/runtime/steps.js';
import { type Command, type Given, figures, isDecimal } from './given.js';
import { type RecordFormat, Records, jsonLine, recordFormatOf } from './records.js';

/** A line for each set, with its members counted from 1. */
function setLines(
  { count, starts, members, totalSize }: SetFamily,
  separator: string,
  before = '',
  after = '',
): Uint8Array {
  const text = new TextBuffer(7 * totalSize + count * (before.length + after.length + 1) + 32);
  const code = separator.charCodeAt(0);
  const end = `${after}\n`;
  for (let set = 0; set < count; set++) {
    text.ascii(before);
    for (let at = starts[set]; at < starts[set + 1]; at++) {
      if (at === starts[set]) text.digits(members[at] + 1);
      else text.integer(code, members[at] + 1);
    }
    text.ascii(end);
  }
  return text.toBytes();
}

/** A table has no place for them. */
function verticesText({ rows }: VerticesStep, format: RecordFormat, given: Given): string {
  const lines = rows.toIntegerRows().map((row, index) => {
    const values = figures(coordinatesOf(row), isDecimal(given));
    return format === 'ndjson'
      ? jsonLine({ type: 'vertex', row: index + 1, values })
      : `* vertex ${index + 1}: ${values.join(' ')}\n`;
  });
  return format === 'csv' ? '' : lines.join('');
}

function listsSimplices(list: typeof listDelaunay): Command {
  return function* (given) {
    const format = recordFormatOf(given, 'simplices');
    const records = new Records(given, 'simplices');
    yield records.progress('simplices');
    for (const step of list(given.systems[0], given.methods)) {
      if (step.type === 'vertices') yield* records.add(verticesText(step, format, given), 0);
      else if (step.type !== 'simplices') yield step;
      else {
        const { simplices } = step;
        if (format === 'csv' && records.count === 0)
          yield* records.add(
            `${range(simplices.size(0))
              .map((k) => `corner${k + 1}`)
              .join()}\n`,
            0,
          );
        const text =
          format === 'ndjson'
            ? setLines(simplices, ',', '{"type":"simplex","rows":[', ']}')
            : setLines(simplices, format === 'csv' ? ',' : ' ');
        yield* records.add(text, simplices.count);
      }
    }
    yield* records.close();
  };
}

interface PrintedCell {
  readonly representation: Representation;
  readonly ordinary: readonly (readonly (string | bigint)[])[];
  readonly linear: readonly (readonly (string | bigint)[])[];
}

function* printedCell({ inequalities, equations }: CellStep, given: Given): Work<PrintedCell> {
  const { settings, methods, space } = given;
  if (settings.to !== 'generators' && !isDecimal(given))
    return { representation: 'H', ordinary: inequalities, linear: equations };
  const own = systemOf('H', space.width, inequalities, equations);
  const exact = settings.to === 'generators' ? yield* methods.canonical(own, 'V') : own;
  const { representation, rows, linearity } = isDecimal(given) ? roundedSystem(exact) : exact;
  const printed = (isLinear: boolean): string[][] =>
    range(rows.count)
      .filter((row) => linearity.has(row) === isLinear)
      .map((row) => rows.rationals(row).map(isDecimal(given) ? formatExactly : String));
  return { representation, ordinary: printed(false), linear: printed(true) };
}

const CELL_LAYOUTS: Record<
  RecordFormat,
  (site: number, neighbours: number[], cell: PrintedCell, given: Given) => string
> = {
  cdd(site, neighbours, { representation, ordinary, linear }, given) {
    const rows = [...ordinary, ...linear];
    const numberType = isDecimal(given) ? 'real' : 'rational';
    const linearity = linear.map((_, at) => ordinary.length + at);
    const head = matrixHead({ representation, width: given.space.width, numberType, linearity }, rows.length);
    return `* site ${site}, neighbours:${['', ...neighbours].join(' ')}\n${head}${rows.map((row) => ` ${row.join(' ')}\n`).join('')}end\n`;
  },
  csv(site, neighbours, { representation, ordinary, linear }) {
    const rows = [...ordinary, ...linear, ...linear.map((row) => row.map(String).map(negatedText))];
    return rows
      .map((row, at) => `${site},${representation === 'H' ? (neighbours[at] ?? '') : ''},${row.join()}\n`)
      .join('');
  },
  ndjson(site, neighbours, { representation, ordinary, linear }) {
    const [rows, linearities] = [ordinary, linear].map((own) => own.map((row) => row.map(String)));
    return jsonLine({ type: 'cell', site, neighbours, representation, rows, linearities });
  },
};

/** Cells leave together until their text is this long. */
const CHARACTERS_PER_PIECE = 2 ** 15;

export const CELLS = {
  *faces(given) {
    const format = recordFormatOf(given, 'faces');
    const records = new Records(given, 'faces', format === 'csv' ? 'dimension,rows\n' : '');
    yield records.progress('faces');
    let last = given.settings.dimension;
    for (const step of listFaces(given.systems[0], given.methods, given.settings.dimension)) {
      if (step.type === 'pause') {
        yield step;
        continue;
      }
      const { dimension, faces } = step;
      if (format === 'cdd' && dimension !== last) yield* records.add(`* dimension ${dimension}\n`, 0);
      last = dimension;
      const text =
        format === 'ndjson'
          ? setLines(faces, ',', `{"type":"face","dimension":${dimension},"rows":[`, ']}')
          : setLines(faces, ' ', format === 'csv' ? `${dimension},` : '');
      yield* records.add(text, faces.count);
    }
    yield* records.close();
  },
  triangulate: listsSimplices(triangulate),
  delaunay: listsSimplices(listDelaunay),
  *voronoi(given) {
    const { systems, methods, settings, space } = given;
    const format = recordFormatOf(given, 'cells');
    const titles = [
      'site',
      'neighbour',
      FIRST_TITLES[settings.to === 'generators' ? 'V' : 'H'],
      ...variablesOf(space),
    ];
    const records = new Records(given, 'cells', format === 'csv' ? `${titles.map(textCell).join()}\n` : '');
    yield records.progress('cells');
    let text = '';
    let count = 0;
    for (const step of listVoronoi(systems[0], methods, systems[1])) {
      if (step.type === 'vertices') text = verticesText(step, format, given);
      else if (step.type !== 'cell') yield step;
      else {
        const neighbours = step.neighbours.map((site) => site + 1);
        text += CELL_LAYOUTS[format](step.site + 1, neighbours, yield* printedCell(step, given), given);
        count++;
        if (text.length < CHARACTERS_PER_PIECE) continue;
        yield* records.add(text, count);
        [text, count] = ['', 0];
      }
    }
    yield* records.add(text, count);
    yield* records.close();
  },
} satisfies Record<string, Command>;
