import { CREATE_APP_COMMANDS } from './create-app/commands';
import type { Command } from './frame/command';
import { HELP_COMMANDS } from './help/commands';

/** Every built-in command, under its heading in `sangreal help`. Each folder lists its own in a `commands.ts`. */
export const COMMAND_GROUPS: Readonly<Record<string, readonly Command[]>> = {
  Create: [...CREATE_APP_COMMANDS],
  Help: HELP_COMMANDS,
};

export const BUILT_IN_COMMANDS: readonly Command[] = Object.values(COMMAND_GROUPS).flat();
