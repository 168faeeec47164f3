// Builds dist/: the WebAssembly kernels from source, the library with tsc, and the command as a bundle.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve, sep } from 'node:path';

import { build } from 'esbuild';

/** Each kernel's AssemblyScript is in the folder `kernel`, beside the code that drives it. */
const KERNELS = [
  'conversion/double-description',
  'conversion/reverse-search',
  'formats/cdd',
  'geometry/faces',
  'lp/dense',
  'lp/redundancy',
  'tolerance/conversion',
];

const KERNEL_FLAGS = [
  ...['--runtime', 'stub', '--use', 'abort=', '--disableWarning', '112', '--enable', 'threads,simd'],
  ...['--importMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
];
const FAST = ['-O3', '--noAssert'];
/** A failed assertion or bounds check traps, and the stack names the functions. */
const CHECKED = ['-O1', '--debug'];

/** What stands for a module's own path in CommonJS. */
const OWN_PATH = { 'import.meta.filename': '__filename', 'import.meta.url': '__filename' };

function readIfPresent(name, folder) {
  return existsSync(resolve(folder, name)) ? readFileSync(resolve(folder, name), 'utf8') : null;
}

/** TypeScript's tools refuse a decorator on a function, so the kernels write it as a comment. */
function readKernelSource(name, folder) {
  return readIfPresent(name, folder)?.replaceAll('// @inline', '@inline') ?? null;
}

/** One export as the host sees it. A record is its address, and a `bool` comes back as 0 or 1. */
function memberType([name, { declaration }]) {
  if (!declaration.signature) return `readonly ${name}: { readonly value: number };`;
  const { parameters, returnType } = declaration.signature;
  const is = (node, type) => node.name.identifier.text === type;
  const list = parameters.map((own) => `${own.name.text}: ${is(own.type, 'bool') ? 'boolean' : 'number'}`);
  return `${name}(${list.join(', ')}): ${is(returnType, 'void') ? 'void' : 'number'};`;
}

async function buildKernel(name, mode = FAST) {
  const folder = `lib/${name}/kernel`;
  let members;
  const afterInitialize = ({ filesByName }) => {
    members = [...filesByName.get(`${folder}/index`).exports].map(memberType);
  };
  const writeFile = (_, binary) => {
    const source = `export const binary: string = '${Buffer.from(binary).toString('base64')}';\n`;
    writeFileSync(
      `${folder}.generated.ts`,
      `${source}export interface Exports {\n${members.join('\n')}\n}\n`,
    );
  };
  // Browsers encode no text into shared memory.
  const sharing = name === 'formats/cdd' ? [] : ['--sharedMemory'];
  const flags = [`${folder}/index.ts`, '-o', 'kernel.wasm', ...mode, ...KERNEL_FLAGS, ...sharing];
  const { default: asc } = await import('assemblyscript/asc');
  const { error } = await asc.main(flags, {
    readFile: readKernelSource,
    writeFile,
    transforms: [{ afterInitialize }],
    stderr: process.stderr,
  });
  if (error) throw error;
}

function buildLibrary() {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], {
    stdio: 'inherit',
  });
  chmodSync('dist/checker/cddstream-check.js', 0o755);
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
  const folders = new Set(inputs.flatMap((path) => path.match(/^node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const [text] = ['LICENSE', 'LICENSE.txt', 'LICENSE.md']
      .map((name) => readIfPresent(name, folder))
      .filter(Boolean);
    return `${folder.slice('node_modules/'.length)}\n\n${text}`;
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
    define: { ...OWN_PATH, 'import.meta.dirname': '__dirname' },
    alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
    plugins: [withoutChildProcess],
    minifyWhitespace: true,
    metafile: true,
  });
  writeLicenceNotices(Object.keys(metafile.inputs));
  writeCodeCache();
}

/** The library again as CommonJS, for Jest and other loaders that cannot `require` an ES module. */
async function buildCommonJs() {
  await build({
    entryPoints: filesIn('checker', 'lib', 'streams').filter((path) => !path.split(sep).includes('kernel')),
    outdir: 'dist/cjs',
    format: 'cjs',
    target: 'node20',
    supported: { 'dynamic-import': false },
    define: OWN_PATH,
  });
  for (const folder of ['checker', 'lib', 'streams'])
    cpSync(`dist/${folder}`, `dist/cjs/${folder}`, {
      recursive: true,
      filter: (path) => !path.endsWith('.js'),
    });
  writeFileSync('dist/cjs/package.json', JSON.stringify({ type: 'commonjs' }));
}

function filesIn(...folders) {
  return folders
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true })
        .filter((name) => name.endsWith('.ts'))
        .map((name) => join(folder, name)),
    )
    .sort();
}

function digestOfSources() {
  const hash = createHash('sha256').update(process.version);
  const sources = filesIn('bin', 'checker', 'lib', 'streams').filter(
    (path) => !path.endsWith('.generated.ts'),
  );
  for (const path of [...sources, 'build.config.js', 'package.json', 'tsconfig.json'])
    hash.update(path).update(readFileSync(path));
  return hash.digest('hex');
}

const steps = {
  kernels: () => Promise.all(KERNELS.map((name) => buildKernel(name))),
  library: buildLibrary,
  commonjs: buildCommonJs,
  command: bundleCommand,
};

const kernelSteps = {
  ...Object.fromEntries(KERNELS.map((name) => [`kernel:${name}`, () => buildKernel(name)])),
  'checked-kernels': () => Promise.all(KERNELS.map((name) => buildKernel(name, CHECKED))),
};

// Without arguments it builds everything; `--if-stale` only if a source has changed; names of steps only those.
const chosen = process.argv.slice(2).filter((name) => name in steps || name in kernelSteps);
const digest = digestOfSources();
if (chosen.length > 0) {
  rmSync('dist/sources.sha256', { force: true });
  for (const name of chosen) await (steps[name] ?? kernelSteps[name])();
} else if (!process.argv.includes('--if-stale') || readIfPresent('sources.sha256', 'dist') !== digest) {
  rmSync('dist', { recursive: true, force: true });
  for (const step of Object.values(steps)) await step();
  writeFileSync('dist/sources.sha256', digest);
}
