import path from 'node:path';
import { frameworkRoot } from '@sangreal/core';

/** What `preset: 'sangreal'` means in an application's Jest configuration. */
const preset = {
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/target/', '<rootDir>/.sangreal/'],
  // Watch mode notices only the kinds of file that are listed here.
  moduleFileExtensions: ['ts', 'js', 'json', 'node', 'ejs', 'properties'],
  // A plugin in another folder may have its own copy, whose classes this one would not recognise.
  moduleNameMapper: {
    '^sangreal$': path.join(frameworkRoot(), 'dist', 'index.js'),
    '^sangreal/([a-z-]+)$': path.join(frameworkRoot(), 'dist', '$1.js'),
  },
  transform: { '\\.ts$': require.resolve('@sangreal/compiler/dist/jest-transformer') },
  setupFiles: [require.resolve('./jest-set-up')],
  collectCoverageFrom: ['{app,src,scripts}/**/*.ts', '!src/templates/**', '!app/migrations/**'],
  coverageDirectory: '<rootDir>/target/test-reports/coverage',
  testTimeout: 30_000,
};

export = preset;
