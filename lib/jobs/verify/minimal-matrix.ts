import { primitive } from '../../algebra/linear/vectors.js';
import type { System } from '../../algebra/system.js';
import { subsystem } from '../../lp/redundancy/listing.js';
import type { Verdict } from '../../lp/redundancy/verdicts.js';

/** Why the matrix at the end of a listing is not that of its essential rows; undefined if it is. */
export function findMatrixFault(
  system: System,
  verdicts: readonly Verdict[],
  matrix: System,
): string | undefined {
  const expected = subsystem(
    system,
    verdicts.filter(({ essential }) => essential).map(({ row }) => row - 1),
  );
  const textOf = ({ representation, rows, linearity }: System): string =>
    [
      representation,
      ...rows
        .toIntegerRows()
        .map((row, index) => `${linearity.has(index)} ${primitive(row).join()}`)
        .sort(),
    ].join('\n');
  return textOf(matrix) === textOf(expected)
    ? undefined
    : 'the matrix after "*|" is not that of the essential rows';
}
