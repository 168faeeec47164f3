import { closest, distance } from 'fastest-levenshtein';

/** The known word of which this one is likely a misspelling, if any. */
export function nearSpelling(word: string, known: readonly string[]): string | undefined {
  const typed = word.slice(0, 40).toLowerCase();
  const nearest = closest(typed, known);
  return distance(typed, nearest) <= Math.min(3, Math.max(1, Math.floor(nearest.length / 3)))
    ? nearest
    : undefined;
}
