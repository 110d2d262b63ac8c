import path from 'node:path';
import { frameworkRoot } from '@sangreal/core';

/** What `preset: 'sangreal'` means in an application's Jest configuration. */
const preset = {
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/target/'],
  moduleFileExtensions: ['ts', 'js', 'json', 'node'],
  // A plugin in another folder may have its own copy, whose classes this one would not recognise.
  moduleNameMapper: {
    '^sangreal$': path.join(frameworkRoot(), 'dist', 'index.js'),
    '^sangreal/([a-z-]+)$': path.join(frameworkRoot(), 'dist', '$1.js'),
  },
  transform: { '\\.ts$': require.resolve('@sangreal/compiler/dist/jest-transformer') },
  testTimeout: 30_000,
};

export = preset;
