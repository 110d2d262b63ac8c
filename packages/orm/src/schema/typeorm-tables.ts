import type * as typeorm from 'typeorm';
import type * as transformer from 'typeorm/entity-schema/EntitySchemaTransformer';
import type * as builder from 'typeorm/metadata-builder/EntityMetadataBuilder';
import type { Dialect } from '../sql/dialects/dialect';
import type { ColumnDefinition, ForeignKeyDefinition, IndexDefinition, TableDefinition } from './table-definition';

const library = (): typeof typeorm => require('typeorm');

export function toTypeormTable(table: TableDefinition, dialect: Dialect): typeorm.Table {
  return new (library().Table)({
    name: table.name,
    columns: table.columns.map((column) => toTypeormColumn(column, dialect, table.primaryKey.includes(column.name))),
    indices: table.indexes.map(toTypeormIndex),
    foreignKeys: table.foreignKeys.map(toTypeormForeignKey),
  });
}

export function toTypeormColumn(column: ColumnDefinition, dialect: Dialect, isPrimary = false): typeorm.TableColumn {
  return new (library().TableColumn)({
    name: column.name,
    ...dialect.columnType(column),
    // SQLite numbers only an INTEGER key, which holds 64 bits.
    ...(column.identity && dialect.name === 'sqlite' && { type: 'integer' }),
    ...(column.identity && { isGenerated: true, generationStrategy: 'increment' }),
    isNullable: column.nullable,
    isPrimary,
  });
}

export function toTypeormIndex({ name, columns, unique }: IndexDefinition): typeorm.TableIndex {
  return new (library().TableIndex)({ name, columnNames: [...columns], isUnique: unique });
}

export function toTypeormForeignKey(key: ForeignKeyDefinition): typeorm.TableForeignKey {
  return new (library().TableForeignKey)({
    name: key.name,
    columnNames: [key.column],
    referencedTableName: key.referencedTable,
    referencedColumnNames: [key.referencedColumn],
  });
}

/**
 * Tells TypeORM of the tables, so that `dataSource.getRepository('Album')` works.
 * Its rows are plain objects: domain objects that TypeORM built would bypass sessions and versions.
 */
export function setEntitySchemas(
  dataSource: typeorm.DataSource,
  tables: readonly TableDefinition[],
  dialect: Dialect,
): void {
  const entities = tables
    .filter(({ primaryKey }) => primaryKey.length > 0)
    .map((table) => entitySchema(table, dialect));

  // TypeORM's own `buildMetadatas` takes these steps, but is async, which a bean's factory cannot be.
  const { EntitySchemaTransformer } = require('typeorm/entity-schema/EntitySchemaTransformer') as typeof transformer;
  const { EntityMetadataBuilder } = require('typeorm/metadata-builder/EntityMetadataBuilder') as typeof builder;
  const entityMetadatas = new EntityMetadataBuilder(
    dataSource,
    new EntitySchemaTransformer().transform(entities),
  ).build();

  const entityMetadatasMap = new Map(entityMetadatas.map((metadata) => [metadata.target, metadata]));
  Object.assign(dataSource.setOptions({ entities }), { entityMetadatas, entityMetadatasMap });
}

function entitySchema(table: TableDefinition, dialect: Dialect): typeorm.EntitySchema {
  const columns = table.columns.map((column) => {
    const options = {
      ...dialect.columnType(column),
      nullable: column.nullable,
      primary: table.primaryKey.includes(column.name),
      ...(column.identity && { generated: 'increment' }),
    };
    return [column.name, options as typeorm.EntitySchemaColumnOptions] as const;
  });

  return new (library().EntitySchema)({
    name: table.entity ?? table.name,
    tableName: table.name,
    // TypeORM's own synchronisation drops columns to change them.
    synchronize: false,
    columns: Object.fromEntries(columns),
  });
}
