export { defineMigration } from '@sangreal/orm';
export type { Migration, MigrationColumn, MigrationSql, MigrationSteps } from '@sangreal/orm';
