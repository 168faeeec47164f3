export const CONVERSION_METHODS = ['auto', 'double-description', 'reverse-search'] as const;

export type ConversionMethod = (typeof CONVERSION_METHODS)[number];
