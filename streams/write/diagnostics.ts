// Standard error. It may be closed or full, and nothing that it says is worth a result.
import { printable } from '../../lib/runtime/errors.js';
import type { Warning } from '../../lib/runtime/steps.js';

let isWatched = false;

export function tell(text: string): void {
  if (!isWatched) process.stderr.on('error', () => undefined);
  isWatched = true;
  if (process.stderr.writable) process.stderr.write(text);
}

export function tellWarning({ message, isNote }: Warning): void {
  tell(`${isNote ? 'note' : 'warning'}: ${printable(message)}\n`);
}
