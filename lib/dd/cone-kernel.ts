// The host's side of `lib/kernels/assembly/cone`, where each function is described. Rays and rows are addresses.
import { binary } from '../kernels/cone.generated.js';
import { type KernelGlobal, KernelPool } from '../kernels/kernel.js';
import type { LongExports } from '../kernels/long-vectors.js';
import type { ChunkExports } from '../kernels/shared-chunks.js';

export interface ConeKernel extends LongExports, ChunkExports {
  readonly pairWork: KernelGlobal;
  readonly cuts: KernelGlobal;
  readonly finalRays: KernelGlobal;
  readonly floodWork: KernelGlobal;
  readonly incidentRays: KernelGlobal;
  readonly residualCounts: KernelGlobal;
  readonly liveRays: KernelGlobal;
  readonly rays: KernelGlobal;
  readonly raysMade: KernelGlobal;
  readonly search: KernelGlobal;
  readonly testedRays: KernelGlobal;
  init(width: number, rowCount: number, dimension: number, zeroFloor: number): void;
  rowAt(index: number): number;
  newRow(index: number): number;
  storeRay(ray: number, vector: number): void;
  releaseLongVector(vector: number): void;
  sealRow(row: number, isBig: boolean): void;
  scaleResiduals(row: number, isPlane: boolean): void;
  queueRow(row: number): void;
  recordCut(row: number): void;
  newRay(zeroCount: number): number;
  sealRay(ray: number, kind: number): void;
  restoreCounts(made: number, tested: number): void;
  sideOf(ray: number, row: number): number;
  useCutoffRule(rule: number): void;
  knownPairs(): number;
  openCrossings(start: number, end: number): number;
  canFollowEdges(): number;
  useFlooding(enable: boolean): void;
  beginCut(): number;
  currentRow(): number;
  indexEntries(alwaysHash: boolean): void;
  openSearch(search: number): number;
  closeSearch(): number;
  addCrossings(start: number, end: number): void;
  endCut(): void;
  testFinality(budget: number, limit: number): number;
  findRaysOn(row: number): number;
  enrolAll(): void;
  beginNeighbourBatch(start: number): number;
}

export const coneKernels = new KernelPool<ConeKernel>(binary);

export const RayKind = { machine: 0, long: 1, tolerant: 2 } as const;

/** Byte offsets in the kernel's records. A ray starts with its list of zeros. */
export const RayField = { flags: 12, limbs: 28, magnitude: 40, coordinates: 48 } as const;
export const RowField = { index: 8, doubles: 32 } as const;
export const SearchField = { pairs: 36, pairCount: 96 } as const;

/** Masks of the word at `RayField.flags`. */
export const RayFlag = { kind: 0xff, final: 0x100, dead: 0x10000 } as const;
