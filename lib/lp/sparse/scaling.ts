// Units for the variables of a presolved model, in which its doubles are of even size. No answer depends on them.
import { MatrixBuilder, type SparseMatrix } from '../../algebra/linear/sparse-matrix.js';
import { abs, quotient, roughBitLength } from '../../algebra/numbers/integers.js';
import type { PresolvedModel } from './presolve.js';

const MOST_ROUNDS = 40;
/** In bits. */
const SETTLED = 0.1;
/** Whatever is further from 1 is of no use to the search, and its square must not overflow. */
const WIDEST_EXPONENT = 300;

export function logarithmOf(value: bigint): number {
  const size = Math.abs(Number(value));
  return size < Infinity ? Math.log2(size) : roughBitLength(value);
}

/** The quotient times 2 to the exponent, rounded. */
export function scaledQuotient(numerator: bigint, denominator: bigint, exponent: number): number {
  const plain = Number(numerator) / Number(denominator);
  const value =
    Math.abs(plain) < Infinity && plain !== 0 && Math.abs(exponent) < 1000
      ? plain * 2 ** exponent
      : numerator === 0n
        ? 0
        : quotient(
            numerator << BigInt(Math.max(0, exponent)),
            abs(denominator) << BigInt(Math.max(0, -exponent)),
          );
  return Math.max(-(2 ** WIDEST_EXPONENT), Math.min(2 ** WIDEST_EXPONENT, value));
}

/** Least squares on the logarithms of the coefficients (Curtis and Reid), by turns over rows and columns. */
function balance({ constraints, byColumn, columnCount, variableCount }: PresolvedModel): Float64Array {
  const exponents = new Float64Array(variableCount);
  const sides = [
    { matrix: constraints, own: columnCount, other: 0, sign: 1 },
    { matrix: byColumn, own: 0, other: columnCount, sign: -1 },
  ].map((side) => ({ ...side, logarithms: Float64Array.from(side.matrix.integers, logarithmOf) }));
  for (let round = 0, change = Infinity; round < MOST_ROUNDS && change > SETTLED; round++) {
    change = 0;
    for (const { matrix, own, other, sign, logarithms } of sides) {
      const { rowCount, starts, columns } = matrix;
      for (let line = 0; line < rowCount; line++) {
        let sum = 0;
        for (let at = starts[line]; at < starts[line + 1]; at++)
          sum += sign * logarithms[at] + exponents[other + columns[at]];
        const mean = sum / (starts[line + 1] - starts[line] || 1);
        change = Math.max(change, Math.abs(mean - exponents[own + line]));
        exponents[own + line] = mean;
      }
    }
  }
  return exponents.map(Math.round);
}

/** The variables that constraints connect, in groups. */
function components({ constraints, byColumn, columnCount, variableCount }: PresolvedModel): number[][] {
  const isMet = new Uint8Array(variableCount);
  const groups: number[][] = [];
  for (let first = 0; first < variableCount; first++) {
    if (isMet[first]) continue;
    isMet[first] = 1;
    const group = [first];
    for (const variable of group) {
      const isColumn = variable < columnCount;
      const { starts, columns } = isColumn ? byColumn : constraints;
      const line = isColumn ? variable : variable - columnCount;
      for (let at = starts[line]; at < starts[line + 1]; at++) {
        const other = columns[at] + (isColumn ? columnCount : 0);
        if (!isMet[other]) group.push(other);
        isMet[other] = 1;
      }
    }
    groups.push(group);
  }
  return groups;
}

/**
 * The exponent of 2 that is the unit of each variable. The coefficients leave one factor open in each component. It goes to
 * the lower third of the sizes that the ends have, however often each, since most ends of a model may be one loose limit.
 */
export function chooseUnits(model: PresolvedModel): Float64Array {
  const exponents = balance(model);
  for (const group of components(model)) {
    const sizes = new Set<number>();
    for (const variable of group)
      for (const end of [model.lowerEnds[variable][0], model.upperEnds[variable][0]])
        if (end && end.value.numerator !== 0n)
          sizes.add(
            Math.round(logarithmOf(end.value.numerator) - logarithmOf(end.value.denominator)) -
              exponents[variable],
          );
    const shift = [...sizes].sort((first, second) => first - second)[Math.floor(sizes.size / 3)] ?? 0;
    for (const variable of group) exponents[variable] += shift;
  }
  return exponents;
}

/** The equations a x - r = 0 over all variables, in their units. */
export function scaledEquations(
  { constraints, columnCount }: PresolvedModel,
  units: Float64Array,
): SparseMatrix {
  const { rowCount, starts, columns, integers } = constraints;
  const equations = new MatrixBuilder(rowCount, integers.length + rowCount);
  for (let row = 0; row < rowCount; row++, equations.endRow()) {
    for (let at = starts[row]; at < starts[row + 1]; at++)
      equations.add(
        columns[at],
        scaledQuotient(integers[at], 1n, units[columns[at]] - units[columnCount + row]),
      );
    equations.add(columnCount + row, -1);
  }
  return equations.build(columnCount + rowCount);
}
