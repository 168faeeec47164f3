import { KernelHost, KernelPool } from '../../runtime/kernel-host.js';
import { SharedChunks } from '../../runtime/shared-chunks.js';
import type { Workers } from '../../runtime/workers.js';
import type { Face, FaceLevels, Skeleton } from './faces.js';
import { type Exports, binary } from './kernel.generated.js';

const kernels = new KernelPool<Exports>(binary);

/** The sides take about as long to find as to use, so more helpers would only wait. */
const MOST_HELPERS = 3;

/** Holds faces as bits, in the kernel. */
export class DenseLevels extends KernelHost<Exports> implements FaceLevels {
  private readonly chunks: SharedChunks;
  private readonly found: number;

  constructor(skeleton: Skeleton, wantsPyramids: boolean, workers?: Workers) {
    super(kernels);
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
}
