// The vertices of a Geomview OFF file.
import { parseNumber, parseWhole } from '../../algebra/numbers/number-token.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { counted, quote } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { TextReader } from '../readers.js';
import { splitWords } from '../words.js';
import { TEXT_MESH } from './mesh.js';

/** The letters announce texture, colour and normal after the coordinates; one more coordinate; and a dimension. */
const KEYWORD = /^((?:ST)?C?N?)(4?)(n?)OFF\s*/;
/** A colour has 3 or 4 numbers, and a normal may come before it. */
const UNANNOUNCED_EXTRAS = [3, 4, 6, 7];

interface Keyword {
  readonly hasExtras: boolean;
  readonly hasFourth: boolean;
  hasDimension: boolean;
}

interface Counts {
  readonly vertices: number;
  readonly faces: number;
  readonly edges: number;
  /** Only for a polytope in four dimensions. */
  readonly cells?: number;
  readonly line: number;
}

export class OffReader extends TextReader {
  private keyword?: Keyword;
  private dimension = 3;
  private counts?: Counts;
  private vertexCount = 0;
  private faceCount = 0;
  private cellCount = 0;
  private edgeCount = 0;
  /** How many numbers the first vertex has. */
  private vertexLength?: number;
  /** Vertices with a fourth coordinate wait until all of those show what it means. */
  private readonly held: Rational[][] = [];

  protected read(line: string): void {
    let text = line.replace(/#.*/, '').trim();
    if (text !== '' && !this.keyword) {
      const [keyword = '', extras, fourth, dimension] = KEYWORD.exec(text.replace(/^off/i, 'OFF')) ?? [];
      text = text.slice(keyword.length);
      if (/^BINARY/.test(text)) this.fail('binary OFF is not supported');
      // Qhull writes the dimension in place of the keyword.
      this.keyword = {
        hasExtras: Boolean(extras),
        hasFourth: Boolean(fourth),
        hasDimension: Boolean(dimension) || (!keyword && /^\d+$/.test(text)),
      };
    }
    const words = splitWords(text);
    if (words.length === 0 || !this.keyword) return;
    if (!this.counts) this.readCounts(words, this.keyword);
    else if (this.vertexCount < this.counts.vertices) this.readVertex(words, this.keyword);
    else this.readFace(words, this.counts);
  }

  finish(): void {
    const { counts, vertexCount, faceCount } = this;
    if (!counts) this.fail('the file stops before the counts of vertices and faces');
    if (vertexCount < counts.vertices || faceCount < counts.faces)
      this.fail(
        `the file stops after ${vertexCount} of ${counts.vertices} vertices and ${faceCount} of ${counts.faces} faces; is it cut short?`,
      );
    if (this.keyword?.hasFourth) this.emitHeld(counts);
    this.queue.end();
  }

  private readCounts(words: string[], keyword: Keyword): void {
    const numbers = words.map((word) => parseWhole(word) ?? this.fail(`${quote(word)} is not a count`));
    if (keyword.hasDimension) this.dimension = numbers.shift() ?? this.dimension;
    keyword.hasDimension = false;
    if (this.dimension < 1 || this.dimension + Number(keyword.hasFourth) >= LIMITS.columns)
      this.fail(`the dimension must be from 1 to ${LIMITS.columns - 1}`);
    if (numbers.length === 0) return;
    if (numbers.length < 2 || numbers.length > 3 + Number(keyword.hasFourth))
      this.fail('the counts of vertices, faces and edges must stand here');
    const [vertices, faces, edges = 0, cells] = numbers;
    this.counts = { vertices, faces, edges, cells, line: this.lineCount };
    if (!keyword.hasFourth) this.queue.begin({ ...TEXT_MESH, width: this.dimension + 1, rowCount: vertices });
  }

  /** Some programs write colours without announcing them. Every vertex must then have one. */
  private readVertex(words: string[], { hasExtras, hasFourth }: Keyword): void {
    const length = this.dimension + Number(hasFourth);
    if (this.vertexLength === undefined && !hasExtras && UNANNOUNCED_EXTRAS.includes(words.length - length)) {
      this.vertexLength = words.length;
      this.queue.note(`the numbers after the first ${length} of each vertex are skipped as its colour`);
    }
    this.vertexLength ??= length;
    this.vertexCount++;
    if (hasExtras ? words.length < length : words.length !== this.vertexLength)
      this.fail(
        `vertex ${this.vertexCount} has ${counted(words.length, 'number')} where ${this.vertexLength} are needed`,
      );
    const coordinates = words.slice(0, length);
    if (hasFourth) this.held.push(coordinates.map((word) => parseNumber(word, this.at())));
    else this.queue.addWords(['1', ...coordinates]);
  }

  /** Faces do not matter to the hull, but they show whether the count of vertices was right. Cells or edges may follow them. */
  private readFace(words: string[], { vertices, faces, edges, cells = 0, line }: Counts): void {
    const numbers = words.map(parseWhole);
    const areBelow = (members: typeof numbers, count: number): boolean =>
      members.every((member) => member !== undefined && member < count);
    const isListOf = (count: number): boolean => {
      const [size = 0, ...members] = numbers;
      return size > 0 && members.length >= size && areBelow(members.slice(0, size), count);
    };
    const hasAllFaces = this.faceCount === faces;
    if (!hasAllFaces && isListOf(vertices)) {
      this.faceCount++;
      this.queue.settings.onFace?.(words.slice(1, 1 + Number(words[0])).map(Number));
    } else if (hasAllFaces && this.cellCount < cells && isListOf(faces)) this.cellCount++;
    else if (hasAllFaces && this.edgeCount < edges && numbers.length === 2 && areBelow(numbers, vertices))
      this.edgeCount++;
    else
      this.fail(
        `${quote(words.join(' '))} is not one of the ${counted(faces, 'face')} on ${counted(vertices, 'vertex', 'vertices')} that line ${line} declares`,
      );
  }

  /** For Geomview the last coordinate divides the others. Programs for four dimensions use the same keyword, and count cells too. */
  private emitHeld({ vertices, cells, line }: Counts): void {
    const { held, dimension, queue } = this;
    const isHomogeneous = cells === undefined && held.every((vertex) => vertex[dimension].numerator > 0n);
    if (cells === undefined)
      queue.warn(
        isHomogeneous
          ? `each vertex is divided by its last coordinate, as in Geomview; for ${dimension + 1} dimensions, write "nOFF ${dimension + 1}" as the keyword`
          : `the vertices are taken in ${dimension + 1} dimensions, since their last coordinates are not all positive`,
        this.at(line),
      );
    queue.begin(
      { ...TEXT_MESH, width: dimension + (isHomogeneous ? 1 : 2), rowCount: vertices },
      this.at(line),
    );
    for (const vertex of held) {
      const coordinates = isHomogeneous
        ? vertex.slice(0, -1).map((entry) => entry.divide(vertex[dimension]))
        : vertex;
      queue.rows.appendRationals([new Rational(1n), ...coordinates]);
      queue.countRow();
    }
  }
}
