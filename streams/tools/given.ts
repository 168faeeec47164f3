// What the geometry subcommands start from, and how they print numbers.
import { formatReadably } from '../../lib/algebra/numbers/decimals.js';
import type { Rational } from '../../lib/algebra/numbers/rational.js';
import type { System } from '../../lib/algebra/system.js';
import type { Space } from '../../lib/formats/reading.js';
import type { AffineMap } from '../../lib/geometry/operations/transform.js';
import type { Arithmetic } from '../../lib/jobs/arithmetic.js';
import type { Warning } from '../../lib/runtime/steps.js';
import type { InputSettings } from '../read/rows.js';
import type { ExchangeFormat } from '../write/formats.js';
import type { ToolEvent } from './tool.js';

export interface GeometrySettings extends InputSettings {
  readonly threads?: number;
  /** Names of variables, and numbers from 1. */
  readonly onto?: readonly (number | string)[];
  readonly to?: 'inequalities' | 'generators';
  /** Prints the polyhedron again, with the figures as its comments. */
  readonly annotate?: boolean;
  readonly decimal?: boolean;
  readonly fVector?: boolean;
  /** The file of an affine map. */
  readonly map?: string;
  readonly preimage?: boolean;
  readonly format?: 'svg' | 'off' | 'cdd' | 'ndjson' | ExchangeFormat;
  readonly title?: string;
  readonly output?: string;
  /** Measures within the affine hull. */
  readonly relative?: boolean;
  /** How many points to sample; or, of lattice points, whether to print only their number. */
  readonly count?: number | boolean;
  readonly seed?: number;
  readonly dimension?: number;
  /** The file of a polyhedron that clips Voronoi's cells. */
  readonly within?: string;
  readonly delaunay?: boolean;
  readonly voronoi?: boolean;
}

export interface Given {
  readonly systems: readonly System[];
  readonly files: readonly string[];
  /** That of the first polyhedron. */
  readonly space: Space;
  readonly settings: GeometrySettings;
  readonly methods: Arithmetic;
  readonly map: AffineMap;
  readonly signal: AbortSignal;
  /** The warnings that have not been given yet. A result that streams starts with them. */
  readonly takeWarnings: () => Warning[];
}

export interface MatrixResult {
  readonly system: System;
  readonly comments?: readonly string[];
}

type Rest = string | MatrixResult | void;

/** It may print a part early; it returns the rest. */
export type Command = (
  given: Given,
) => Generator<ToolEvent, Rest, void> | AsyncGenerator<ToolEvent, Rest, void>;

/** Figures within a tolerance are decimals, since their fractions would only spell the noise. */
export function isDecimal({ settings, methods }: Given): boolean {
  return settings.decimal === true || methods.tolerance !== undefined;
}

export function figures(values: readonly Rational[], asDecimals: boolean): string[] {
  return values.map((value) => (asDecimals ? formatReadably(value) : value.toString()));
}
