import { SangrealError } from '@sangreal/core';
import type { DbCreate } from '../connection/settings';
import type { Orm } from '../orm';
import { compareWithClasses, describeChanges } from './diff/class-changes';
import { commandFor, counted, listed } from './errors';
import { findMigrations, labelOf, type MigrationFile } from './format/files';
import type * as Running from './migrator';

/** Gives a starting application its tables, and returns the `dbCreate` mode that it followed. */
export async function prepareSchema(orm: Orm): Promise<DbCreate> {
  const { application, settings, schema } = orm;
  const { dbCreate } = settings;
  const drops = dbCreate === 'create' || dbCreate === 'create-drop';

  // `test-app --env` gives tests another environment's settings, but they keep their own database.
  const isTest = application.environment === 'test' || Boolean(application.variables.SANGREAL_TEST_ENV);
  const testsUseDbCreate = isTest && (drops || dbCreate === 'update');
  const migrations = testsUseDbCreate ? [] : findMigrations(application);

  if (migrations.some(({ plugin }) => !plugin)) {
    await requireMigrated(orm, migrations, settings.migrateOnStart);
    if (application.environment === 'development') warnOfChanges(orm, migrations);
    return 'none';
  }

  // Plugins' migrations come first, and dbCreate makes the rest.
  if (migrations.length > 0 && !drops) {
    const automatic = dbCreate === 'update' && application.environment !== 'production';
    await requireMigrated(orm, migrations, settings.migrateOnStart || automatic);
  }

  // Rows survive a reload, whatever the mode.
  await schema.apply(drops && application.reloaded ? 'update' : dbCreate);
  return dbCreate;
}

async function requireMigrated(orm: Orm, migrations: readonly MigrationFile[], mayRun: boolean): Promise<void> {
  const { application, database, log } = orm;
  const { Migrator } = require('./migrator') as typeof Running;
  const migrator = new Migrator(application, database, (sentence) => log.info(sentence), migrations);

  const standing = await migrator.standing();
  const { pending } = standing;
  standing.refuseUnfinished('reverting');

  // A plugin that was removed leaves its history behind, as it does its tables.
  const unknown = standing.unknown.filter(({ plugin }) => !plugin);
  if (unknown.length > 0)
    log.warn(`The database has migrations that are not here: ${unknown.map(labelOf).join(', ')}.`);

  if (pending.length === 0) {
    if (standing.missingTables().length > 0) await migrator.createMissingTables();
    return;
  }

  // No command could reach a database that is in this process's memory.
  if (mayRun || database.connection.address.location === ':memory:') return void (await migrator.update());

  // This throws a more useful error if they could not run.
  standing.jobsUp();
  const command = `Run ${commandFor(application, 'dbm-update')}, or set migrateOnStart in app/conf/DataSource.ts.`;
  throw new SangrealError(
    'E_PENDING_MIGRATIONS',
    `The database lacks ${counted(pending.length, 'migration')}.${listed(pending.map(labelOf))}${command}`,
  );
}

function warnOfChanges({ application, log }: Orm, migrations: MigrationFile[]): void {
  const changes = describeChanges(compareWithClasses(application, migrations));
  if (changes.length === 0) return;

  log.warn(`The domain classes need a migration to:${listed(changes)}Write it with "sangreal dbm-gorm-diff NAME".`);
}
