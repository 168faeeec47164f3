// The keywords of PORTA's and PANDA's files.

export interface Section {
  readonly holds:
    | 'points'
    | 'rays'
    | 'inequalities'
    | 'equations'
    | 'names'
    | 'maps'
    | 'comment'
    | 'bounds'
    | 'figures'
    | 'end';
  /** Whether an END must come after it. PANDA's own form has none. */
  readonly needsEnd?: boolean;
  /** Whether each row stands for its orbit. */
  readonly isReduced?: boolean;
}

const SECTIONS = new Map<string, Section>([
  ['CONV_SECTION', { holds: 'points', needsEnd: true }],
  ['CONE_SECTION', { holds: 'rays', needsEnd: true }],
  ['INEQUALITIES_SECTION', { holds: 'inequalities', needsEnd: true }],
  ['INEQUALITY_SECTION', { holds: 'inequalities', needsEnd: true }],
  ['COMMENT', { holds: 'comment', needsEnd: true }],
  ['LOWER_BOUNDS', { holds: 'bounds', needsEnd: true }],
  ['UPPER_BOUNDS', { holds: 'bounds', needsEnd: true }],
  ['VALID', { holds: 'figures', needsEnd: true }],
  ['ELIMINATION_ORDER', { holds: 'figures', needsEnd: true }],
  ['END', { holds: 'end' }],
  ['INDEX', { holds: 'names' }],
  ['INDICES', { holds: 'names' }],
  ['NAMES', { holds: 'names' }],
  ['MAPS', { holds: 'maps' }],
  ['VERTICES', { holds: 'points' }],
  ['RAYS', { holds: 'rays' }],
  ['INEQUALITIES', { holds: 'inequalities' }],
  ['EQUATIONS', { holds: 'equations' }],
  ['REDUCED VERTICES', { holds: 'points', isReduced: true }],
  ['REDUCED RAYS', { holds: 'rays', isReduced: true }],
  ['REDUCED INEQUALITIES', { holds: 'inequalities', isReduced: true }],
  ['REDUCED EQUATIONS', { holds: 'equations', isReduced: true }],
]);

const KEYWORD_LINE = /^(?:(COMMENT|VALID)(?: +|$)(?!:)|((?:Reduced +)?[a-z_]+) *(?::|$))(.*)/i;

export interface KeywordLine {
  readonly keyword: string;
  readonly section: Section;
  /** What follows a colon, COMMENT or VALID. */
  readonly rest: string;
}

export function keywordIn(text: string): KeywordLine | undefined {
  const match = KEYWORD_LINE.exec(text);
  if (!match) return undefined;
  const keyword = (match[1] ?? match[2]).replace(/ +/, ' ');
  const section = SECTIONS.get(keyword.toUpperCase());
  return section && { keyword, section, rest: match[3].trim() };
}
