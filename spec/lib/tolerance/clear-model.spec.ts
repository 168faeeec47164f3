import { expect } from 'chai';

import { parseNumber } from '../../../lib/algebra/numbers/number-token.js';
import { RowTable } from '../../../lib/algebra/numbers/row-table.js';
import type { System } from '../../../lib/algebra/system.js';
import { openCheck } from '../../../lib/jobs/check-tasks.js';
import { TolerantArithmetic } from '../../../lib/jobs/tolerant-arithmetic.js';
import { unpackVerdicts } from '../../../lib/lp/redundancy/verdicts.js';
import { finish, range } from '../../../lib/runtime/steps.js';
import { clearModelOf } from '../../../lib/tolerance/listing/clear-model.js';
import { DENSE, SPARSE } from '../../support/models.js';
import { withThresholds } from '../../support/thresholds.js';

function tableOf(lines: string[]) {
  const rows = lines.map((line) => line.split(' ').map((word) => parseNumber(word)));
  const table = new RowTable(rows[0].length);
  for (const row of rows) table.appendRationals(row);
  return table;
}

const systemOf = (lines: string[], equations = 0): System => ({
  representation: 'H',
  rows: tableOf(lines),
  linearity: new Set(range(equations)),
});
const marksOf = (block) => unpackVerdicts(block).map(({ essential }) => (essential ? 'e' : 'r'));
const isClear = (system: System) =>
  withThresholds(SPARSE, () => finish(clearModelOf(system, 1e-6))) !== undefined;

function check(system: System, lines: string[]) {
  const runner = openCheck(finish(new TolerantArithmetic(1e-6).externalBase(system)));
  try {
    return runner.run({ rows: tableOf(lines), firstRow: 1, rowStep: 1, linearity: new Set() }).block;
  } finally {
    runner.dispose();
  }
}

const SQUARE = ['0 1 0', '0 0 1', '1 -1 0', '1 0 -1'];

describe('a sparse model in decimals', () => {
  it('needs no frame where its equations, hidden or not, are exact', () => {
    expect(isClear(systemOf(['0 1 -0.25', '0 4 -1', ...SQUARE], 2))).to.equal(true);
    expect(isClear(systemOf(['0 1 -0.25', '0 -4 1', ...SQUARE]))).to.equal(true);
    expect(isClear(systemOf(['0.000000001 -1 0', ...SQUARE]))).to.equal(true);
  });

  it('needs one where noise makes it empty, thin, or too flat', () => {
    expect(isClear(systemOf(['-0.3333334 1 0', '1 -3 0', ...SQUARE]))).to.equal(false);
    expect(isClear(systemOf(['-0.3333333 1 0', '1 -3 0', ...SQUARE]))).to.equal(false);
    expect(isClear(systemOf(['0 1 -0.3333333', '0 3 -1', ...SQUARE], 2))).to.equal(false);
    expect(isClear(systemOf(['0 1 -0.3333333', '0 -3 1', ...SQUARE]))).to.equal(false);
    expect(isClear(systemOf(['0 1 1e-16', ...SQUARE]))).to.equal(false);
  });

  it('forgives the same external rows as the frame, and reports how deep they cut', () => {
    const rows = ['1.9999999 -1 -1', '1.999 -1 -1', '2.5 -1 -1', '1 -1 -1e-17'];
    for (const thresholds of [SPARSE, DENSE]) {
      const block = withThresholds(thresholds, () => check(systemOf(SQUARE), rows));
      expect(marksOf(block)).to.eql(['r', 'e', 'r', 'r']);
      expect(block.merged).to.include({ row: 1, distance: 7.07e-8 });
    }
  });

  it('keeps a small cut of a thin model, and forgives a slope that is noise', () => {
    const thin = systemOf(['0 1 0', '0 0 1', '0.000000001 -1 0', '1 0 -1']);
    const strip = systemOf(['0 3 -1', '1 -3 1', '0 0 1']);
    for (const thresholds of [SPARSE, DENSE]) {
      expect(marksOf(withThresholds(thresholds, () => check(thin, ['0.0000000005 -1 0'])))).to.eql(['e']);
      const slopes = ['0 1 -0.33333334', '0 1 -0.34'];
      expect(marksOf(withThresholds(thresholds, () => check(strip, slopes)))).to.eql(['r', 'e']);
    }
  });

  it('lists a row that cuts off a corner by noise as redundant', () => {
    const steps = withThresholds(SPARSE, () => [
      ...new TolerantArithmetic(1e-6).list(systemOf([...SQUARE, '1.9999999 -1 -1'])),
    ]);
    expect(steps.flatMap((step) => (step.type === 'verdicts' ? marksOf(step.block) : [])).join('')).to.equal(
      'eeeer',
    );
  });
});
