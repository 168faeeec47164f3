// Operators from the events of a job to plain values.
import { type OperatorFunction, defer, mergeMap } from 'rxjs';

import { type Vector, primitive } from '../../lib/algebra/linear/vectors.js';
import { KEPT_STYLE } from '../../lib/algebra/numbers/decimals.js';
import { parseNumber } from '../../lib/algebra/numbers/number-token.js';
import type { Rational } from '../../lib/algebra/numbers/rational.js';
import { RowTable } from '../../lib/algebra/numbers/row-table.js';
import type { Solution } from '../../lib/algebra/program.js';
import { opposite } from '../../lib/algebra/system.js';
import { type Orbit, toOrbitRows } from '../../lib/api/orbits.js';
import {
  type Iteration,
  type IterationOptions,
  type ResultRow,
  toIteration,
  toResultRows,
} from '../../lib/api/results.js';
import type { Merge } from '../../lib/check/merge.js';
import type { RelationName } from '../../lib/formats/cdd/relation-text.js';
import { topesIn } from '../../lib/geometry/topes.js';
import { type Verdict, unpackVerdicts } from '../../lib/lp/redundancy/verdicts.js';
import { CddResult } from '../write/cdd-result.js';
import { judgedNames, rowNamesOf } from '../write/names.js';
import { type PlacedEvent, ResultEvent } from './events.js';

/** Why a verdict holds. */
export interface VerdictProof {
  /** For a redundant row: the weights with which the rows of `basis` add up to it, but for a constant of at least 0. */
  readonly multipliers?: Rational[];
  /** For an essential inequality, a point that violates it alone; for an essential generator, an inequality that it alone violates. */
  readonly witness?: Rational[];
}

/** What `toVerdicts` emits for one row. */
export interface RowVerdict extends Verdict {
  /** The row as a file has it: `[b, a1, ..., ad]`, or a generator with its leading 1 or 0. */
  readonly values: Rational[];
  /** Where the row comes from a model or a file of cuts, or from a table that was read with an `id`. */
  readonly name?: string;
  /** The names of `basis` and `multipleOf`, where the polyhedron's rows have names. */
  readonly basisNames?: string[];
  readonly multipleOfName?: string;
  /** Where the job was asked for `proofs`. */
  readonly proof?: VerdictProof;
}

/** One line of an incidence or adjacency file, with rows from 1. */
export interface RelationRow {
  readonly relation: RelationName;
  readonly row: number;
  readonly rows: number[];
}

function unpacking<Value>(unpack: (placed: PlacedEvent) => Value[]): OperatorFunction<ResultEvent, Value> {
  return mergeMap((result) => unpack(ResultEvent.contentOf(result)));
}

function witnessOf(vector: Vector, isPoint: boolean, isRounded: boolean): Rational[] {
  const table = new RowTable(vector.length);
  table.append(primitive(vector), isPoint ? primitive(vector)[0] : 1n);
  return toResultRows(table, isPoint ? 'V' : 'H', 0, isRounded ? KEPT_STYLE : undefined)[0].values;
}

/**
 * The verdict on each row of an external check or a listing, in the order of the rows. Under a tolerance, proofs are
 * rounded, and an equation or a line has no witness.
 *
 * @example listRedundancy(polyhedron).pipe(toVerdicts(), filter(({ essential }) => essential))
 */
export function toVerdicts(): OperatorFunction<ResultEvent, RowVerdict> {
  return unpacking(({ event, header, representation, isRounded, hasProofs }) => {
    if (event.type !== 'verdicts' || !event.rows) return [];
    const { block, rows } = event;
    const witnesses = block.witnesses?.values();
    const proofOf = ({ essential, multipliers = [] }: Verdict): VerdictProof => {
      if (!essential) return { multipliers: multipliers.map((text) => parseNumber(text)) };
      const vector = witnesses?.next().value;
      return vector ? { witness: witnessOf(vector, representation === 'H', isRounded) } : {};
    };
    const names = judgedNames(event, header);
    const cited = rowNamesOf(header);
    return unpackVerdicts(block).map((verdict, index) =>
      Object.assign(
        verdict,
        { values: rows.rationals(index), ...(names && { name: names[index] }) },
        cited && {
          basisNames: verdict.basis.map((row) => cited[row - 1]),
          ...(verdict.multipleOf && { multipleOfName: cited[verdict.multipleOf - 1] }),
        },
        hasProofs && { proof: proofOf(verdict) },
      ),
    );
  });
}

/**
 * Each row of a conversion, as soon as it is final. Lines and equations come first.
 *
 * @example convert(cube).pipe(toRows()).subscribe(({ kind, values }) => console.log(kind, values.join(' ')))
 */
export function toRows(): OperatorFunction<ResultEvent, ResultRow> {
  return unpacking(({ event, header, rowsBefore }) => {
    if (event.type !== 'rays' || event.isReplayed || header?.result !== 'matrix') return [];
    const style = header.decimals && { ...KEPT_STYLE, precision: header.decimals.precision };
    return toResultRows(event.rows, header.representation, header.linearityCount - rowsBefore, style);
  });
}

/**
 * The steps of the double description method. They count from 1 again if the run changes its plan, and end if
 * `auto` turns to another method. For `rays`, no operator between the job and this one may delay the events.
 *
 * @example convert(cube, { order: 'lexmin' }).pipe(toIterations(), map(({ raysNow }) => raysNow))
 */
export function toIterations(options: IterationOptions = {}): OperatorFunction<ResultEvent, Iteration> {
  return unpacking(({ event, representation, isRounded }) =>
    event.type === 'iteration' ? [toIteration(event, opposite(representation), isRounded, options)] : [],
  );
}

/**
 * The lines of the `relations` that `convert` was asked for.
 *
 * @example convert(cube, { relations: ['incidence'] }).pipe(toRelations())
 */
export function toRelations(): OperatorFunction<ResultEvent, RelationRow> {
  return unpacking(({ event }) => {
    if (event.type !== 'relation') return [];
    const { name: relation, sets } = event.relation;
    return sets
      .toArrays()
      .map((set, index) => ({ relation, row: index + 1, rows: set.map((row) => row + 1) }));
  });
}

/**
 * For each region, its side of each row: 1 or -1, and 0 for an equation.
 *
 * @example listTopes(arrangement).pipe(toTopes())
 */
export function toTopes(): OperatorFunction<ResultEvent, number[]> {
  return unpacking(({ event }) => (event.type === 'topes' ? topesIn(event).map((signs) => [...signs]) : []));
}

/**
 * The one solution of a linear program, with its certificate.
 *
 * @example const solution = await firstValueFrom(maximize(triangle, [0, 1, 1]).pipe(toSolution()))
 */
export function toSolution(): OperatorFunction<ResultEvent, Solution> {
  return unpacking(({ event }) =>
    event.type === 'summary' && event.result === 'solution' ? [event.program.solution] : [],
  );
}

/**
 * What the command would warn of, such as noise that is too near the tolerance.
 *
 * @example convert(noisy, { tolerance: 1e-6 }).pipe(toWarnings()).subscribe(console.warn)
 */
export function toWarnings(): OperatorFunction<ResultEvent, string> {
  return unpacking(({ event }) => (event.type === 'warning' ? [event.message] : []));
}

/**
 * The text that the command prints, piece by piece.
 *
 * @example convert(cube).pipe(toCddText()).subscribe((text) => process.stdout.write(text))
 */
export function toCddText(): OperatorFunction<ResultEvent, string> {
  return (results) =>
    defer(() => {
      const pieces: string[] = [];
      const text = new CddResult({ append: (data) => pieces.push(Buffer.from(data).toString()) });
      return results.pipe(
        unpacking(({ event }) => {
          text.write(event);
          return pieces.splice(0);
        }),
      );
    });
}

/**
 * At the end of a job within a tolerance, the largest distance that it took as zero. It emits nothing if the exact
 * answer is the same.
 *
 * @example convert(noisy, { tolerance: 1e-6 }).pipe(toMerges()).subscribe(({ distance, row }) => console.log(distance, row))
 */
export function toMerges(): OperatorFunction<ResultEvent, Merge> {
  return unpacking(({ event }) => (event.type === 'summary' && event.merged ? [event.merged] : []));
}

/**
 * Each row of `listOrbits`, with the size of its orbit.
 *
 * @example listOrbits(cube).pipe(toOrbits()).subscribe(({ values, size }) => console.log(`${size} like ${values}`))
 */
export function toOrbits(): OperatorFunction<ResultEvent, Orbit> {
  return unpacking(({ event, header, rowsBefore }) =>
    event.type === 'rays' && !event.isReplayed && header?.result === 'matrix' && header.listsOrbits
      ? toOrbitRows(event, header.representation, header.linearityCount - rowsBefore)
      : [],
  );
}
