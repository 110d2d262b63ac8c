import path from 'node:path';
import { messageOf, SangrealError, sourceFilesUnder, type Application } from '@sangreal/core';
import { invalidMigration } from '../errors';
import type { Migration } from './migration';
import type { Operation } from './operation';
import { recordSteps } from './record';
import { NO_TABLES, replay, type Tables } from './replay';

export const MIGRATIONS_FOLDER = 'app/migrations';
export const LONGEST_NAME = 200;

export type Direction = 'up' | 'down';

/** What tells one migration from another, in the folders and in the history. */
export interface MigrationId {
  /** Empty for the application's own. */
  readonly plugin: string;
  /** The file's name without its extension. */
  readonly name: string;
}

export function labelOf({ plugin, name }: MigrationId): string {
  return plugin ? `${plugin}/${name}` : name;
}

/** One file of `app/migrations`. It is not run until its steps are needed. */
export class MigrationFile implements MigrationId {
  readonly name: string;
  /** The digits that its name starts with, which give its place. */
  readonly number: bigint;

  constructor(
    private readonly application: Application,
    readonly file: string,
    readonly plugin: string,
  ) {
    this.name = path.parse(file).name;
    const digits = /^\d+/.exec(this.name)?.[0];
    if (!digits || this.name.length > LONGEST_NAME) {
      const hint = `Name it as in 20240310083000-add-year, in at most ${LONGEST_NAME} characters. A file of shared code starts with "_".`;
      throw invalidMigration(`${labelOf(this)} in ${MIGRATIONS_FOLDER} is not named as a migration is.`, hint);
    }
    this.number = BigInt(digits);
  }

  /** Its steps in one direction, checked against the tables that they start from, and the tables that they leave. */
  read(direction: Direction, before: Tables): { operations: Operation[]; after: Tables } {
    try {
      const migration = this.application.load(this.file).default as Partial<Migration> | undefined;
      if (typeof migration?.up !== 'function') {
        throw invalidMigration('It exports no migration.', 'Write "export default defineMigration({ up, down })".');
      }
      if (!migration[direction]) throw invalidMigration('It has no "down", so it cannot be rolled back.');

      const operations = recordSteps((db) => migration[direction]?.(db));
      return { operations, after: replay(before, operations) };
    } catch (error) {
      const message = `The migration ${labelOf(this)} cannot be used. ${messageOf(error)}`;
      throw new SangrealError('E_INVALID_MIGRATION', message, { cause: error });
    }
  }
}

/** The migrations of an application and its plugins, in the order of their numbers. */
export function findMigrations(application: Application): MigrationFile[] {
  const found = new Map<string, MigrationFile>();

  // Among equal numbers, a plugin comes before what depends on it.
  for (const root of application.roots.toReversed()) {
    const folder = path.join(root.folder, MIGRATIONS_FOLDER);

    for (const file of sourceFilesUnder(folder)) {
      if (/(^|[\\/])_/.test(path.relative(folder, file)) || root.excludes?.(file)) continue;

      const migration = new MigrationFile(application, file, root.plugin ?? '');
      if (found.has(labelOf(migration))) throw invalidMigration(`Two migrations are named ${labelOf(migration)}.`);
      found.set(labelOf(migration), migration);
    }
  }
  return [...found.values()].sort((a, b) => Number(a.number - b.number));
}

/** The tables that these migrations make. */
export function tablesAfter(migrations: readonly MigrationFile[], before = NO_TABLES): Tables {
  return migrations.reduce((tables, migration) => migration.read('up', tables).after, before);
}
