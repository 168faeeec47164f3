import { binary } from '../kernels/faces.generated.js';
import { type KernelGlobal, KernelPool } from '../kernels/kernel.js';
import { type ChunkExports, SharedChunks } from '../kernels/shared-chunks.js';
import type { Workers } from '../workers.js';
import type { Face, FaceLevels, Skeleton } from './faces.js';

/** The exports of `lib/kernels/assembly/faces`, where each is described. */
interface FacesExports extends ChunkExports {
  readonly level: KernelGlobal;
  readonly found: KernelGlobal;
  readonly members: KernelGlobal;
  init(
    generatorCount: number,
    facetCount: number,
    dimension: number,
    wantsApex: boolean,
    threads: number,
  ): void;
  addIncidence(generator: number, facet: number): void;
  markPoint(generator: number): void;
  faceCount(): number;
  sizeOf(face: number): number;
  listMembers(face: number): void;
  split(face: number): number;
  nextLevel(): number;
}

const kernels = new KernelPool<FacesExports>(binary);

/** The sides take about as long to find as to use, so more helpers would only wait. */
const MOST_HELPERS = 3;

/** Holds faces as bits, in the kernel. */
export class DenseLevels implements FaceLevels {
  private readonly kernel = kernels.acquire();
  private readonly exports = this.kernel.exports;
  private readonly chunks: SharedChunks;
  private readonly found: number;

  constructor(skeleton: Skeleton, wantsPyramids: boolean, workers?: Workers) {
    const { byGenerator, dimension } = skeleton;
    this.exports.init(byGenerator.count, byGenerator.universe, dimension, wantsPyramids, MOST_HELPERS + 1);
    for (let generator = 0; generator < byGenerator.count; generator++) {
      for (const facet of byGenerator.at(generator)) this.exports.addIncidence(generator, facet);
      if (skeleton.isPoint(generator)) this.exports.markPoint(generator);
    }
    this.chunks = new SharedChunks(this.kernel, this.exports.level.value, workers, MOST_HELPERS);
    this.found = this.exports.found.value;
    this.descend();
  }

  get count(): number {
    return this.exports.faceCount();
  }

  sizeOf(face: number): number {
    return this.exports.sizeOf(face);
  }

  membersOf(face: number): Face {
    this.exports.listMembers(face);
    return Array.from(this.kernel.list(this.exports.members.value));
  }

  split(face: number): Int32Array {
    while (!this.exports.split(face)) this.chunks.work(1);
    return this.kernel.list(this.found);
  }

  descend(): void {
    while (this.chunks.work(1) > 0);
    this.chunks.wake(this.exports.nextLevel());
  }

  dispose(): void {
    kernels.release(this.kernel);
  }
}
