import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const forbid = (group, message) => ({
  'no-restricted-imports': ['error', { patterns: [{ group, message }] }],
});
const readonly = (...names) => Object.fromEntries(names.map((name) => [name, 'readonly']));

export default defineConfig(
  { ignores: ['dist', 'coverage', '**/*.generated.ts'] },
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
      ...forbid(
        ['node:*', 'rxjs', '**/streams/**', '**/bin/**'],
        'lib/ is the mathematics alone: no Node, no RxJS.',
      ),
      'no-restricted-globals': ['error', 'process', 'Buffer', 'setImmediate'],
    },
  },
  { files: ['streams/**'], rules: forbid(['**/bin/**'], 'Imports point one way: bin, streams, lib.') },
  { files: ['spec/**'], rules: { '@typescript-eslint/no-unused-expressions': 'off' } },
);
