// Builds dist/: the WebAssembly kernels from source, the library with tsc, and the command as a bundle.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import { build } from 'esbuild';

const KERNEL_FLAGS = [
  ...[
    '-O3',
    '--noAssert',
    '--runtime',
    'stub',
    '--use',
    'abort=',
    '--disableWarning',
    '112',
    '--enable',
    'threads,simd',
  ],
  ...['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
];

function readIfPresent(name, folder) {
  return existsSync(resolve(folder, name)) ? readFileSync(resolve(folder, name), 'utf8') : null;
}

/** TypeScript's tools refuse a decorator on a function, so the kernels write it as a comment. */
function readKernelSource(name, folder) {
  return readIfPresent(name, folder)?.replaceAll('// @inline', '@inline') ?? null;
}

async function buildKernel(name) {
  const writeFile = (_, binary) => {
    const source = `export const binary: string = '${Buffer.from(binary).toString('base64')}';\n`;
    writeFileSync(`lib/kernels/${name}.generated.ts`, source);
  };
  const flags = [`lib/kernels/assembly/${name}/index.ts`, '-o', 'kernel.wasm', ...KERNEL_FLAGS];
  const { error } = await asc.main(flags, { readFile: readKernelSource, writeFile, stderr: process.stderr });
  if (error) throw error;
}

function buildLibrary() {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], {
    stdio: 'inherit',
  });
}

/** Commander loads node:child_process, and the network modules behind it, for a feature that the command never uses. */
const withoutChildProcess = {
  name: 'without-child-process',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes('commander') ? { path, namespace: 'empty' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

function writeLicenceNotices(inputs) {
  const folders = new Set(inputs.flatMap((path) => path.match(/^node_modules\/[^/]+/) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const [text] = ['LICENSE', 'LICENSE.txt', 'LICENSE.md']
      .map((name) => readIfPresent(name, folder))
      .filter(Boolean);
    return `${folder.split('/')[1]}\n\n${text}`;
  });
  writeFileSync('dist/command/LICENSES.txt', notices.join('\n\n'));
}

/** Runs a small conversion, so that the cache has the functions that every run needs. */
function writeCodeCache() {
  const warmUp = `
    const { loadCommand, CACHE_PATH } = require('./dist/command/launch.cjs');
    const { script, main } = loadCommand();
    process.on('exit', () => require('node:fs').writeFileSync(CACHE_PATH, script.createCachedData()));
    process.argv = ['node', 'cddstream', 'data/cube.ine', '--out-dir', 'dist/warm-up'];
    main('cddstream');`;
  execFileSync(process.execPath, ['-e', warmUp], { stdio: 'pipe' });
  rmSync('dist/warm-up', { recursive: true });
}

/** Loading RxJS file by file takes longer than a small job, so the command and its worker are one file each. */
async function bundleCommand() {
  rmSync('dist/command', { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: { launch: 'bin/launch.ts', main: 'bin/main.ts', worker: 'streams/workers/worker.ts' },
    outdir: 'dist/command',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.filename': '__filename', 'import.meta.dirname': '__dirname' },
    alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
    plugins: [withoutChildProcess],
    minifyWhitespace: true,
    metafile: true,
  });
  writeLicenceNotices(Object.keys(metafile.inputs));
  writeCodeCache();
}

const steps = {
  kernels: () => Promise.all(['cone', 'simplex'].map(buildKernel)),
  library: buildLibrary,
  command: bundleCommand,
};
const chosen = process.argv.slice(2);
if (chosen.length === 0) rmSync('dist', { recursive: true, force: true });
for (const name of chosen.length ? chosen : Object.keys(steps)) await steps[name]();
