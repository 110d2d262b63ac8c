import { didYouMean, kebabCase } from '@sangreal/core';
import { BUILT_IN_COMMANDS } from '../commands';
import { findScripts, loadScript } from '../scripts/script-commands';
import { CliError } from './cli-error';
import type { Command } from './command';
import type { Project } from './project';

/** The words that pick an environment when they come before a command. */
export const ENVIRONMENT_WORDS = ['dev', 'test', 'prod'];

export function builtInCommand(name: string): Command | undefined {
  return BUILT_IN_COMMANDS.find((command) => command.name === name || command.aliases?.includes(name));
}

/** The command of this name: a built-in one, else a script of the application or of a plugin. */
export function findCommand(name: string, project: Project | undefined, environment: string | undefined): Command {
  const builtIn = builtInCommand(name);
  if (builtIn) return builtIn;

  const scripts = project ? findScripts(project, environment) : [];
  const script = scripts.find((candidate) => candidate.name === name);
  if (project && script) return loadScript(script, project);

  const names = [...BUILT_IN_COMMANDS, ...scripts].map((known) => known.name);
  const wanted = kebabCase(name);
  const longer = names.filter((known) => wanted && known.startsWith(wanted));

  throw new CliError('E_UNKNOWN_COMMAND', `There is no command "${name}".`, {
    hint:
      (longer.length === 1 ? `Did you mean "${longer[0]}"?` : didYouMean(wanted, names)) ??
      'Run "sangreal help" for the list.',
  });
}
