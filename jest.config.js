const transformer = '<rootDir>/packages/compiler/dist/jest-transformer.js';

/** @type {import('jest').Config} */
module.exports = {
  roots: ['<rootDir>/packages'],
  testMatch: ['<rootDir>/packages/*/test/**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '/fixtures/'],
  modulePathIgnorePatterns: ['<rootDir>/packages/benchmarks/peers'],
  moduleFileExtensions: ['ts', 'js', 'json', 'node'],
  transform: {
    // The framework ships as tsc built it, so its own classes get no reflection in tests either.
    '/packages/[^/]+/src/.+\\.ts$': [transformer, { reflect: false }],
    '\\.ts$': transformer,
  },
  moduleNameMapper: {
    '^sangreal$': '<rootDir>/packages/runtime/src',
    '^sangreal/testing$': '<rootDir>/packages/testing/src',
    '^sangreal/([a-z]+)$': '<rootDir>/packages/plugin-$1/src',
    '^@sangreal/([a-z-]+)$': '<rootDir>/packages/$1/src',
  },
  setupFiles: ['reflect-metadata'],
  testTimeout: 60_000,
  workerIdleMemoryLimit: '1500MB',
  // Node takes about a second to free that much, and after half a second Jest would report a leak.
  workerGracefulExitTimeout: 10_000,
};
