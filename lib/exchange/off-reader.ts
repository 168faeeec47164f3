// The vertices of a Geomview OFF file.
import { counted, quote } from '../errors.js';
import { splitWords } from '../format/words.js';
import { LIMITS } from '../limits.js';
import { parseWhole } from '../numbers/number-token.js';
import { TextReader } from './readers.js';
import { TEXT_MESH } from './mesh.js';

/** The letters announce texture, colour and normal after the coordinates; a homogeneous coordinate; and a dimension. */
const KEYWORD = /^((?:ST)?C?N?)(4?)(n?)OFF\s*/;

export class OffReader extends TextReader {
  private keyword?: { readonly hasExtras: boolean; hasDimension: boolean };
  private dimension = 3;
  private counts?: { readonly vertices: number; readonly faces: number; readonly line: number };
  private faceCount = 0;

  protected read(line: string): void {
    let text = line.replace(/#.*/, '').trim();
    if (text !== '' && !this.keyword) {
      const [keyword = '', extras, homogeneous, dimension] = KEYWORD.exec(text.replace(/^off/i, 'OFF')) ?? [];
      text = text.slice(keyword.length);
      if (homogeneous || /^BINARY/.test(text))
        this.fail(`${homogeneous ? 'homogeneous' : 'binary'} OFF is not supported`);
      // Qhull writes the dimension in place of the keyword.
      this.keyword = {
        hasExtras: Boolean(extras),
        hasDimension: Boolean(dimension) || (!keyword && /^\d+$/.test(text)),
      };
    }
    const words = splitWords(text);
    if (words.length === 0 || !this.keyword) return;
    if (!this.counts) this.readCounts(words, this.keyword);
    else if (this.queue.rowCount < this.counts.vertices) this.readVertex(words, this.keyword.hasExtras);
    else this.readFace(words, this.counts);
  }

  finish(): void {
    const { counts, faceCount, queue } = this;
    if (!counts) this.fail('the file stops before the counts of vertices and faces');
    if (queue.rowCount < counts.vertices || faceCount < counts.faces)
      this.fail(
        `the file stops after ${queue.rowCount} of ${counts.vertices} vertices and ${faceCount} of ${counts.faces} faces; is it cut short?`,
      );
    queue.end();
  }

  private readCounts(words: string[], keyword: { hasDimension: boolean }): void {
    const numbers = words.map((word) => parseWhole(word) ?? this.fail(`${quote(word)} is not a count`));
    if (keyword.hasDimension) [this.dimension, keyword.hasDimension] = [numbers.shift() ?? 3, false];
    if (this.dimension < 1 || this.dimension >= LIMITS.columns)
      this.fail(`the dimension must be from 1 to ${LIMITS.columns - 1}`);
    if (numbers.length === 0) return;
    if (numbers.length < 2 || numbers.length > 3)
      this.fail('the counts of vertices, faces and edges must stand here');
    this.counts = { vertices: numbers[0], faces: numbers[1], line: this.lineCount };
    this.queue.begin({ ...TEXT_MESH, width: this.dimension + 1, rowCount: numbers[0] });
  }

  private readVertex(words: string[], hasExtras: boolean): void {
    if (hasExtras ? words.length < this.dimension : words.length !== this.dimension)
      this.fail(
        `vertex ${this.queue.rowCount + 1} has ${counted(words.length, 'number')} where ${this.dimension} are needed`,
      );
    this.queue.addWords(['1', ...words.slice(0, this.dimension)]);
  }

  /** Faces do not matter to the hull, but they show whether the count of vertices was right. */
  private readFace(words: string[], { vertices, faces, line }: NonNullable<typeof this.counts>): void {
    const [size = Infinity, ...corners] = words.map(parseWhole);
    const isFace =
      size > 0 &&
      corners.length >= size &&
      corners.slice(0, size).every((corner) => corner !== undefined && corner < vertices);
    if (!isFace || ++this.faceCount > faces)
      this.fail(
        `${quote(words.join(' '))} is not one of the ${counted(faces, 'face')} on ${counted(vertices, 'vertex', 'vertices')} that line ${line} declares`,
      );
  }
}
