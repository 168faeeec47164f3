// Loads the bundled command. Compiling it takes longer than a small job, so the build leaves V8's code cache beside it.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as Command from './main.js';

const BUNDLE_PATH = join(import.meta.dirname, 'main.cjs');

/** V8 accepts the cache of a sibling release and then misreads it, so only the Node that made it may find it. */
export const CACHE_PATH = `${BUNDLE_PATH}.${[process.version, process.versions.v8, process.platform, process.arch].join('_')}.cache`;

export function loadCommand(): { script: Script; main: typeof Command.main } {
  const source = `(function (module, require, __filename) {${readFileSync(BUNDLE_PATH, 'latin1')}\n})`;
  const script = new Script(source, {
    filename: BUNDLE_PATH,
    cachedData: existsSync(CACHE_PATH) ? readFileSync(CACHE_PATH) : undefined,
  });
  const module = { exports: {} as typeof Command };
  (script.runInThisContext() as (...parts: unknown[]) => void)(
    module,
    createRequire(BUNDLE_PATH),
    BUNDLE_PATH,
  );
  return { script, main: module.exports.main };
}
