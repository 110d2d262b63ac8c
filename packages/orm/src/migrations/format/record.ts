import { LOGICAL_TYPES } from '@sangreal/validation';
import { checkChoice } from '../../connection/settings';
import { isPending } from '../../connection/statement';
import type { ColumnDefinition } from '../../schema/table-definition';
import { invalidMigration } from '../errors';
import { toFill } from './defaults';
import type { MigrationColumn, MigrationSteps } from './migration';
import type { Operation } from './operation';

const COLUMN_KEYS = ['type', 'length', 'precision', 'scale', 'nullable', 'identity'];

/** The steps that an `up` or a `down` notes. No database is needed. */
export function recordSteps(write: (db: MigrationSteps) => unknown): Operation[] {
  const operations: Operation[] = [];
  const note = (operation: Operation): void => void operations.push(operation);

  const noteColumn =
    (kind: 'addColumn' | 'changeColumn'): MigrationSteps['addColumn'] =>
    (table, name, given, options = {}) => {
      checkKeys(`An option of ${kind}`, options, ['default']);
      const column = toColumn(table, name, given);
      note({ kind, table, column, fill: toFill(table, column, options.default) });
    };

  const result = write({
    createTable(table, given, options = {}) {
      checkKeys('An option of createTable', options, ['primaryKey']);
      const columns = Object.entries(given).map(([name, column]) => toColumn(table, name, column));
      const primaryKey = options.primaryKey ?? columns.filter(({ identity }) => identity).map(({ name }) => name);
      note({ kind: 'createTable', table, columns, primaryKey });
    },
    dropTable: (table) => note({ kind: 'dropTable', table }),
    forgetTable: (table) => note({ kind: 'forgetTable', table }),
    renameTable: (table, to) => note({ kind: 'renameTable', table, to }),
    addColumn: noteColumn('addColumn'),
    dropColumn: (table, name) => note({ kind: 'dropColumn', table, name }),
    renameColumn: (table, name, to) => note({ kind: 'renameColumn', table, name, to }),
    changeColumn: noteColumn('changeColumn'),
    setPrimaryKey: (table, columns) => note({ kind: 'setPrimaryKey', table, columns }),
    addIndex(table, name, columns, options = {}) {
      checkKeys('An option of addIndex', options, ['unique']);
      note({ kind: 'addIndex', table, index: { name, columns, unique: options.unique ?? false, implied: false } });
    },
    dropIndex: (table, name) => note({ kind: 'dropIndex', table, name }),
    addForeignKey(table, name, { column, references }) {
      const [referencedTable, referencedColumn] = String(references).split('.');
      if (!referencedTable || !referencedColumn) {
        throw invalidMigration(`The foreign key ${name} must refer to a table and a column, as in "artist.id".`);
      }
      note({ kind: 'addForeignKey', table, key: { name, column, referencedTable, referencedColumn } });
    },
    dropForeignKey: (table, name) => note({ kind: 'dropForeignKey', table, name }),
    sql(given, values = []) {
      const sql = typeof given === 'string' ? { sqlite: given, postgres: given, mariadb: given } : given;
      checkKeys('A database', sql, ['sqlite', 'postgres', 'mariadb']);
      note({ kind: 'sql', sql, values });
    },
    run: (work) => note({ kind: 'run', work }),
  });

  // The steps after an await would be left out in silence.
  if (!isPending(result)) return operations;

  result.catch(() => undefined);
  throw invalidMigration('"up" and "down" cannot be async.', 'Put such work in db.run(async (sql) => { ... }).');
}

function toColumn(table: string, name: string, given: MigrationColumn): ColumnDefinition {
  checkKeys(`An option of ${table}.${name}`, given, COLUMN_KEYS);
  const { type, length = 255, precision = 19, scale = 2, nullable = false, identity = false } = given;
  checkChoice(`The type of ${table}.${name}`, type, LOGICAL_TYPES, 'E_INVALID_MIGRATION');

  const sizes = type === 'string' ? { length } : type === 'decimal' ? { precision, scale } : {};
  if (!Object.values(sizes).every((size) => Number.isInteger(size) && size >= 0) || length < 1 || scale > precision) {
    throw invalidMigration(`${table}.${name} has a length, precision or scale that a column cannot have.`);
  }
  return { name, type, nullable, identity, ...sizes };
}

function checkKeys(subject: string, options: object, known: readonly string[]): void {
  for (const key of Object.keys(options)) checkChoice(subject, key, known, 'E_INVALID_MIGRATION');
}
