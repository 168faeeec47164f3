import type { Names } from '../../lib/format/header-reader.js';
import type { System } from '../../lib/system.js';
import { type ExchangeFormat, OUTPUT_FORMATS, extensionFor } from '../write/formats.js';
import type { ToolEvent } from './tool.js';

/** A tool's polyhedron in another program's format. */
export async function* inExchangeFormat(
  format: ExchangeFormat,
  system: System,
  details: { names?: Names; isDecimal?: boolean; comments?: readonly string[] },
): AsyncGenerator<ToolEvent, void, void> {
  extensionFor(format, system.representation);
  const { systemInFormat } = await import('../write/exchange-result.js');
  for (const text of systemInFormat(await OUTPUT_FORMATS[format].load(), system, details))
    yield { type: 'text', text };
}
