import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const forbid = (patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const readonly = (...names) => Object.fromEntries(names.map((name) => [name, 'readonly']));

/** From the bottom up. A folder or file may import only from the layers below its own. */
const LAYERS = {
  lib: [
    'errors heap-watch limits merge steps thresholds',
    'workers',
    'numbers',
    'kernels linalg structures',
    'system',
    'sparse-system',
    'dd lp',
    'check',
    'redundancy search',
    'symmetry',
    'arrangement conversion',
    'relations',
    'geometry',
    'drawing format real',
    'check-tasks exchange print-tasks',
    'descriptions results verify',
    'orbits',
    'polyhedron',
    'index testing',
  ],
  streams: [
    'flow',
    'files',
    'read',
    'model',
    'checkpoint',
    'workers',
    'jobs',
    'write',
    'library tools',
    'index node-entry',
  ],
};
const OUTSIDE = {
  lib: {
    group: ['node:*', 'rxjs', '**/streams/**', '**/bin/**'],
    message: 'lib/ is the mathematics alone: no Node, no RxJS.',
  },
  streams: { group: ['**/bin/**'], message: 'Imports point one way: bin, streams, lib.' },
};

const layerRules = Object.entries(LAYERS).flatMap(([root, layers]) =>
  layers.flatMap((layer, height) => {
    const below = layers.slice(0, height).join(' ').replaceAll(' ', '|');
    const message = 'Import only from the layers below this one; see docs/architecture.md.';
    const patterns = (start) => [
      OUTSIDE[root],
      { regex: `^${start}(?!(?:${below}|\\.\\./lib)[/.])`, message },
    ];
    return layer.split(' ').flatMap((name) => [
      { files: [`${root}/${name}/*.ts`], rules: forbid(patterns('\\.\\./')) },
      { files: [`${root}/${name}.ts`], rules: forbid(patterns('\\./')) },
    ]);
  }),
);

/** What decides on a tolerant answer knows no solver, and of linear programs only the type of their results. */
const checkerRule = {
  files: ['lib/check/*.ts'],
  rules: forbid([
    OUTSIDE.lib,
    {
      regex:
        '^\\.\\./(?!(?:numbers|structures|steps|system|lp/solution|linalg/(?:axes|doubles|vectors))[/.])',
      message: 'The checker imports only numbers, vectors and systems of rows.',
    },
  ]),
};

export default defineConfig(
  { ignores: ['dist', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: { globals: readonly('process', 'Buffer', 'console', 'document', 'window') },
  },
  {
    files: ['{bin,lib,streams}/**/*.ts'],
    ignores: ['lib/kernels/assembly/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-console': 'error',
      '@typescript-eslint/only-throw-error': ['error', { allowThrowingUnknown: true }],
    },
  },
  {
    // In AssemblyScript a literal is a 64-bit integer where its type says so.
    files: ['lib/kernels/assembly/**'],
    rules: { 'no-loss-of-precision': 'off' },
  },
  {
    files: ['lib/**'],
    rules: {
      ...forbid([OUTSIDE.lib]),
      'no-restricted-globals': ['error', 'process', 'Buffer', 'setImmediate'],
    },
  },
  { files: ['streams/**'], rules: forbid([OUTSIDE.streams]) },
  layerRules,
  checkerRule,
  { files: ['spec/**'], rules: { '@typescript-eslint/no-unused-expressions': 'off' } },
);
