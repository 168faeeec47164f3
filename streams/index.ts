/// <reference types="node" preserve="true" />
// The entry point `cddstream/streams`.
export type { Verdict } from '../lib/redundancy/verdicts.js';
export { iterate } from './flow/iterate.js';
export type { InputEvent, ResultEvent } from './library/events.js';
export { type RunOptions, checkExternal, convert } from './library/jobs.js';
export { writeCdd, writeNdjson } from './library/sinks.js';
export { type ReadOptions, readExternal, readPolyhedron } from './library/sources.js';
export { type ResultRow, toCddText, toRows, toVerdicts } from './library/unpack.js';
export type { ByteSource } from './read/bytes.js';
