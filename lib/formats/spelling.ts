import { closest, distance } from 'fastest-levenshtein';

function typed(word: string): string {
  return word.slice(0, 40).toLowerCase();
}

export function nearestWord(word: string, known: readonly string[]): string {
  return closest(typed(word), known);
}

/** The known word of which this one is likely a misspelling, if any. */
export function nearSpelling(word: string, known: readonly string[]): string | undefined {
  const nearest = nearestWord(word, known);
  return distance(typed(word), nearest) <= Math.min(3, Math.max(1, Math.floor(nearest.length / 3)))
    ? nearest
    : undefined;
}
