import type { Application } from '@sangreal/core';
import { tablesOf } from '../../plugin-api/plugin-tables';
import { findMigrations, tablesAfter } from '../format/files';
import { describeOperation } from '../format/operation';
import type { Tables } from '../format/replay';
import { diffTables } from './diff-tables';

/** The two sides of a diff. No database has a say: `dbCreate` may have changed it, and SQLite forgets sizes. */
export interface Comparison {
  /** What the migrations make. */
  readonly migrated: Tables;
  /** What the classes and plugins need. */
  readonly wanted: Tables;
}

export function compareWithClasses(application: Application, migrations = findMigrations(application)): Comparison {
  const migrated = new Map(tablesAfter(migrations));
  const wanted = new Map(tablesOf(application).map((table) => [table.name, table]));

  for (const { name, managed, keepExisting } of wanted.values()) {
    if (managed && !keepExisting) continue;

    // It is nobody's to change, so both sides agree on it.
    const made = migrated.get(name);
    if (made) wanted.set(name, made);
    else wanted.delete(name);
  }
  return { migrated, wanted };
}

/** What the classes need that no migration does, as in `add the column album.year`. */
export function describeChanges({ migrated, wanted }: Comparison): string[] {
  return diffTables(migrated, wanted).map(describeOperation);
}
