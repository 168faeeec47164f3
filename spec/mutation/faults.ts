// Each derived bound loosened, and each check dropped. A test must notice, unless `survives` says why none can.

import { CHECKER_FAULTS } from './checker-faults.js';

export interface Fault {
  file: string;
  from: string;
  to: string;
  /** The test files that should notice. */
  tests: string[];
  survives?: string;
}

const HARD = 'properties/hard-numbers';
const BOUNDS = 'lib/runtime/bounds';
const [CONE, SEARCH, SIMPLEX] = [
  ['lib/conversion/double-description/kernel', HARD],
  [BOUNDS, HARD],
  ['lib/lp/redundancy/implication', HARD, BOUNDS],
];
const [SOLVERS, ENGINE, READER] = [
  ['lib/algebra/linear/solvers'],
  ['lib/lp/engine', 'lib/lp/methods', HARD],
  ['properties/plain-lines', 'lib/formats/cdd/parser', HARD],
];
const REAL = ['lib/tolerance/allowance', 'properties/local-tolerance', 'cli/real'];
const CHECKER = ['properties/sabotage', 'lib/check/closure', 'cli/noise'];
const MODELS = ['properties/sparse-models'];
const SYMMETRY = ['properties/symmetry'];

const inFile = (
  file: string,
  tests: string[],
  changes: [from: string, to: string, survives?: string][],
): Fault[] => changes.map(([from, to, survives]) => ({ file, from, to, tests, survives }));

export const FAULTS: Fault[] = [
  ...CHECKER_FAULTS,
  ...inFile('lib/conversion/double-description/kernel/side.ts', CONE, [
    ['MACHINE_LIMIT: f64 = 4611686018427387904', 'MACHINE_LIMIT: f64 = 7.4e19'],
    ['<f64>(width + 4) * f64.EPSILON * size', '0 * size'],
    ['TRUNCATION * row.norm', '0 * row.norm'],
  ]),
  ...inFile('lib/conversion/double-description/kernel/crossing.ts', CONE, [
    ['if (quotient >> 62) return false;', ''],
    ['if (wideHigh >= content) return false;', ''],
  ]),
  ...inFile('lib/conversion/double-description/kernel/long-rays.ts', CONE, [
    ['const bits = mostBits(vector);', 'const bits = mostBits(vector) - 3;'],
  ]),
  ...inFile('lib/conversion/double-description/kernel/ridge-table.ts', CONE, [
    [' && countShared(query, partner, search.words) == search.sharedZerosNeeded', ''],
  ]),
  ...inFile(
    'lib/conversion/double-description/kernel/step.ts',
    [BOUNDS],
    [['if (side == 0) return false;', '']],
  ),
  ...inFile('lib/conversion/reverse-search/kernel/columns.ts', SEARCH, [
    ['column.isShort = bits <= 52', 'column.isShort = bits <= 56'],
    ['f64(bits > MOST_BITS)', '0'],
  ]),
  ...inFile('lib/conversion/reverse-search/kernel/elimination.ts', SEARCH, [
    ['EXACT_LIMIT: f64 = 4503599627370496', 'EXACT_LIMIT: f64 = 288230376151711744'],
    ['ROUNDER: f64 = 6755399441055744', 'ROUNDER: f64 = 0'],
    ['second.isShort && size < EXACT_LIMIT', 'second.isShort'],
    ['first.magnitude * second.magnitude < EXACT_LIMIT', 'true'],
    ['ROUNDING * size + GENEROUS', '0 * size + GENEROUS'],
    ['GENEROUS * (errorOfProduct(', '0 * (errorOfProduct('],
    ['f64x2.splat(ROUNDING)', 'f64x2.splat(0)'],
    ['source.isShort ? 0 : GENEROUS * alpha * scale', '0'],
    ['GENEROUS * errorOf(source, place) * scale', '0'],
    ['return isSound ? column : exactColumn(column);', 'return column;'],
    ['error > 0 && !(abs(value) > GENEROUS * error)', 'false'],
  ]),
  ...inFile('lib/lp/redundancy/kernel/error-bounds.ts', SIMPLEX, [
    ['return eta < LARGEST_ETA;', 'return true;'],
    ['const error = 2 * drift * (1 + sumOfSizes(multipliers));', 'const error: f64 = 0;'],
    ['const error = 2 * dot(sizes, reach);', 'const error: f64 = 0;'],
    ['const error = (4 * eta + 2 * rounding() + TINY) * totalReach;', 'const error: f64 = -1e-13;'],
    ['return <f64>(width + 4) * f64.EPSILON;', 'return 0;'],
  ]),
  ...inFile('lib/lp/redundancy/kernel/integer-proofs.ts', SIMPLEX, [
    ['EXACT_LIMIT: f64 = 4503599627370496', 'EXACT_LIMIT: f64 = 288230376151711744'],
    ['if (!(numerator >= 0)) return false;', ''],
    ['get<f64>(residual, j) != 0 || ', ''],
  ]),
  ...inFile('lib/algebra/linear/lifting.ts', SOLVERS, [
    ['this.divideResidual() && this.length >= this.sideLength', 'this.divideResidual()'],
    ['>= 2 ** 52', '>= 2 ** 58'],
  ]),
  ...inFile('lib/algebra/linear/echelon.ts', SOLVERS, [
    ['isZero(echelon.rows[place].slice(column + 1))', 'true'],
    ['isChosen.has(id) || ', 'true || '],
  ]),
  ...inFile('lib/check/conversion.ts', CHECKER, [
    ['if (!(relativeError <= rule.allowance)) return this.violation(id, relativeError);', ''],
    ['if (!opening) return undefined;', 'if (opening ?? true) return undefined;'],
  ]),
  ...inFile('lib/check/shape.ts', CHECKER, [['if (!(merged <= rule.allowance))', 'if (false)']]),
  ...inFile('lib/check/combination.ts', CHECKER, [['if (!(relativeError <= rule.allowance))', 'if (false)']]),
  ...inFile('lib/check/rule.ts', CHECKER, [['ALLOWANCES = 2;', 'ALLOWANCES = 2e4;']]),
  ...inFile('lib/lp/sparse/certificates.ts', MODELS, [
    ['if (passedEnd(bounds, point, variable) !== 0) return false;', ';'],
    ['rate === 0n || !(rate < 0n ? lower : upper)[variable]', 'true'],
    ['if (!end || status[variable] === BASIC) return undefined;', 'if (!end) continue;'],
  ]),
  ...inFile('lib/lp/sparse/prover.ts', MODELS, [
    ['if (bound && bound.numerator >= 0n)', 'if (bound)'],
    ['value < 0n && this.hasOnlyLinesFree(solver)', 'true'],
    ['value * bound.denominator === bound.numerator * point.denominator', 'true'],
  ]),
  ...inFile('lib/lp/sparse/presolve.ts', MODELS, [
    ['isEquation || slope < 0n', 'slope < 0n'],
    ['second.value.compare(first.value)', '0'],
  ]),
  ...inFile('lib/lp/sparse/substitution.ts', MODELS, [
    ['pivot < 0n ? -gcd(pivot, entry) : gcd(pivot, entry)', 'gcd(pivot, entry)'],
    ['steps.push(earlier);', 'void earlier;'],
  ]),
  ...inFile('lib/algebra/linear/modular.ts', SOLVERS, [['< 2 ** 52 ? double', '< 2 ** 58 ? double']]),
  ...inFile('lib/algebra/linear/determinant.ts', SOLVERS, [['EXACT = 2 ** 52', 'EXACT = 2 ** 58']]),
  ...inFile('lib/algebra/linear/factorization.ts', SOLVERS, [
    ['if (!isZero(edgeAt(column).slice(column + 1))) return undefined;', ''],
    ['!== 0n) return undefined;', '!== 0n) break;'],
  ]),
  ...inFile('lib/lp/dense/program-rows.ts', ENGINE, [['Math.abs(sum) > CLEAR * error', 'sum !== 0']]),
  ...inFile('lib/lp/dense/engine.ts', ENGINE, [
    ['basis.admits(weights) && ', ''],
    [' && this.rows.isSatisfiedBy(slacks)', ''],
  ]),
  ...inFile('lib/lp/redundancy/implication.ts', SIMPLEX, [['size < 2 ** 52', 'size < 2 ** 70']]),
  ...inFile(
    'lib/algebra/sets/ordering.ts',
    ['lib/algebra/sets/ordering'],
    [['if (Math.abs(left) > Number.MAX_SAFE_INTEGER) break;', '']],
  ),
  ...inFile('lib/formats/cdd/kernel/numbers.ts', READER, [
    ['return abs(numerator) <= SAFE;', 'return abs(numerator) <= 4 * SAFE;'],
    ['isFraction ? SAFE :', 'isFraction ? 4 * SAFE :'],
    ['> TAIL_DIGITS) return 0', '> TAIL_DIGITS + 2) return 0'],
  ]),
  ...inFile('lib/formats/cdd/kernel/rows.ts', READER, [
    ['if (common > SAFE) return 0;', ''],
    ['(tails + at)) > SAFE', '(tails + at)) > 16 * SAFE'],
  ]),
  ...inFile('lib/formats/cdd/kernel/lines.ts', READER, [
    ['equals(v128.load(at + part, 1), 10)', 'i8x16.splat(-1)'],
  ]),
  ...inFile('lib/runtime/thresholds.ts', SYMMETRY, [
    ['largestMinorInDoubles: 2 ** 26', 'largestMinorInDoubles: 2 ** 34'],
  ]),
  ...inFile('lib/conversion/symmetry/automorphisms.ts', SYMMETRY, [
    ['this.maps.isSymmetry(permutation, target.configuration) ?', 'true ?'],
  ]),
  ...inFile(
    'lib/check/solution.ts',
    ['lib/check/rounded-solution'],
    [['<= allowed ? 0', '<= 100 * allowed ? 0']],
  ),
  ...inFile(
    'lib/lp/redundancy/preconditioner.ts',
    ['properties/local-tolerance'],
    [
      ['line[place] << shift', 'line[place]'],
      ['...axesOf(count, columns, 0).pivots, ', '...range(width).slice(1), '],
    ],
  ),
  ...inFile('lib/lp/redundancy/kernel/rows.ts', SIMPLEX, [
    ['if (count == mostNonzeros) return;', 'if (count == mostNonzeros) break;'],
  ]),
  ...inFile('lib/tolerance/frame/allowance.ts', REAL, [
    ['first.coordinateScale * second.coordinateScale, ', ''],
    [', first.farScale * second.farScale', ''],
  ]),
  ...inFile(
    'lib/tolerance/frame/rounded-program.ts',
    ['lib/tolerance/rounded-program'],
    [
      ['slack <= allowed || !ids.includes(id)', 'true'],
      ['weight >= -noise * largestSize(weights)', 'weight > -Infinity'],
    ],
  ),
  ...inFile('lib/tolerance/conversion/floating-rays.ts', REAL, [
    ['worstError > ALLOWANCES * tolerance', 'false'],
  ]),
  ...inFile('lib/conversion/symmetry/orbit-list.ts', SYMMETRY, [
    ['return this.holders.includes(count);', 'return true;'],
    ['count === this.orbitSizes[label]', 'count > 0'],
  ]),
  ...inFile('lib/conversion/symmetry/canonical-image.ts', SYMMETRY, [
    ['!bestPath || image < this.set', '!bestPath', 'two leaves differ only after a collision of hashes'],
  ]),
  ...inFile('lib/conversion/symmetry/expansion.ts', SYMMETRY, [
    ['if (labels[point] === point) yield*', 'yield*'],
  ]),
  ...inFile('lib/conversion/symmetry/symmetric-cone.ts', SYMMETRY, [['isSame ? first', 'true ? first']]),
  ...inFile(
    'lib/conversion/symmetry/subgroup.ts',
    [...SYMMETRY, 'cli/symmetry'],
    [['maps.isSymmetry(permutation)', 'true']],
  ),
  ...inFile(
    'lib/geometry/cells/sites.ts',
    ['properties/cells'],
    [
      ['const DIFFERENCE_ERROR = 2 ** -48;', 'const DIFFERENCE_ERROR = 0;'],
      ['(this.isExactInDoubles && terms < EXACT)', 'this.isExactInDoubles'],
    ],
  ),
  ...inFile(
    'lib/geometry/cells/voronoi.ts',
    ['properties/cells'],
    [['classes[simplex] >= 0)', 'classes[simplex] < -1)']],
  ),
  ...inFile(
    'lib/geometry/nearest/proposal.ts',
    ['properties/nearest'],
    [['value > error * sizes[id]', 'value >= 0']],
  ),
  ...inFile(
    'lib/geometry/integers/bounds.ts',
    ['properties/lattice-points'],
    [['isExact ? 0 : (level + 8)', 'isExact ? 0 : 0 * (level + 8)']],
  ),
  ...inFile(
    'lib/geometry/sampling/billiard.ts',
    ['lib/geometry/sampling'],
    [['(-2 * rates[wall])', '(-1.5 * rates[wall])']],
  ),
  ...inFile(
    'lib/conversion/factors.ts',
    ['properties/race'],
    [['|| !isSumOf(rows.integers(point), origin, terms)', '']],
  ),
  ...inFile(
    'lib/conversion/race.ts',
    ['properties/race'],
    [
      ['const rows = this.newIn(step.rows);', 'const rows = step.rows;'],
      ['settings.journal?.restart();', ''],
      ['} else if (!this.isReplaying) {', '} else {'],
    ],
  ),
  ...inFile(
    'lib/conversion/double-description/kernel/zero-bits.ts',
    ['properties/conversion'],
    [['let i = bits.zerosEntered;', 'let i = bits.zerosEntered + 1;']],
  ),
  ...inFile(
    'lib/lp/redundancy/implication.ts',
    ['lib/lp/redundancy/boxes'],
    [['dot(integersOf(id), witness) >= 0n', 'true']],
  ),
  ...inFile(
    'lib/check/drops.ts',
    ['lib/geometry/elimination'],
    [
      ['error <= this.allowance', 'true'],
      ['own + (inherited.get(target.index) ?? 0)', 'own'],
      ['weight >= 0 && ', ''],
      [' && row.index !== target.index', ''],
      ['change.survivesNoise(rule.sizeInUnits(target.values))', 'true'],
    ],
  ),
  ...inFile(
    'lib/geometry/measures/rounded-determinant.ts',
    ['lib/geometry/rounded-volume'],
    [['errorBits + TRUE_BITS', 'errorBits']],
  ),
  ...inFile(
    'lib/geometry/measures/masses.ts',
    ['lib/geometry/rounded-volume'],
    [['&& roundings <= MOST_ROUNDINGS', '']],
  ),
  ...inFile(
    'lib/geometry/faces/face-orbits.ts',
    ['lib/geometry/face-orbits'],
    [['count += Number(image.orbitSize())', 'count += Number(group.order)']],
  ),
  ...inFile('lib/check/ranges.ts', ['lib/geometry/elimination'], [['SHARPNESS = 100', 'SHARPNESS = 1e4']]),
  ...inFile(
    'lib/jobs/verify/own-conversion.ts',
    ['lib/jobs/own-conversion'],
    [
      ['own.delete(key)', 'own.has(key)'],
      ['rows.leadingSign(row) > 0', 'true'],
      ['given < needed &&', 'false &&'],
      ['result.representation === input.representation', 'false'],
    ],
  ),
  ...inFile('lib/conversion/convert.ts', ['properties/race'], [['byRow: inOrder', 'byRow: raysOn']]),
];
