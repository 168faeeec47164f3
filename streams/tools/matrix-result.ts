import type { System } from '../../lib/algebra/system.js';
import type { SystemDetails } from '../write/exchange-result.js';
import { type ExchangeFormat, OUTPUT_FORMATS, extensionFor } from '../write/formats.js';
import type { ToolEvent } from './tool.js';

/** A tool's polyhedron in another program's format. */
export async function* inExchangeFormat(
  format: ExchangeFormat,
  system: System,
  details: SystemDetails,
): AsyncGenerator<ToolEvent, void, void> {
  extensionFor(format, system.representation);
  const { systemInFormat } = await import('../write/exchange-result.js');
  const { pieces, warnings } = systemInFormat(await OUTPUT_FORMATS[format].load(), system, details);
  for (const text of pieces) yield { type: 'text', text };
  yield* warnings;
}
