import { findMigrations } from '@sangreal/orm';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { NO_FLAGS } from './answers';
import { writeChanges } from './gorm-diff';
import { slugOf } from './migration-file';

export async function run(context: CommandContext<{ name: string | undefined }>): Promise<void> {
  const slug = slugOf(context.args.name ?? 'initial-schema');
  const application = await context.prepare();

  const first = findMigrations(application).find(({ plugin }) => !plugin);
  if (first) {
    throw new CliError('E_HAS_MIGRATIONS', `The application already has the migration ${first.name}.`, {
      hint: 'Write the next with "sangreal dbm-gorm-diff NAME".',
    });
  }
  await writeChanges(context, application, slug, NO_FLAGS);
}
