// The formats of other programs that can be read. A reader is loaded only for a file that needs it.
import type { Reader, TextReader } from '../../lib/formats/readers.js';
import type { ParseSettings } from '../../lib/formats/reading.js';
import { otherFormatOf } from './decode.js';

type Loader<Parser> = () => Promise<new (file: string, settings: ParseSettings) => Parser>;

export interface TextFormat {
  readonly name: string;
  readonly extensions: readonly string[];
  /** How its first line may start, apart from comments. A title or a table's header may start like that too. */
  readonly opening: RegExp;
  /** A line that settles it. */
  readonly signature: RegExp;
  /** A line that settles it only where it cannot be the title of a table or of bare rows. */
  readonly title?: RegExp;
  readonly load: Loader<TextReader>;
}

export const TEXT_FORMATS: readonly TextFormat[] = [
  {
    name: 'MPS',
    extensions: ['.mps'],
    opening: /^(?:NAME|ROWS|OBJSENSE?|OBJNAME)(?!\S)/i,
    signature: /^(?:COLUMNS|ENDATA|[NLGE]\s+\S+)$/i,
    load: async () => (await import('../../lib/formats/models/mps-reader.js')).MpsReader,
  },
  {
    name: 'CPLEX LP',
    extensions: ['.lp'],
    opening: /^(?:\\|(?:m(?:ax|in)(?:imi[sz]e|imum)?|subject to|problem)(?![^\s:]))/i,
    signature: /^(?:subject\s+to|such\s+that|s\.?t\.?|bounds)(?![^\s:])|[<>]=/i,
    load: async () => (await import('../../lib/formats/models/lp-reader.js')).LpReader,
  },
  {
    name: 'SBML',
    extensions: ['.xml', '.sbml'],
    opening: /^<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?sbml)/,
    signature: /^<(?:\?xml|!DOCTYPE)|<(?:\w+:)?sbml(?![^\s>])/,
    load: async () => (await import('../../lib/formats/models/sbml-reader.js')).SbmlReader,
  },
  {
    name: 'PORTA and PANDA',
    extensions: ['.poi', '.ieq', '.panda'],
    opening:
      /^(?:DIM\s*=|(?:COMMENT|VALID)(?![^\s:])|(?:INDEX|INDICES|Names|Maps|\w+_SECTION|(?:Reduced\s+)?(?:Vertices|Rays|Inequalities|Equations))\s*(?:[:#]|$))/i,
    signature:
      /^(?:(?:\w+_SECTION|VALID|(?:LOWER|UPPER)_BOUNDS|ELIMINATION_ORDER|Reduced\s+\w+)\s*:?\s*(?:#|$)|(?:Names|Maps)\s*:|[^=,;]*[<>]=[-+\d/ .]+$)/i,
    title: /^(?:Vertices|Rays|Inequalities|Equations)\s*(?:[:#]|$)/i,
    load: async () => (await import('../../lib/formats/porta/porta-reader.js')).PortaReader,
  },
  {
    name: 'Normaliz',
    extensions: [],
    opening: /^(?:amb_space(?!\S)|\/\*)/,
    signature: /(?:^|\*\/\s*)amb_space(?!\S)/,
    load: async () => (await import('../../lib/formats/normaliz/normaliz-reader.js')).NormalizReader,
  },
  {
    name: 'OBJ',
    extensions: ['.obj'],
    opening: /^(?:v[tn]?|[ogs]|mtllib|usemtl)(?!\S)/,
    signature: /^v\s+[-+.]*\d/,
    load: async () => (await import('../../lib/formats/meshes/obj-reader.js')).ObjReader,
  },
  {
    name: 'STL',
    extensions: ['.stl'],
    opening: /^solid(?!\S)/i,
    signature: /^(?:facet\s+normal|endsolid)\b/i,
    load: async () => (await import('../../lib/formats/meshes/stl-reader.js')).TextStlReader,
  },
  {
    name: 'OFF',
    extensions: ['.off'],
    opening: /^(?:ST)?C?N?4?n?OFF(?![^\s\d#])/,
    signature: /^(?:ST)?C?N?4?n?OFF(?![^\s\d#])/,
    load: async () => (await import('../../lib/formats/meshes/off-reader.js')).OffReader,
  },
];

/** Only an external file can have this format, since it takes its variables from the polyhedron. */
export const BARE_CUTS: Pick<TextFormat, 'load'> = {
  load: async () => (await import('../../lib/formats/models/bare-cuts-reader.js')).BareCutsReader,
};

export interface BinaryFormat {
  readonly name: string;
  readonly extensions: readonly string[];
  /** Gets the first `SIGNATURE_BYTES`, or fewer if the file is shorter or starts with a whole line of text. */
  readonly matches: (head: Buffer, extension: string) => boolean;
  readonly load: Loader<Reader<Uint8Array>>;
}

export const SIGNATURE_BYTES = 134;

/** Its header is any text, even "solid" or UTF-16, but the count of triangles after it ends in a zero byte. Text has those only as UTF-16. */
function isBinaryStl(head: Buffer, extension: string): boolean {
  if (head.length < 84 || otherFormatOf(head)) return false;
  const text = head.toString('latin1');
  const isWide = (part: string): boolean => (part.match(/[\t\n\r -~]\0/g)?.length ?? 0) > part.length / 4;
  const hasZeroCharacter = /^(?:[^]{2})*?\0\0/.test(text.slice(80));
  const mayBeWideText = /^(?:\xff\xfe|\xfe\xff)/.test(text) || isWide(text);
  if (mayBeWideText && !hasZeroCharacter && (extension !== '.stl' || isWide(text.slice(80)))) return false;
  const zeros = text.slice(80).split('\0').length - 1;
  return extension === '.stl' ? zeros > 0 : head[83] === 0 && head.readUInt32LE(80) > 0 && zeros > 1;
}

export const BINARY_FORMATS: readonly BinaryFormat[] = [
  {
    name: 'NumPy, with --from',
    extensions: ['.npy'],
    matches: (head) => head.toString('latin1', 0, 6) === '\x93NUMPY',
    load: async () => (await import('../../lib/formats/npy/npy-reader.js')).NpyReader,
  },
  {
    name: 'STL, binary',
    extensions: ['.stl'],
    matches: isBinaryStl,
    load: async () => (await import('../../lib/formats/meshes/stl-reader.js')).BinaryStlReader,
  },
];
