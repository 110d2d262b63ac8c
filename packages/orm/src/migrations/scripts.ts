import { SangrealError, type Application } from '@sangreal/core';
import { commandFor, counted } from './errors';
import { labelOf } from './format/files';
import type * as Running from './migrator';
import type { HistoryEntry } from './run/history';

/** What these commands need of the command line, which a built application has too. */
interface Context<Args = object, Options = object> {
  readonly args: Args;
  readonly options: Options;
  readonly output: {
    line(text?: string): void;
    success(text: string): void;
    warn(text: string): void;
    table(rows: readonly (readonly string[])[], heading?: readonly string[]): void;
  };
  createApplication(): Application;
}

/** The commands that work on a database. They need no compiler. */
export const MIGRATION_SCRIPTS = {
  'dbm-update': {
    description: 'Runs the pending migrations',
    run: (context: Context) =>
      withMigrator(context, async (migrator) => {
        const count = await migrator.update();
        if (migrator.migrations.length === 0) context.output.line(NONE);
        else context.output.success(count > 0 ? `Applied ${counted(count, 'migration')}.` : UP_TO_DATE);
      }),
  },

  'dbm-status': {
    description: 'Lists the migrations, and says which have run',
    run: (context: Context) =>
      withMigrator(context, async (migrator) => {
        const { output } = context;
        const standing = await migrator.standing();
        const rows = [
          ...standing.history.map((entry) => [labelOf(entry), stateOf(entry, standing.unknown.includes(entry))]),
          ...standing.pending.filter((file) => !standing.entryOf(file)).map((file) => [labelOf(file), 'pending']),
        ];
        if (rows.length === 0) return output.line(NONE);

        output.table(rows, ['Migration', `In ${migrator.label}`]);
        const count = standing.pending.length;
        if (count > 0) output.line(`${counted(count, 'migration')} pending.`);
        else if (standing.history.every(({ state }) => state === 'applied')) output.success(UP_TO_DATE);
      }),
  },

  'dbm-rollback-count': {
    description: 'Takes back the migrations that ran last',
    arguments: { count: { description: 'how many' } },
    options: { allowDrop: { description: 'drop tables and columns even if they hold values' } },
    async run(context: Context<{ count: string }, { allowDrop: boolean }>) {
      const { count } = context.args;
      if (!/^[1-9]\d*$/.test(count)) throw new SangrealError('E_USAGE', `The count must be 1 or more, not "${count}".`);

      await withMigrator(context, (migrator) => migrator.rollBack(Number(count), context.options));
      context.output.success(`Rolled back ${counted(Number(count), 'migration')}.`);
    },
  },

  'dbm-update-sql': {
    description: 'Prints the SQL that dbm-update would run',
    run: (context: Context) =>
      withMigrator(context, async (migrator) => {
        const lines = await migrator.script();
        context.output.line(lines.length > 0 ? lines.join('\n') : `-- ${UP_TO_DATE}`);
      }),
  },

  'dbm-changelog-sync': {
    description: 'Adopts a database that has its tables already, by recording migrations as applied',
    arguments: { last: { description: 'the last migration to record; all by default', optional: true } },
    options: {
      repair: { description: 'first change the database to match them, where that loses no value' },
      default: { description: 'TABLE.COLUMN=VALUE: what a repair gives rows that lack a required value', type: 'list' },
      force: { description: 'record them even if the database does not match' },
    },
    run: (context: Context<{ last: string | undefined }, { repair: boolean; default: string[]; force: boolean }>) =>
      withMigrator(context, async (migrator, application) => {
        const { args, options, output } = context;
        if (options.repair && options.force) throw new SangrealError('E_USAGE', 'Give --repair or --force, not both.');

        const { migrations, notes } = await migrator.adopt({ ...args, ...options });
        if (migrations.length === 0) return output.line(migrator.migrations.length > 0 ? UP_TO_DATE : NONE);

        for (const note of notes) output.warn(note);
        output.success(`Recorded ${counted(migrations.length, 'migration')} as applied.`);
        if ((await migrator.standing()).pending.length > 0) {
          output.line(`Run ${commandFor(application, 'dbm-update')} for the rest.`);
        }
      }),
  },
} as const;

const NONE = 'There are no migrations. Write the first with "sangreal dbm-generate-gorm-changelog".';
const UP_TO_DATE = 'The database is up to date.';

function withMigrator(
  context: Context,
  work: (migrator: Running.Migrator, application: Application) => Promise<void>,
): Promise<void> {
  const { Migrator } = require('./migrator') as typeof Running;
  const application = context.createApplication();
  const say = (sentence: string): void => context.output.line(sentence);
  return Migrator.use(application, say, (migrator) => work(migrator, application));
}

function stateOf({ state, stepsDone, appliedAt }: HistoryEntry, isUnknown: boolean): string {
  const text = {
    applied: `applied ${appliedAt.toISOString().slice(0, 19).replace('T', ' ')} UTC`,
    applying: `stopped after step ${stepsDone}`,
    reverting: `its rollback stopped after step ${stepsDone}`,
  }[state];
  return isUnknown ? `${text}; its file is not here` : text;
}
