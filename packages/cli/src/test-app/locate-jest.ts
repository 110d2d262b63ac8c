import { frameworkRoot } from '@sangreal/core';
import { CliError } from '../frame/cli-error';

/** Jest's program. An application that is only linked to a checkout uses the checkout's. */
export function locateJest(root: string): string {
  try {
    return require.resolve('jest/bin/jest', { paths: [root, frameworkRoot()] });
  } catch {
    throw new CliError('E_MISSING_PACKAGE', 'test-app needs the package "jest".', { hint: 'Run "npm install".' });
  }
}
