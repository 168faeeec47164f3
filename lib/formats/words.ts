/** White space, with the invisible characters that editors and DOS leave behind. */
// eslint-disable-next-line no-control-regex
const BLANKS = /[\s\u0085\u200b\u2060\u001a]+/;
const COMMENT = /^(?:[*#%]|\/\/)/;

export function isBlank(code: number): boolean {
  return code === 32 || code === 9 || ((code < 32 || code > 126) && BLANKS.test(String.fromCharCode(code)));
}

export function splitWords(line: string): string[] {
  const words: string[] = [];
  for (let start = 0, at = 0; at <= line.length; at++) {
    if (at < line.length && !isBlank(line.charCodeAt(at))) continue;
    if (at > start) words.push(line.slice(start, at));
    start = at + 1;
  }
  return words;
}

export function startsComment(word: string): boolean {
  return COMMENT.test(word);
}

/** The words before the line's comment. */
export function wordsBeforeComment(line: string): string[] {
  const words = splitWords(line);
  const comment = words.findIndex(startsComment);
  return comment < 0 ? words : words.slice(0, comment);
}
