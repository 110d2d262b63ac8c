import { findMigrations } from '@sangreal/orm';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { slugOf, writeMigration } from './migration-file';

export async function run(context: CommandContext<{ name: string }>): Promise<void> {
  const slug = slugOf(context.args.name);
  const migrations = findMigrations(await context.prepare());

  // The first file ends dbCreate, so it must make the tables.
  if (migrations.every(({ plugin }) => plugin)) {
    throw new CliError('E_NO_MIGRATIONS', 'The application has no migrations yet.', {
      hint: 'Write the first with "sangreal dbm-generate-gorm-changelog".',
    });
  }
  await writeMigration(context, slug, migrations, { up: [], down: [] });
}
