import { binary } from '../kernels/faces.generated.js';
import { type KernelGlobal, KernelPool } from '../kernels/kernel.js';
import type { Face, FaceLevels, Skeleton } from './faces.js';

/** The exports of `lib/kernels/assembly/faces`, where each is described. */
interface FacesExports {
  readonly apex: KernelGlobal;
  readonly found: KernelGlobal;
  readonly members: KernelGlobal;
  init(generatorCount: number, facetCount: number): void;
  addIncidence(generator: number, facet: number): void;
  markPoint(generator: number): void;
  faceCount(): number;
  sizeOf(face: number): number;
  listMembers(face: number): void;
  split(face: number, dimension: number, wantsApex: boolean): void;
  nextLevel(countsPopularity: boolean): void;
}

const kernels = new KernelPool<FacesExports>(binary);

/** Holds faces as bits, in the kernel. */
export class DenseLevels implements FaceLevels {
  private readonly kernel = kernels.acquire();
  private readonly exports = this.kernel.exports;
  private dimension: number;

  constructor(
    skeleton: Skeleton,
    private readonly wantsPyramids: boolean,
  ) {
    const { byGenerator } = skeleton;
    this.dimension = skeleton.dimension;
    this.exports.init(byGenerator.count, byGenerator.universe);
    for (let generator = 0; generator < byGenerator.count; generator++) {
      for (const facet of byGenerator.at(generator)) this.exports.addIncidence(generator, facet);
      if (skeleton.isPoint(generator)) this.exports.markPoint(generator);
    }
  }

  get count(): number {
    return this.exports.faceCount();
  }

  get apex(): number {
    return this.exports.apex.value;
  }

  sizeOf(face: number): number {
    return this.exports.sizeOf(face);
  }

  membersOf(face: number): Face {
    this.exports.listMembers(face);
    return Array.from(this.kernel.list(this.exports.members.value));
  }

  split(face: number): Int32Array {
    this.exports.split(face, this.dimension, this.wantsPyramids);
    return this.kernel.list(this.exports.found.value);
  }

  descend(): void {
    this.dimension--;
    this.exports.nextLevel(this.wantsPyramids);
  }

  dispose(): void {
    kernels.release(this.kernel);
  }
}
