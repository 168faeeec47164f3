// The vertices of an STL file, as text or binary. Each triangle repeats its corners, so only the first of equal ones is a row.
import { SINGLE_ROUNDING } from '../../algebra/numbers/rounding.js';
import { quote } from '../../runtime/errors.js';
import { Reader, TextReader, joinBytes, viewOf } from '../readers.js';
import { splitWords } from '../words.js';
import { TEXT_MESH } from './mesh.js';

/** What may follow each keyword. A loop has three vertices. */
const NEXT_KEYWORDS = new Map([
  ['', ['solid']],
  ['solid', ['facet', 'endsolid']],
  ['facet', ['outer']],
  ['outer', ['vertex']],
  ['vertex', ['vertex', 'endloop']],
  ['endloop', ['endfacet']],
  ['endfacet', ['facet', 'endsolid', 'solid']],
  ['endsolid', ['solid']],
]);

export class TextStlReader extends TextReader {
  private last = '';
  private corners: number[] = [];
  private readonly seen = new Map<string, number>();

  protected read(line: string): void {
    const [first, ...rest] = splitWords(line);
    if (first === undefined || /^(?:#|color$)/i.test(first)) return;
    const keyword = /^end$/i.test(first) ? `end${rest[0]}`.toLowerCase() : first.toLowerCase();
    const allowed = NEXT_KEYWORDS.get(this.last) ?? [];
    if (!allowed.includes(keyword))
      this.fail(`${allowed.map(quote).join(' or ')} must stand here, and not ${quote(first)}`);
    if (!keyword.endsWith('solid') && rest.some((word) => /^vertex$/i.test(word)))
      this.fail('each vertex must have a line of its own');
    if (keyword === 'endloop' && this.corners.length < 3) this.fail('a facet needs 3 vertices');
    if (keyword === 'endloop') this.queue.settings.onFace?.(this.corners);
    this.last = keyword;
    const key = rest.join(' ');
    this.corners = keyword === 'vertex' ? [...this.corners, this.seen.get(key) ?? this.seen.size] : [];
    if (keyword !== 'vertex' || this.seen.has(key)) return;
    if (rest.length !== 3) this.fail(`a vertex needs 3 coordinates, and this one has ${rest.length}`);
    if (this.seen.size === 0) this.queue.begin(TEXT_MESH);
    this.seen.set(key, this.seen.size);
    this.queue.addWords(['1', ...rest]);
  }

  finish(): void {
    if (this.last === 'endfacet')
      this.queue.warn('the file stops after a whole facet, with no "endsolid" line; it may be cut short');
    else if (this.last !== 'endsolid') this.fail('the file stops with no "endsolid" line; is it cut short?');
    if (this.seen.size === 0) this.fail('the mesh has no vertex');
    this.queue.end();
  }
}

/** 80 bytes of any text, and the count of triangles. */
const HEADER_BYTES = 84;
/** A normal and three corners in singles, and two spare bytes. */
const TRIANGLE_BYTES = 50;

export class BinaryStlReader extends Reader<Uint8Array> {
  private rest: Uint8Array = new Uint8Array(0);
  private declared?: number;
  private triangleCount = 0;
  private readonly seen = new Map<string, number>();

  push(piece: Uint8Array): void {
    const bytes = joinBytes([this.rest, piece]);
    const view = viewOf(bytes);
    let at = 0;
    if (this.declared === undefined && bytes.length >= HEADER_BYTES) {
      [this.declared, at] = [view.getUint32(HEADER_BYTES - 4, true), HEADER_BYTES];
      this.queue.begin({ ...TEXT_MESH, noiseOf: () => SINGLE_ROUNDING });
    }
    for (
      ;
      this.triangleCount < (this.declared ?? 0) && at + TRIANGLE_BYTES <= bytes.length;
      at += TRIANGLE_BYTES
    ) {
      this.triangleCount++;
      const corners = [12, 24, 36].map((start) =>
        this.addCorner([1, ...[0, 4, 8].map((offset) => view.getFloat32(at + start + offset, true))]),
      );
      this.queue.settings.onFace?.(corners);
    }
    this.rest = bytes.subarray(at);
    if (this.triangleCount === this.declared && this.rest.length > 0)
      this.fail(
        `byte ${HEADER_BYTES + TRIANGLE_BYTES * this.declared + 1} stands after the last of the ${this.declared} triangles that the header declares`,
      );
  }

  finish(): void {
    if (this.triangleCount !== this.declared)
      this.fail(
        `the data stop in triangle ${this.triangleCount + 1} of the ${this.declared} that the header declares; is the file cut short?`,
      );
    if (this.declared === 0) this.fail('the mesh has no vertex');
    this.queue.end();
  }

  protected override fail(reason: string): never {
    return super.fail(`as a binary STL file, ${reason}`);
  }

  /** Returns its place among the rows. */
  private addCorner(row: number[]): number {
    const key = row.join();
    const known = this.seen.get(key);
    if (known !== undefined) return known;
    if (!row.every(Number.isFinite))
      this.fail(`triangle ${this.triangleCount} has a coordinate that is not a finite number`);
    this.queue.rows.appendNumbers(row);
    this.queue.countRow();
    return this.seen.set(key, this.seen.size).size - 1;
  }
}
