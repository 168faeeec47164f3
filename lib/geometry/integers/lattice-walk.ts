// Fixes one coordinate after another within its bounds. The last is not fixed: its values are one run of points.
//
// The best bounds are the facets of the projections onto the first coordinates, but those can be far too many. So each
// inequality starts as a bound of its last coordinate, and once dead ends have cost as much as a linear program would,
// one finds the facets that would have cut them off. Each bound is a nonnegative combination of rows, so none loses a point.
import { floorDivide } from '../../algebra/linear/lattice.js';
import {
  type Vector,
  combinationOf,
  dot,
  negate,
  primitive,
  unitVector,
} from '../../algebra/linear/vectors.js';
import { abs } from '../../algebra/numbers/integers.js';
import { Rational, overCommonDenominator } from '../../algebra/numbers/rational.js';
import { systemOf } from '../../algebra/system.js';
import { solvePrograms } from '../../lp/solve.js';
import { finish, range } from '../../runtime/steps.js';
import { Bounds } from './bounds.js';
import type { LatticeFrame } from './lattice-frame.js';

/** Work is counted in rows that are read. */
const WORK_OF_NODE = 8;
const WORK_PER_PAUSE = 1 << 17;
const WORK_OF_PROGRAM = 2e4;
const WORK_OF_ENTRY = 100;

/** The same for integers, with a primitive normal, and cut off after its last coordinate. */
function tightened(row: Vector): Vector {
  const [constant, ...normal] = row.slice(0, Math.max(0, row.findLastIndex(Boolean)) + 1);
  if (normal.length === 0) return [constant];
  const shortest = primitive(normal);
  return [floorDivide(constant, normal[normal.length - 1] / shortest[normal.length - 1]), ...shortest];
}

/** What the walk knows of one coordinate. */
class Level {
  /** Its greatest value, given those before it. */
  end = 0;
  /** The work and the runs of the whole walk when it took its present value. */
  workBefore = 0;
  runsBefore = -1;
  /** The work below values without a point, since the last program. */
  waste = 0;
  /** How often its bounds have been read, which each further one makes dearer. */
  visits = 0;
  /** Doubles with each program that finds nothing, since then the dead ends only lack an integer point. */
  patience = 1;

  constructor(public bounds: Bounds) {}
}

/** For a frame of one or more dimensions, whose coordinates but the last are below `EXACT`. */
export class LatticeWalk {
  /** 1 and then the coordinates that are fixed. */
  readonly point: Float64Array;
  /** The bounds of the last coordinate, and its values in the present run. */
  readonly last: Bounds;
  least = 0;
  greatest = 0;
  /** The constant is a coordinate too, with the one value 1. */
  private readonly levels: Level[];
  private depth = 0;
  private work = 0;
  private runs = 0;
  private pauseAt = WORK_PER_PAUSE;

  /** @param workOfProgram 0 learns from every dead end, and Infinity from none */
  constructor(
    private readonly frame: LatticeFrame,
    private readonly workOfProgram = WORK_OF_PROGRAM +
      WORK_OF_ENTRY * frame.inequalities.length * frame.basis.length,
  ) {
    const { basis, inequalities, reaches } = frame;
    const rows = [...new Map(inequalities.map(tightened).map((row) => [row.join(), row])).values()];
    this.levels = range(basis.length).map(
      (j) =>
        new Level(
          new Bounds(
            rows.filter((row) => row.length === j + 1),
            j,
            reaches,
          ),
        ),
    );
    this.levels[0].end = 1;
    this.last = this.levels[basis.length - 1].bounds;
    this.point = new Float64Array(basis.length - 1);
  }

  /** Goes on to the next run. Where the last coordinate is not below `EXACT`, a run's ends are rounded, and it may be empty. */
  advance(): 'run' | 'pause' | 'done' {
    const { point, levels } = this;
    while (this.depth >= 0) {
      if (this.work > this.pauseAt) {
        this.pauseAt = this.work + WORK_PER_PAUSE;
        return 'pause';
      }
      const { depth } = this;
      const level = levels[depth];
      if (level.runsBefore === this.runs && depth > 0) {
        level.runsBefore = -1;
        level.waste += this.work - level.workBefore;
        if (level.waste > level.patience * this.workOfProgram + level.visits / 4) this.learn(level);
        continue;
      }
      if (++point[depth] > level.end) {
        this.depth--;
        continue;
      }
      level.workBefore = this.work;
      level.runsBefore = this.runs;
      const next = levels[depth + 1];
      const { bounds } = next;
      const least = bounds.least(point);
      const greatest = bounds.greatest(point);
      this.work += WORK_OF_NODE + bounds.rows.length;
      next.visits++;
      if (least > greatest) continue;
      if (bounds === this.last) {
        this.least = least;
        this.greatest = greatest;
        this.runs++;
        return 'run';
      }
      point[++this.depth] = least - 1;
      next.end = greatest;
      next.runsBefore = -1;
      levels[depth + 2].bounds.prepare(point);
    }
    return 'done';
  }

  /** Finds the true range of the present coordinate, given those before it, and keeps the rows that prove it. */
  private learn(level: Level): void {
    const { point, depth, frame } = this;
    const fixed = Array.from(point.subarray(0, depth), BigInt);
    const width = frame.basis.length - depth + 1;
    const rest = systemOf(
      'H',
      width,
      frame.inequalities.map((row) => [dot(fixed, row), ...row.slice(depth)]),
    );
    const objectives = [unitVector(width, 1), negate(unitVector(width, 1))].map(
      (cost) => ({ sense: 'maximize', coefficients: cost.map((entry) => new Rational(entry)) }) as const,
    );
    const here = [...fixed, BigInt(point[depth])];
    level.waste = 0;
    level.patience *= 2;
    this.pauseAt = 0;
    for (const solution of finish(solvePrograms(rest, objectives))) {
      if (solution.status === 'unbounded') continue;
      const { integers } = overCommonDenominator(solution.multipliers.map(({ value }) => value));
      const rows = solution.multipliers.map(({ row }) => frame.inequalities[row]);
      const row = tightened(combinationOf(frame.basis.length, rows, integers.map(abs)));
      if (row.length > here.length || dot(row, here) >= 0n) continue;
      level.patience = 1;
      return this.cutOff(row);
    }
  }

  /** Adds a bound that the present point breaks, and goes on with the next value that its coordinate may have. */
  private cutOff(row: Vector): void {
    const { point, levels } = this;
    const depth = (this.depth = row.length - 1);
    const level = levels[depth];
    if (depth === 0) return;
    level.bounds = new Bounds([...level.bounds.rows, row], depth, this.frame.reaches);
    level.bounds.prepare(point);
    level.runsBefore = -1;
    level.end = level.bounds.greatest(point);
    point[depth] = Math.max(point[depth], Math.min(level.end, level.bounds.least(point) - 1));
  }
}
