import { rowsText } from '../../lib/formats/cdd/matrix-text.js';
import { countLatticePoints, listLatticePoints } from '../../lib/geometry/integers/lattice-points.js';
import { InputError } from '../../lib/runtime/errors.js';
import { range } from '../../lib/runtime/steps.js';
import type { Given, MatrixResult } from './given.js';
import { reported } from './measures.js';
import { PointStream } from './point-stream.js';
import { recordFormatOf } from './records.js';
import type { ToolEvent } from './tool.js';

export async function* printLatticePoints(
  given: Given,
): AsyncGenerator<ToolEvent, string | MatrixResult | void, void> {
  const { systems, settings, methods } = given;
  if (settings.count) {
    recordFormatOf(given, 'a count');
    return reported(given, { count: String(yield* countLatticePoints(systems[0], methods)) });
  }
  const stream = await PointStream.open(given, 'integer');
  yield stream.records.progress('points');
  for (const step of listLatticePoints(systems[0], methods)) {
    if (step.type !== 'points') yield step;
    else if (settings.format === 'npy' && !range(step.rows.count).every((row) => step.rows.isShort(row)))
      throw new InputError('--format npy holds doubles, which would round a coordinate beyond 2^53; use csv');
    else yield* stream.add(step.rows, () => rowsText(step.rows, { representation: 'V' }).toBytes());
  }
  yield* stream.close();
}
