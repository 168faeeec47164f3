/// <reference types="node" preserve="true" />
// The entry point `cddstream/streams`.
export type { Verdict } from '../lib/redundancy/verdicts.js';
export { iterate } from './flow/iterate.js';
export {
  type InputEvent,
  type ReadOptions,
  type ResultEvent,
  type ResultRow,
  type RunOptions,
  checkExternal,
  convert,
  readExternal,
  readPolyhedron,
  toCddText,
  toRows,
  toVerdicts,
  writeCdd,
  writeNdjson,
} from './library.js';
export type { ByteSource } from './read/bytes.js';
