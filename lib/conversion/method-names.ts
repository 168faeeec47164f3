// Apart from `method.ts`, so that the public types do not reach those of the kernels.

export const CONVERSION_METHODS = ['auto', 'double-description', 'reverse-search', 'symmetry'] as const;
export type ConversionMethod = (typeof CONVERSION_METHODS)[number];
