import type { Application } from '@sangreal/core';
import { dialectOf } from '../connection/connection';
import { checkChoice } from '../connection/settings';
import { tablesOf } from '../plugin-api/plugin-tables';
import { mariadb } from '../sql/dialects/mariadb';
import { postgres } from '../sql/dialects/postgres';
import { sqlite } from '../sql/dialects/sqlite';
import { TableSql } from './steps/table-sql';

const DIALECTS = { sqlite, postgres, mariadb };

/** The SQL that creates a prepared application's tables, by default for the database that it names. */
export async function exportSchema(
  application: Application,
  name: string = dialectOf(application).name,
): Promise<string> {
  checkChoice('The database', name, Object.keys(DIALECTS), 'E_USAGE');

  const tables = tablesOf(application).filter(({ managed }) => managed);
  const statements = await new TableSql(DIALECTS[name as keyof typeof DIALECTS]).createAll(tables);
  return statements.map((statement) => `${statement};\n`).join('');
}
