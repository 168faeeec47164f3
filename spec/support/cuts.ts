import { body } from './command.js';

/** Its variables may be negative. u is at most 4, and v at most 7. */
export const MODEL = `Maximize
 gain: u + v
Subject To
 sum: u + v <= 6
 gap: u - v <= 2
Bounds
 -4 <= u <= 4
 -4 <= v <= 7
End
`;

export const cutsFile = (...lines: string[]) => `Minimize\nSubject To\n${lines.join('\n')}\nEnd\n`;

/** Each as its number, its letter and its name. */
export const verdictsIn = (listing: string) => body(listing).map((line) => line.replace(/:[^*]*\*?/, ''));
