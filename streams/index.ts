/// <reference types="node" preserve="true" />
// The entry point `cddstream/streams`.

export type { Verdict } from '../lib/lp/redundancy/verdicts.js';
export type { Iteration, ResultRow } from '../lib/api/results.js';
export { awaitMap, pullFrom } from './flow/awaiting.js';
export { iterate } from './flow/iterate.js';
export type { InputEvent, ResultEvent } from './library/events.js';
export {
  listDelaunay,
  listFaces,
  listLatticePoints,
  listTriangulation,
  listVoronoi,
  nearestPoints,
  samplePoints,
} from './library/geometry.js';
export type {
  CheckOptions,
  ConvertOptions,
  ResumeOptions,
  RunOptions,
  SolveOptions,
} from './library/jobs.js';
export {
  checkExternal,
  convert,
  findGroup,
  findInterior,
  listOrbits,
  listRedundancy,
  listTopes,
  maximize,
  minimize,
} from './library/jobs.js';
export { writeCdd, writeNdjson } from './library/sinks.js';
export { type ReadOptions, readExternal, readPolyhedron } from './library/sources.js';
export type { RelationRow, RowVerdict } from './library/unpack.js';
export {
  toCddText,
  toIterations,
  toMerges,
  toOrbits,
  toRelations,
  toRows,
  toSolution,
  toTopes,
  toVerdicts,
  toWarnings,
} from './library/unpack.js';
export type { ByteSource } from './read/bytes.js';
