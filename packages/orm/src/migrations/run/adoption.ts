import { didYouMean, SangrealError } from '@sangreal/core';
import { tablesOf } from '../../plugin-api/plugin-tables';
import { readTables } from '../../schema/read-tables';
import { commandFor, listed } from '../errors';
import { labelOf, tablesAfter, type MigrationFile } from '../format/files';
import { describeOperation, isDataOperation, type SchemaOperation } from '../format/operation';
import { toFill } from '../format/record';
import type { Tables } from '../format/replay';
import { DatabaseComparison } from './compare-database';
import type { MigrationSession } from './session';
import { refused, type Standing } from './standing';

export interface AdoptOptions {
  /** The last migration to record, or its number. Without it, all that are pending. */
  readonly last?: string | undefined;
  readonly repair?: boolean;
  readonly force?: boolean;
}

/** What recording migrations as applied, without running them, will take. */
export interface Adoption {
  readonly migrations: readonly MigrationFile[];
  readonly repairs: readonly SchemaOperation[];
  readonly actual: Tables;
  readonly notes: readonly string[];
}

/** Throws if the database is not what the migrations would have made, unless the options deal with that. */
export async function planAdoption(
  standing: Standing,
  session: MigrationSession,
  options: AdoptOptions,
): Promise<Adoption> {
  standing.refuseUnfinished('applying');
  standing.refuseUnfinished('reverting');

  const { application, pending } = standing;
  const migrations = pending.slice(0, options.last === undefined ? undefined : placeOf(options.last, pending) + 1);
  const notes: string[] = [];

  let tables = tablesAfter(standing.applied);
  const stages = migrations.map((migration) => {
    const { operations, after } = migration.read('up', tables);
    if (operations.some(isDataOperation)) notes.push(`The SQL and code in ${labelOf(migration)} were not run.`);
    return (tables = after);
  });

  const names = [...new Set(stages.flatMap((stage) => [...stage.keys()]))].map((name) => ({ name }));
  const found = await readTables(session.runner, session.syntax, names);
  const compare = (stage: Tables): DatabaseComparison => new DatabaseComparison(stage, found, session.syntax);

  const { matches, repairs, faults, actual, notes: harmless } = compare(tables);
  const adoption = { migrations, actual, notes: [...harmless, ...notes], repairs: [] };
  const differences = [...faults, ...repairs.map((repair) => `It needs a step to ${describeOperation(repair)}.`)];
  if (matches) return adoption;
  if (options.force) return { ...adoption, notes: [...differences, ...adoption.notes] };

  if (found.size === 0) {
    throw refused('The database has none of the tables to adopt.', `Run ${commandFor(application, 'dbm-update')}.`);
  }

  const mismatch = (hint: string): SangrealError =>
    new SangrealError(
      'E_SCHEMA_MISMATCH',
      `The database is not what the migrations make.${listed(differences)}${hint}`,
    );

  // Repairing towards a later migration would add an empty column where that one renames a filled one.
  const earlier = migrations[stages.findLastIndex((stage) => compare(stage).matches)];
  const own = migrations.filter(({ plugin }) => !plugin);
  if (options.last === undefined && own.length > 1) {
    const example = commandFor(application, `dbm-changelog-sync ${labelOf(earlier ?? (own[0] as MigrationFile))}`);
    throw mismatch(
      `${earlier ? 'It matches an earlier migration, so run' : 'Name the last migration that it has, as in'} ${example}, and then update it.`,
    );
  }
  if (faults.length > 0) throw mismatch('Change it by hand, or add --force to record the migrations all the same.');
  if (!options.repair) {
    throw mismatch('Add --repair to take these steps, which lose no value, or --force to leave it as it is.');
  }
  return { ...adoption, repairs: repairs.map((repair) => withInitialValue(standing, repair)) };
}

function placeOf(name: string, pending: readonly MigrationFile[]): number {
  const wanted = name.replace(/^.*migrations[\\/]|\.[jt]s$/g, '');
  const place = pending.findLastIndex((migration) => [labelOf(migration), String(migration.number)].includes(wanted));
  if (place >= 0) return place;

  throw refused(`No pending migration is named ${name}.`, didYouMean(wanted, pending.map(labelOf)));
}

/** Rows that lack a required value get their field's initial one, as they do from `dbCreate`. */
function withInitialValue({ application }: Standing, repair: SchemaOperation): SchemaOperation {
  if (!('column' in repair) || (repair.kind === 'changeColumn' && repair.column.nullable)) return repair;

  const { columns = [] } = tablesOf(application).find(({ name }) => name === repair.table) ?? {};
  const field = columns.find(({ name, type }) => name === repair.column.name && type === repair.column.type);
  return { ...repair, fill: toFill(repair.table, repair.column, field?.initial) };
}
