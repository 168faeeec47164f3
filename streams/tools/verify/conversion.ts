// The other representation, whole or as a list of orbits.
import { negate, primitive } from '../../../lib/algebra/linear/vectors.js';
import type { System } from '../../../lib/algebra/system.js';
import { symmetricConeOf } from '../../../lib/conversion/by-symmetry.js';
import { poseCone } from '../../../lib/conversion/double-description/cone-problem.js';
import type { SymmetricCone } from '../../../lib/conversion/symmetry/symmetric-cone.js';
import { ORBITS_REMARK, ORBIT_COMMENT, TOTAL_COMMENT } from '../../../lib/formats/cdd/symmetry-text.js';
import { type Problem, baseOf, hasDecimals } from '../../../lib/formats/problem.js';
import type { TableSettings } from '../../../lib/formats/reading.js';
import { FIRST_TITLES } from '../../../lib/formats/tables/headings.js';
import { type OrbitClaims, findOrbitFault } from '../../../lib/jobs/verify/orbits.js';
import { type RoundedFinding, checkRoundedResult } from '../../../lib/jobs/verify/rounded-result.js';
import { subsystem } from '../../../lib/lp/redundancy/listing.js';
import { proveConversion } from '../../../lib/proofs/conversion.js';
import { counted } from '../../../lib/runtime/errors.js';
import { type Work, range } from '../../../lib/runtime/steps.js';
import { convertedSystem } from '../../jobs/conversion.js';
import { arithmeticOf } from '../../model/settings.js';
import { readGroup } from '../../read/group-file.js';
import { loadProblem } from '../../read/rows.js';
import {
  type Case,
  ROUNDED,
  type Verification,
  type VerifyEvent,
  failure,
  faultIn,
  requireProof,
  roundingAllowed,
} from './case.js';
import { verifyEssentialRows } from './listing.js';
import { verifyMesh } from './mesh.js';

/** The columns that our tables have after the numbers of a row. */
const FIGURES = /(?:,orbit_size)?(?:,incidence)?(?:,name)?$/;

/** What a file says beside its rows. */
class Remarks {
  readonly counts: number[] = [];
  readonly sizes: bigint[] = [];
  readonly totals = new Map<string, bigint>();
  readonly faces: (readonly number[])[] = [];
  /** Of a table of ours, which has no totals. */
  readonly titles?: string[];
  /** Whether a comment says that the rows stand for orbits. */
  areOrbits = false;

  constructor(firstLine: string) {
    const isOurs = Object.values(FIRST_TITLES).some((title) => firstLine.startsWith(`${title},`));
    this.titles = isOurs ? FIGURES.exec(firstLine)?.[0].split(',').slice(1) : undefined;
  }

  readonly onLines = (lines: readonly string[]): void => {
    const { titles, counts, sizes, totals } = this;
    for (const line of lines) {
      if (titles?.length && /^-?\d/.test(line)) {
        const figures = line.split(',').slice(-titles.length);
        const [size, count] = ['orbit_size', 'incidence'].map((title) => figures[titles.indexOf(title)]);
        if (/^\d+$/.test(size)) sizes.push(BigInt(size));
        else if (count !== undefined) counts.push(Number(count));
      }
      const count = line.includes(':') ? /^\s*-?\d.*\s:\s*(\d+)\s*$/.exec(line) : null;
      const [orbit, total] = line.includes('*') ? [ORBIT_COMMENT.exec(line), TOTAL_COMMENT.exec(line)] : [];
      this.areOrbits ||= line.includes(ORBITS_REMARK);
      if (count) counts.push(Number(count[1]));
      if (orbit) sizes.push(BigInt(orbit[1]));
      if (total) totals.set(total[1], BigInt(total[2]));
    }
  };
}

function isListing({ options }: Problem): boolean {
  return /^(?:facet|vertex)_listing$/.test(options.job);
}

/** A table holds the other representation, or the essential rows of a listing. If it is ours, its first title says which. */
function tableOf({ problem, settings, result }: Case, { titles }: Remarks): TableSettings {
  const { system } = problem;
  const { width } = system.rows;
  const isGenerators = titles
    ? result.firstLine.startsWith(`${FIRST_TITLES.V},`)
    : system.representation === (isListing(problem) && result.firstLine.includes('NUMPY') ? 'V' : 'H');
  const isPoints =
    !titles && (settings.from === 'points' || result.firstLine.split(/[,;\s]+/).length === width - 1);
  const isTable =
    titles !== undefined || settings.from !== undefined || /\.(?:csv|tsv|npy)(?:\.gz)?$/i.test(result.name);
  return {
    from:
      !isTable || result.isRestated
        ? undefined
        : !isGenerators
          ? 'inequalities'
          : isPoints
            ? 'points'
            : 'generators',
    columns: titles?.length ? range(width).map((column) => column + 1) : undefined,
  };
}

/** A table has no linearities, so each stands in it with both signs. Returns the rows that are kept. */
function withPairsAsLinearities(system: System): { system: System; kept: number[] } {
  const vectors = system.rows.toIntegerRows().map(primitive);
  const unpaired = new Map<string, number>();
  const linearity = new Set<number>();
  const kept = range(vectors.length).filter((row) => {
    const opposite = negate(vectors[row]).join();
    const earlier = unpaired.get(opposite);
    if (earlier === undefined) return unpaired.set(vectors[row].join(), row);
    unpaired.delete(opposite);
    return !linearity.add(earlier);
  });
  return { system: linearity.size > 0 ? subsystem({ ...system, linearity }, kept) : system, kept };
}

async function* verifyOrbits(given: Case, result: System, claims: OrbitClaims): Verification {
  const { problem, settings, workers } = given;
  const { system, symmetries, options, names } = problem;
  const { tightRows } = options;
  const group =
    (await readGroup(settings.group, system)) ??
    (symmetries && { generators: symmetries, rowCount: system.rows.count });
  let cone: SymmetricCone | undefined;
  function* symmetricCone(): Work<SymmetricCone> {
    return (cone ??= yield* symmetricConeOf(poseCone(system, { tightRows }), group));
  }
  const check = { isQuick: settings.quick, tightRows, symmetricCone, workers, names: names?.rows };
  yield* requireProof(given, proveConversion(given.steps.proof, system, result, check));
  const fault = yield* findOrbitFault(result, claims, symmetricCone);
  if (fault !== undefined) throw failure(given, fault);
  const completeness = settings.quick
    ? '--quick leaves out completeness: an orbit may be missing'
    : 'none is missing';
  return `${counted(result.rows.count - result.linearity.size, 'orbit')}, each valid and extreme; no two are equivalent; ${claims.sizes ? 'the sizes are right; ' : ''}${completeness}`;
}

function* verifyRows(
  given: Case,
  result: Problem,
  counts: readonly number[],
): Generator<VerifyEvent, string, void> {
  const { problem, settings, workers } = given;
  const { job, tightRows, strictRows } = problem.options;
  const input = convertedSystem(problem);
  const incidenceCounts = counts.length === result.system.rows.count ? counts : undefined;
  const check = {
    isQuick: settings.quick,
    workers,
    ...(job !== 'preprojection' && { tightRows, strictRows, incidenceCounts, names: problem.names?.rows }),
  };
  // Under a tolerance, the exact answer on the decimals passes too, but only if it agrees on what is empty or flat.
  const arithmetic = arithmeticOf(problem, settings);
  const isOtherShape =
    arithmetic.tolerance !== undefined &&
    (yield* arithmetic.dimensionOf(input), arithmetic.merged !== undefined);
  const exactFault = isOtherShape
    ? 'the tolerance makes the input flat or empty'
    : yield* faultIn(given, proveConversion(given.steps.proof, input, result.system, check));
  const mayBeRounded =
    exactFault !== undefined &&
    (isOtherShape || result.numberType === 'real' || hasDecimals(result)) &&
    roundingAllowed(given);
  const { fault, isProbed, isTolerant, warning }: RoundedFinding = mayBeRounded
    ? yield* checkRoundedResult(
        input,
        result.system,
        arithmetic,
        { tolerance: mayBeRounded.tolerance, exactFault },
        check,
      )
    : { fault: exactFault };
  if (fault !== undefined) throw failure(given, isTolerant ? `${fault} (${ROUNDED})` : fault);
  if (warning !== undefined) yield { type: 'warning', message: warning };
  const completeness = settings.quick
    ? '--quick leaves out completeness: a row may be missing'
    : isProbed
      ? 'completeness is only probed: a row may be missing'
      : 'none is missing';
  return `${counted(result.system.rows.count, 'row')}, each valid and extreme; none repeats; ${completeness}${mayBeRounded ? ` (${ROUNDED})` : ''}`;
}

export async function* verifyConversion(given: Case): Verification {
  const { problem, result: text, signal } = given;
  const remarks = new Remarks(text.firstLine);
  const read = await loadProblem(text.bytes, signal, {
    name: text.name,
    onLines: remarks.onLines,
    onFace: (corners) => remarks.faces.push(corners),
    partner: baseOf(problem),
    ...tableOf(given, remarks),
  });
  if (remarks.faces.length > 0) return yield* verifyMesh(given, remarks.faces, read);
  const hasLinearities = read.numberType !== 'table' && !text.firstLine.includes('NUMPY');
  const { system, kept } = hasLinearities
    ? { system: read.system, kept: undefined }
    : withPairsAsLinearities(read.system);
  const ofKept = <Figure>(figures: readonly Figure[]): readonly Figure[] =>
    kept && figures.length > 0 ? kept.map((row) => figures[row]) : figures;
  if (system.representation === problem.system.representation && isListing(problem))
    return yield* verifyEssentialRows(given, system);
  if (!remarks.areOrbits && remarks.sizes.length + remarks.totals.size === 0)
    return yield* verifyRows(given, { ...read, system }, ofKept(remarks.counts));
  const sizes = kept ? ofKept(remarks.sizes).filter((_, row) => !system.linearity.has(row)) : remarks.sizes;
  // Only cdd's format and NDJSON have a place for every figure.
  const isWhole = text.isRestated || /^(?:\*|[HV]-)/.test(text.firstLine);
  const claims = {
    sizes: isWhole || sizes.length > 0 ? sizes : undefined,
    totals: isWhole ? remarks.totals : undefined,
  };
  return yield* verifyOrbits(given, system, claims);
}
