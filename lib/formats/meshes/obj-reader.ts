// The vertices of a Wavefront OBJ file.
import { looksNumeric } from '../../algebra/numbers/number-token.js';
import { counted, quote } from '../../runtime/errors.js';
import { TextReader } from '../readers.js';
import { splitWords } from '../words.js';
import { TEXT_MESH } from './mesh.js';

const OTHER_STATEMENT =
  /^(?:v[tnp]|[fplogs]|fo|mg|(?:mtl|map)lib|use(?:mtl|map)|cstype|deg|bmat|step|curv2?|surf|parm|trim|hole|scrv|sp|end|con|bevel|[cd]_interp|lod|(?:shadow|trace)_obj|[cs]tech)$/;

export class ObjReader extends TextReader {
  /** The lines so far that end in a backslash. */
  private unfinished: string[] = [];
  private lastUsed = { vertex: 0, line: 0 };

  protected read(line: string): void {
    const text = line.replace(/#.*/, '').trimEnd();
    const goesOn = text.endsWith('\\');
    const own = splitWords(goesOn ? text.slice(0, -1) : text);
    // The name of a group or a folder may end in a backslash, and must not swallow the vertex below it.
    const isNew = this.unfinished.length === 0 || (own[0] === 'v' && this.unfinished[0] !== 'v');
    const words = isNew ? own : [...this.unfinished, ...own];
    this.unfinished = goesOn ? words : [];
    if (words.length === 0 || goesOn) return;
    const [statement, ...rest] = words;
    if (statement === 'v') return this.readVertex(rest);
    if (!OTHER_STATEMENT.test(statement)) this.fail(`${quote(statement)} is not a statement of an OBJ file`);
    // A negative number counts back from the last vertex so far.
    const placeOf = (number: number): number => (number < 0 ? this.queue.rowCount + number : number - 1);
    if (statement === 'f') this.queue.settings.onFace?.(rest.map((corner) => placeOf(parseInt(corner, 10))));
    for (const corner of /^[fpl]$/.test(statement) ? rest : [])
      if (parseInt(corner, 10) > this.lastUsed.vertex)
        this.lastUsed = { vertex: parseInt(corner, 10), line: this.lineCount };
  }

  finish(): void {
    const { rowCount } = this.queue;
    const { vertex, line } = this.lastUsed;
    if (this.unfinished.length > 0) this.fail('the last line ends in a backslash; is the file cut short?');
    if (rowCount === 0) this.fail('the mesh has no vertex');
    if (vertex > rowCount)
      this.fail(
        `vertex ${vertex} is used here, but the file has ${counted(rowCount, 'vertex', 'vertices')}`,
        line,
      );
    this.queue.end();
  }

  /** A weight or a colour may follow the coordinates. */
  private readVertex(numbers: string[]): void {
    if (![3, 4, 6, 7].includes(numbers.length))
      this.fail(`a vertex needs 3 coordinates, and this one has ${numbers.length}`);
    const odd = numbers.slice(3).find((word) => !looksNumeric(word));
    if (odd) this.fail(`${quote(odd)} follows the coordinates, and is no weight or colour`);
    if (this.queue.rowCount === 0) this.queue.begin(TEXT_MESH);
    this.queue.addWords(['1', ...numbers.slice(0, 3)]);
  }
}
