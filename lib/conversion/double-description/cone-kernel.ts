// The host's side of `kernel/`, where each function is described. Rays and rows are addresses.
import { KernelPool } from '../../runtime/kernel-host.js';
import { type Exports, binary } from './kernel.generated.js';

export type ConeKernel = Exports;

export const coneKernels = new KernelPool<ConeKernel>(binary);

export const RayKind = { machine: 0, long: 1, tolerant: 2 } as const;

/** Byte offsets in the kernel's records. A ray starts with its list of zeros. */
export const RayField = { flags: 12, limbs: 28, magnitude: 40, coordinates: 48 } as const;
export const RowField = { index: 8, doubles: 32 } as const;
export const SearchField = { pairs: 36, pairCount: 96 } as const;

/** Masks of the word at `RayField.flags`. */
export const RayFlag = { kind: 0xff, final: 0x100, dead: 0x10000 } as const;
