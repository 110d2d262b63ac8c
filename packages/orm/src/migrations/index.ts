export { compareWithClasses, describeChanges, type Comparison } from './diff/class-changes';
export { planMigration, type Decisions, type MigrationPlan } from './diff/plan-migration';
export { parseDefault } from './format/defaults';
export { findMigrations, MIGRATIONS_FOLDER, type MigrationFile } from './format/files';
export { defineMigration } from './format/migration';
export type { Migration, MigrationColumn, MigrationSql, MigrationSteps } from './format/migration';
export type { SchemaOperation } from './format/operation';
export { exportSchema } from './schema-export';
export { MIGRATION_SCRIPTS } from './scripts';
