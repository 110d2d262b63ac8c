import { createRequire } from 'node:module';
import { locateJest } from '../locate-jest';
import { Selection } from '../selection';

type Runner = (
  settings: object,
  project: unknown,
  environment: unknown,
  runtime: unknown,
  file: string,
  ...rest: unknown[]
) => unknown;

/** Jest's `testRunner`. Jest has one pattern for the names of all tests, and this gives each file its own. */
const runner: Runner = (settings, project, environment, runtime, file, ...rest) => {
  const selection = Selection.inherited();

  // Each of these packages is sure to be found only from the one before it.
  const usual = ['@jest/core', 'jest-config', 'jest-circus/runner'].reduce(
    (from, name) => createRequire(from).resolve(name),
    locateJest(selection.root),
  );
  const exported = require(usual) as Runner & { default?: Runner };

  const testNamePattern = selection.namesIn(file);
  return (exported.default ?? exported)(
    { ...settings, ...(testNamePattern && { testNamePattern }) },
    project,
    environment,
    runtime,
    file,
    ...rest,
  );
};

export = runner;
