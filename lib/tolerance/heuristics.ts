// Where each guess of the tolerance passes on its way to the checker. The tests spoil one after another here.
import type { FrameData } from './frame/frame.js';

export const HEURISTICS = {
  units: (units: Float64Array): Float64Array => units,
  frame: (frame?: FrameData): FrameData | undefined => frame,
  /** The largest residual that a run may take as zero. */
  noiseBound: (noiseBound: number): number => noiseBound,
  rays: <Ray>(rays: readonly Ray[]): readonly Ray[] => rays,
};
