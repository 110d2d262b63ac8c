import { frameworkRoot } from '@sangreal/core';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';

export function run(context: CommandContext<{ patterns: string[] }>): Promise<number> {
  const { patterns } = context.args;
  const selection = patterns.length > 0 ? patterns : ['--passWithNoTests'];

  // A SANGREAL_ENV left in the shell must not point the tests at a real database.
  return context.node([jestProgram(context.root), ...selection], { SANGREAL_ENV: context.chosenEnvironment ?? 'test' });
}

function jestProgram(root: string): string {
  try {
    // An application that is only linked to a checkout uses the checkout's Jest.
    return require.resolve('jest/bin/jest', { paths: [root, frameworkRoot()] });
  } catch {
    throw new CliError('E_MISSING_PACKAGE', 'test-app needs the package "jest".', { hint: 'Run "npm install".' });
  }
}
