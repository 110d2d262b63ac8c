import type { MIGRATION_SCRIPTS } from '@sangreal/orm';
import type { Script } from '@sangreal/runtime';
import { command, FORCE, type Command } from '../frame/command';

/** A command that a built application has too, so the ORM holds it. That loads only when more than the name is read. */
function fromOrm(name: keyof typeof MIGRATION_SCRIPTS): Command {
  const script = (): Script =>
    (require('@sangreal/orm') as { MIGRATION_SCRIPTS: Record<typeof name, Script> }).MIGRATION_SCRIPTS[name];

  return {
    name,
    get description() {
      return script().description;
    },
    get arguments() {
      return script().arguments;
    },
    get options() {
      return script().options;
    },
    load: () => ({ run: (context) => script().run(context) }),
  };
}

export const MIGRATION_COMMANDS = [
  command({
    name: 'dbm-generate-gorm-changelog',
    description: 'Writes the first migration, which creates the whole schema',
    arguments: { name: { description: 'its name; "initial-schema" by default', optional: true } },
    load: (): typeof import('./generate-changelog') => require('./generate-changelog'),
  }),
  command({
    name: 'dbm-gorm-diff',
    description: 'Writes a migration for what changed in the domain classes',
    help: [
      'What could lose data is asked about on a terminal. These flags answer, and each may be repeated:',
      '  sangreal dbm-gorm-diff tidy-albums --rename album.title=name --drop album.notes --default album.year=2000',
      'A column is given with the new name of its table.',
    ].join('\n'),
    arguments: { name: { description: 'the name of the migration', optional: true } },
    options: {
      check: { description: 'write nothing, and fail if the classes and the migrations disagree' },
      rename: { description: 'TABLE=NEW or TABLE.COLUMN=NEW: it was renamed', type: 'list' },
      drop: { description: 'TABLE or TABLE.COLUMN: it may be dropped, with its values', type: 'list' },
      keep: { description: 'TABLE: no class needs it, but it stays in the database', type: 'list' },
      narrow: { description: 'TABLE.COLUMN: it may get a type that holds less', type: 'list' },
      default: { description: 'TABLE.COLUMN=VALUE: what existing rows get in a required column', type: 'list' },
      withoutDefault: { description: 'TABLE.COLUMN: no existing row will need one', type: 'list' },
    },
    load: (): typeof import('./gorm-diff') => require('./gorm-diff'),
  }),
  command({
    name: 'dbm-create-changelog',
    description: 'Writes an empty migration',
    arguments: { name: { description: 'the name of the migration' } },
    load: (): typeof import('./create-changelog') => require('./create-changelog'),
  }),
  ...(['dbm-update', 'dbm-status', 'dbm-rollback-count', 'dbm-update-sql', 'dbm-changelog-sync'] as const).map(fromOrm),
  command({
    name: 'schema-export',
    description: 'Prints the SQL that creates the tables of the domain classes',
    arguments: { file: { description: 'write it to this file in the application', optional: true } },
    options: {
      database: { description: 'sqlite, postgres or mariadb; that of the environment by default', type: 'string' },
      ...FORCE,
    },
    load: (): typeof import('./schema-export') => require('./schema-export'),
  }),
];
