export { Domain } from './domain';

export { addressOf } from './connection/connection';
export { DatabaseError } from './connection/database-error';
export { defineDataSource, type DataSourceSettings, type DbCreate, type FlushMode } from './connection/settings';
export type { StatementEvent, StatementListener } from './connection/statement';
export { findTestDatabase, type TestDatabase } from './connection/test-database';
export type {
  CascadeOption,
  CollectionOptions,
  EmbeddedOptions,
  HasOneOptions,
  ToOneOptions,
} from './model/association-options';
export { BelongsTo, Embedded, HasMany, HasOne, ManyToMany, Reference } from './model/decorators';
export { describeDomain, type DomainDescription, type DomainProperty } from './model/describe-domain';
export { isDomainClass } from './model/domain-class';
export type { DomainValues, MemberValue } from './model/domain-values';
export type { SortOrder } from './model/entity-model';
export type { Many, ManyMap, One } from './model/handles';
export type { IdMapping, Mapping, SortMapping } from './model/mapping';
export * from './migrations';
export { Models } from './model/models';
export { fileLock } from './schema/file-lock';
export { Orm } from './orm';
export { isStored } from './persistence/entity-state';
export { OptimisticLockingError, RowInUseError } from './persistence/errors';
export type { DomainEventName, DomainEvents, DomainListener } from './persistence/events';
export type { SaveOptions } from './persistence/save';
export type { DomainSession } from './persistence/session';
export { OrmPlugin } from './plugin';
export { tablesOf, type PluginTable } from './plugin-api/plugin-tables';
export type { SqlDatabase, TableDescription } from './plugin-api/sql-database';
export * from './query';
export type { ColumnDefinition, TableDefinition } from './schema/table-definition';
export type { DialectName } from './sql/dialects/dialect';
export type { Isolation, Savepoint, TransactionOptions, TransactionStatus } from './transaction/options';
export { NotTransactional, Transactional } from './transaction/transactional';
export { beginSandbox, currentTransaction, withTransaction } from './transaction/with-transaction';
