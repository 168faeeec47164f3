// Above the rows of a table without a cdd header: which lines are headings, and which are rows with a fault.
import { looksNumeric } from '../../algebra/numbers/number-token.js';
import { quote } from '../../runtime/errors.js';

/** How R, pandas, spreadsheets and databases write a missing value. */
const MISSING =
  /^(?:<?n\/?a>?|nan|nat|null|nil|none|missing|[-+]?inf(?:inity)?|\\n|#(?:n\/a|[a-z/0]+[!?])|[-\u2013\u2014]{1,2}|[.?])$/i;

/** A number, perhaps with a sign of currency or a comparison before it and a unit after; or a missing value. */
export function isDatum(cell: string): boolean {
  const bare = cell.replace(/^[\p{Sc}<>~=(['"]+/u, '');
  return MISSING.test(cell) || (looksNumeric(bare) && !/\s\p{L}{3}/u.test(bare));
}

/** A line with a datum is a row. The exception is a sentence that mentions a number, and could not be a row. */
export function isHeading(cells: readonly string[], columns: number, areWords: boolean): boolean {
  const data = cells.filter(isDatum).length;
  return (
    data === 0 || (areWords && cells.length !== columns && !isDatum(cells[0]) && 2 * data < cells.length)
  );
}

export function skippedHeading(text: string): string {
  return `${quote(text.trim())} is skipped as a header`;
}

/** What our own CSV files call their first column. */
export const FIRST_TITLES = { H: 'constant', V: 'is_point' };
