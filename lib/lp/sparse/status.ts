// A basis is one status for each variable. That of a variable at an end is the direction in which it may move.

export const BASIC = 0;
export const AT_LOWER = 1;
export const AT_UPPER = -1;
/** Outside the basis and at no end. Its value is zero. */
export const FREE = 2;

export function countFree(status: Int8Array): number {
  let count = 0;
  for (let at = status.indexOf(FREE); at >= 0; at = status.indexOf(FREE, at + 1)) count++;
  return count;
}
