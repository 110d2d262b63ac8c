import type { Application } from '@sangreal/core';
import { compareWithClasses, describeChanges, findMigrations, planMigration } from '@sangreal/orm';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { Answers, type Flags } from './answers';
import { slugOf, writeMigration } from './migration-file';

const AGREE = 'The migrations make what the domain classes need.';

export async function run(
  context: CommandContext<{ name: string | undefined }, Flags & { check: boolean }>,
): Promise<void> {
  const { args, options, prompts } = context;
  if (options.check) return check(context);

  const name = args.name ?? (prompts.available ? await prompts.ask('The name of the migration:') : '');
  if (!name) throw new CliError('E_USAGE', 'Name the migration, as in "sangreal dbm-gorm-diff add-year".');

  const slug = slugOf(name);
  await writeChanges(context, await context.prepare(), slug, options);
}

/** Writes the migration that takes the schema from the last one to the classes. */
export async function writeChanges(
  context: CommandContext,
  application: Application,
  slug: string,
  flags: Flags,
): Promise<void> {
  const { output } = context;
  const migrations = findMigrations(application);
  const answers = new Answers(flags, context.prompts, output);

  const plan = await planMigration(compareWithClasses(application, migrations), answers);
  answers.finish();
  if (plan.up.length === 0) return output.line(`${AGREE} Nothing was written.`);

  await writeMigration(context, slug, migrations, plan);
  if (migrations.some(({ plugin }) => !plugin)) return output.line('Read it, then run "sangreal dbm-update".');

  output.line('Migrations now take the place of dbCreate, except in tests.');
  output.line(
    'Run "sangreal dbm-update" on an empty database, or "sangreal dbm-changelog-sync" on one that has the tables.',
  );
}

async function check(context: CommandContext): Promise<void> {
  const changes = describeChanges(compareWithClasses(await context.prepare()));
  if (changes.length === 0) return context.output.success(AGREE);

  const lines = ['The domain classes need a migration to:', ...changes.map((change) => `  - ${change}`)];
  throw new CliError('E_MIGRATION_NEEDED', [...lines, 'Write it with "sangreal dbm-gorm-diff NAME".'].join('\n'));
}
