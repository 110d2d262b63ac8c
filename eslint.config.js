const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

const NOT_IN_SOURCE = [
  {
    selector:
      'TSModuleDeclaration[id.value=/^@sangreal/] TSInterfaceDeclaration[id.name=/^(Config|Plugin|Domain|Controller)$/]',
    message: 'This would hide what applications add. Use "declare global { namespace Sangreal { ... } }".',
  },
  {
    selector: 'ImportExpression',
    message: "Sangreal's loader for its own modules has no import(). Use require.",
  },
];

const NOT_IN_A_REQUEST = {
  selector: 'AssignmentExpression[left.type="MemberExpression"] > :function',
  message:
    'V8 puts a function that is written straight into a property in the old heap, where it keeps the whole request ' +
    'until a full collection. Declare it as a constant first.',
};

module.exports = defineConfig(
  { ignores: ['**/dist/', '**/.sangreal/', '**/coverage/', '**/target/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      // A class gets optional members, and members that plugins add, from an interface of its name.
      '@typescript-eslint/no-unsafe-declaration-merging': 'off',
      '@typescript-eslint/no-namespace': ['error', { allowDeclarations: true }],
      // `require` is how a heavy library loads on first use.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['packages/*/src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'no-restricted-syntax': ['error', ...NOT_IN_SOURCE],
    },
  },
  {
    files: ['packages/{orm,validation,views,web}/src/**/*.ts'],
    ignores: ['packages/orm/src/migrations/**', 'packages/orm/src/connection/typeorm-*'],
    rules: { 'no-restricted-syntax': ['error', ...NOT_IN_SOURCE, NOT_IN_A_REQUEST] },
  },
  // Only Jest loads it.
  { files: ['packages/test-support/src/**'], rules: { 'no-restricted-syntax': 'off' } },
  { files: ['**/public/**/*.js'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/test/**'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
);
