// The peer that each workload is measured against, and the ratio that it should not pass. They run in this order.

export type PeerName =
  'normaliz' | 'lrs' | 'mplrs' | 'scdd_gmp' | 'ppl_lcdd' | 'qconvex' | 'esolver' | 'redund';

export interface Target {
  peer: PeerName;
  ratio: number;
  /** For a short job, the peer's time is increased by this many times that of `node -e 0`. */
  starts?: number;
  /** Beside the default ones. */
  flags?: string[];
}

export const TARGETS: Record<string, Target> = {
  cut7: { peer: 'normaliz', ratio: 0.25 },
  cutcone7: { peer: 'normaliz', ratio: 0.25 },
  'mit729-9': { peer: 'normaliz', ratio: 1 },
  zeroone12: { peer: 'lrs', ratio: 0.25 },
  sphere6: { peer: 'lrs', ratio: 1 },
  'cyclic30-10': { peer: 'lrs', ratio: 1 },
  'c30-15': { peer: 'lrs', ratio: 0.2 },
  sampleh8: { peer: 'lrs', ratio: 1 },
  'no-signalling5': { peer: 'normaliz', ratio: 0.2 },
  cube16: { peer: 'lrs', ratio: 1 },
  perm9: { peer: 'lrs', ratio: 0.25 },
  cross12: { peer: 'normaliz', starts: 2, ratio: 1 },
  prodmT5: { peer: 'normaliz', starts: 2, ratio: 1 },
  metric6: { peer: 'normaliz', starts: 2, ratio: 1 },
  birkhoff6: { peer: 'normaliz', starts: 2, ratio: 1 },
  'simplex-product': { peer: 'ppl_lcdd', starts: 5, ratio: 1 },
  'dwarfed-cube': { peer: 'ppl_lcdd', starts: 5, ratio: 1 },
  'cube-corners': { peer: 'ppl_lcdd', starts: 5, ratio: 1 },
  sphere3: { peer: 'qconvex', ratio: 5 },
  long6: { peer: 'lrs', ratio: 1 },
  doubles3: { peer: 'qconvex', ratio: 5 },
  doubles6: { peer: 'qconvex', ratio: 5 },
  'doubles3-large': { peer: 'qconvex', starts: 2, ratio: 1 },
  'doubles6-large': { peer: 'qconvex', starts: 2, ratio: 1 },
  cloud3: { peer: 'qconvex', starts: 2, ratio: 1 },
  'long-vertices8': { peer: 'lrs', ratio: 0.3, flags: ['--exact'] },
  'e-coli-core': { peer: 'redund', starts: 2, ratio: 1 },
};

/** For any linear program. */
export const PROGRAM_TARGET: Target = { peer: 'esolver', starts: 2, ratio: 3 };

/** For one that is given as a model. */
export const MODEL_TARGET: Target = { peer: 'esolver', starts: 5, ratio: 3 };
