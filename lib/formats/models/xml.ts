// The elements of an XML text, with their lines and namespaces. The parser knows only the entities of XML itself, and opens no file.
import { type XmlDocument, XmlDocumentType, XmlElement, XmlError, parseXml } from '@rgrove/parse-xml';

import { InputError, type SourceLocation, printable, quote } from '../../runtime/errors.js';

interface Name {
  readonly prefix: string;
  readonly local: string;
  /** Empty outside any namespace. */
  readonly uri: string;
}

export interface Tag extends Name {
  /** Where it starts. */
  readonly line: number;
  readonly attributes: readonly (Name & { readonly value: string })[];
}

/** The namespaces by their prefixes. */
type Scope = ReadonlyMap<string, string>;

const OUTER_SCOPE: Scope = new Map([
  ['', ''],
  ['xml', 'http://www.w3.org/XML/1998/namespace'],
  ['xmlns', 'http://www.w3.org/2000/xmlns/'],
]);

/** Finds the lines of offsets, which must come in ascending order. */
function locator(text: string, file: string): (offset: number) => { file: string; line: number } {
  let line = 1;
  let passed = 0;
  return (offset) => {
    for (; passed < offset; passed++) if (text[passed] === '\n') line++;
    return { file, line };
  };
}

function parse(text: string, file: string): XmlDocument {
  // XML allows nothing above its declaration, but blank lines there do no harm, so they go below it.
  const ordered = text.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1');
  try {
    return parseXml(ordered, { includeOffsets: true, preserveDocumentType: true });
  } catch (error) {
    if (error instanceof RangeError) throw new InputError('the XML is nested too deeply', { file });
    if (!(error instanceof XmlError)) throw error;
    const cause = printable(error.message.replace(/ \(line \d+, column \d+\)\n[^]*/, ''));
    const hint = error.pos >= text.length ? '; is the file cut short?' : '';
    throw new InputError(`the XML is not well formed: ${cause}${hint}`, { file, line: error.line });
  }
}

function scopeOf({ attributes }: XmlElement, outer: Scope): Scope {
  const declared = Object.entries(attributes)
    .filter(([name]) => /^xmlns(?::|$)/.test(name))
    .map(([name, uri]) => [name.slice('xmlns:'.length), uri] as const);
  return declared.length > 0 ? new Map([...outer, ...declared]) : outer;
}

function resolve(name: string, scope: Scope, location: SourceLocation): Name {
  const colon = name.indexOf(':');
  const prefix = name.slice(0, Math.max(0, colon));
  const uri = scope.get(prefix);
  if (uri === undefined) throw new InputError(`the XML prefix ${quote(prefix)} is not declared`, location);
  return { prefix, local: name.slice(colon + 1), uri };
}

/** Visits the elements in their order. The children of one get what its visit returns, and are skipped if that is nothing. */
export function walkXml<Parent>(
  text: string,
  file: string,
  visit: (tag: Tag, parent?: Parent) => Parent | undefined,
): void {
  const { children } = parse(text, file);
  const locate = locator(text, file);
  const doctype = children.find((node) => node instanceof XmlDocumentType);
  // It could give attributes default values, which the parser would not apply.
  if (doctype) throw new InputError('a DOCTYPE is not supported; remove it', locate(doctype.start));
  const pending: { node: XmlElement; outer: Scope; parent?: Parent }[] = children
    .filter((node) => node instanceof XmlElement)
    .map((node) => ({ node, outer: OUTER_SCOPE }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, outer } = next;
    const location = locate(node.start);
    const scope = scopeOf(node, outer);
    const attributes = Object.entries(node.attributes).map(([name, value]) => ({
      ...resolve(name, scope, location),
      value,
    }));
    const tag = { ...resolve(node.name, scope, location), line: location.line, attributes };
    const parent = visit(tag, next.parent);
    if (parent === undefined) continue;
    for (const child of node.children.toReversed())
      if (child instanceof XmlElement) pending.push({ node: child, outer: scope, parent });
  }
}
