import { CHECK_COMMANDS } from './check/commands';
import { CREATE_APP_COMMANDS } from './create-app/commands';
import { CREATE_COMMANDS } from './create/commands';
import type { Command } from './frame/command';
import { HELP_COMMANDS } from './help/commands';
import { INTERACTIVE_COMMANDS } from './interactive/commands';
import { MIGRATION_COMMANDS } from './migrations/commands';
import { PLUGIN_COMMANDS } from './plugins/commands';
import { PRODUCTION_COMMANDS } from './production/commands';
import { PROJECT_COMMANDS } from './project/commands';
import { RUN_APP_COMMANDS } from './run-app/commands';
import { SCAFFOLDING_COMMANDS } from './scaffolding/commands';
import { SCRIPT_COMMANDS } from './scripts/commands';
import { TEST_APP_COMMANDS } from './test-app/commands';

/** Every built-in command, under its heading in `sangreal help`. Each folder lists its own in a `commands.ts`. */
export const COMMAND_GROUPS: Readonly<Record<string, readonly Command[]>> = {
  Create: [...CREATE_APP_COMMANDS, ...CREATE_COMMANDS],
  Generate: [...SCAFFOLDING_COMMANDS],
  Run: [...RUN_APP_COMMANDS, ...SCRIPT_COMMANDS],
  Test: [...TEST_APP_COMMANDS, ...CHECK_COMMANDS],
  Database: [...MIGRATION_COMMANDS],
  Deploy: [...PRODUCTION_COMMANDS],
  Plugins: [...PLUGIN_COMMANDS],
  Project: [...PROJECT_COMMANDS],
  Help: [...HELP_COMMANDS, ...INTERACTIVE_COMMANDS],
};

export const BUILT_IN_COMMANDS: readonly Command[] = Object.values(COMMAND_GROUPS).flat();
