import type { ConversionMethod } from '../../lib/conversion/method-names.js';
import type { Shard } from '../../lib/conversion/method.js';
import type { StatedGenerator } from '../../lib/conversion/symmetry/subgroup.js';
import {
  type ArithmeticChoice,
  type Problem,
  hasDecimals,
  isExactByItsNumbers,
  toleranceOf,
} from '../../lib/formats/problem.js';
import type { Arithmetic } from '../../lib/jobs/arithmetic.js';
import { arithmeticWithin } from '../../lib/jobs/choose-arithmetic.js';
import { ExactArithmetic } from '../../lib/jobs/exact-arithmetic.js';
import type { Workers } from '../../lib/runtime/workers.js';
import type { ByteSource } from '../read/bytes.js';
import type { TableSettings } from '../read/table-settings.js';

/** What a run is told apart from its file. */
export interface JobSettings extends TableSettings, ArithmeticChoice {
  /** Prints decimals even for exact input. */
  readonly printsDecimals?: boolean;
  readonly threads?: number;
  /** Whether the iterations of a conversion serve only to show progress. */
  readonly skipsIterations?: boolean;
  /** Whether the rows of a conversion will be written in cdd's layout. */
  readonly printsRows?: boolean;
  /** Whether verdicts come with multipliers and witnesses. */
  readonly proofs?: boolean;
  /** The path of the proof, if one is to be written. */
  readonly proof?: string;
  readonly external?: ByteSource;
  readonly shard?: Shard;
  readonly method?: ConversionMethod;
  /** For the method `symmetry`: whether to give one row of each orbit, and the user's own generators. */
  readonly listsOrbits?: boolean;
  readonly generators?: readonly StatedGenerator[];
  /** Where the run keeps its checkpoint, and whether it continues from the one there. */
  readonly checkpoint?: {
    readonly path: string;
    readonly resumes: boolean;
    /** The choices that change the result, where no file's options spell them. */
    readonly variant?: string;
  };
  /** Whether the consumer is spared the rows that came before the checkpoint. */
  readonly onlyNew?: boolean;
  /** The other representation's file: to be written by a conversion, or read by `postanalysis`. */
  readonly partnerPath?: string;
  /** Shows a prompt and returns the next line of the user's, or undefined at the end of input. */
  readonly ask?: (prompt: string) => Promise<string | undefined>;
}

/** The one place where a run's arithmetic is decided. */
export function arithmeticOf(problem: Problem, choice: ArithmeticChoice, workers?: Workers): Arithmetic {
  const tolerance = toleranceOf(problem, choice);
  if (tolerance && isExactByItsNumbers(problem, choice))
    return new ExactArithmetic({ workers, toleranceOfDecimals: tolerance });
  const isWatched =
    !tolerance && ['convert', 'preprojection'].includes(problem.options.job) && hasDecimals(problem);
  return arithmeticWithin(tolerance, { workers, decimals: isWatched ? problem.system.rows : undefined });
}

export function printsDecimals(problem: Problem, settings: JobSettings): boolean {
  return (
    settings.printsDecimals === true ||
    (problem.numberType === 'real' && !settings.exact) ||
    toleranceOf(problem, settings) !== undefined
  );
}
