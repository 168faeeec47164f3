import { digitNoiseOf } from '../numbers/rounding.js';

/** The header of a mesh's vertices. Most programs print them with six to nine digits, and they are judged at that precision. */
export const TEXT_MESH = {
  representation: 'V',
  width: 4,
  numberType: 'real',
  noiseOf: digitNoiseOf,
} as const;
