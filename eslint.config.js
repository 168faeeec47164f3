import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const forbid = (patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const readonly = (...names) => Object.fromEntries(names.map((name) => [name, 'readonly']));

/** From the bottom up. A folder or file may import only from the layers below its own. */
const LAYERS = {
  lib: 'runtime algebra check lp conversion geometry proofs tolerance formats jobs api index'.split(' '),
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

const DEEPEST = 3;

/** An import leaves its subject by as many steps up as its file is deep. */
const layerRules = Object.entries(LAYERS).flatMap(([root, layers]) =>
  layers.flatMap((layer, height) => {
    const below = layers.slice(0, height).join(' ').replaceAll(' ', '|');
    const message = 'Import only from the subjects below this one; see docs/architecture.md.';
    const patterns = (start) => [
      OUTSIDE[root],
      { regex: `^${start}(?!(?:${below}|\\.\\./(?:lib|checker))[/.])`, message },
    ];
    return layer.split(' ').flatMap((name) => [
      ...Array.from({ length: DEEPEST }, (_, depth) => ({
        files: [`${root}/${name}/${'*/'.repeat(depth)}*.ts`],
        rules: forbid(patterns('\\.\\./'.repeat(depth + 1))),
      })),
      { files: [`${root}/${name}.ts`], rules: forbid(patterns('\\./')) },
    ]);
  }),
);

/** AssemblyScript lets a file assign to a variable that it imports, so that counts as a use. */
const assignedState = {
  create: ({ sourceCode }) => ({
    'ImportDeclaration[source.value="./state"]'(node) {
      for (const { name, references } of sourceCode.getDeclaredVariables(node))
        if (references.length > 0) sourceCode.markVariableAsUsed(name, node);
    },
  }),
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
    files: ['{bin,checker,lib,streams}/**/*.ts'],
    ignores: ['lib/**/kernel/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-console': 'error',
      '@typescript-eslint/only-throw-error': ['error', { allowThrowingUnknown: true }],
    },
  },
  {
    files: ['{bin,checker,lib,streams}/**/*.ts'],
    rules: {
      'one-var': ['error', 'never'],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'VariableDeclarator[id.type="ArrayPattern"] > ArrayExpression.init:not(:has(> SpreadElement))',
          message: 'Declare each name beside its value.',
        },
      ],
    },
  },
  {
    // In AssemblyScript a literal is a 64-bit integer where its type says so.
    files: ['lib/**/kernel/**'],
    plugins: { kernel: { rules: { 'assigned-state': assignedState } } },
    rules: { 'no-loss-of-precision': 'off', 'kernel/assigned-state': 'error' },
  },
  { files: ['lib/**/kernel/state.ts'], rules: { 'prefer-const': 'off' } },
  {
    files: ['lib/**'],
    rules: {
      ...forbid([OUTSIDE.lib]),
      'no-restricted-globals': ['error', 'process', 'Buffer', 'setImmediate'],
    },
  },
  { files: ['checker/**'], rules: { 'no-restricted-imports': ['error', { patterns: ['*'] }] } },
  { files: ['streams/**'], rules: forbid([OUTSIDE.streams]) },
  layerRules,
  { files: ['spec/**'], rules: { '@typescript-eslint/no-unused-expressions': 'off' } },
);
