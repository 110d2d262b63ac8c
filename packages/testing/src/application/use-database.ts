import type { Application } from '@sangreal/core';
import type { TestDatabase } from '@sangreal/orm';

export type DatabaseChoice = Omit<TestDatabase, 'identity'>;

/** Points an application that has not started at a database; without a URL, at a new one in memory. */
export function useDatabase(application: Application, { url, dbCreate }: DatabaseChoice): void {
  const { dataSource } = application.config;

  // It is the test environment's database even under `--env production`, whose refusal to drop tables is beside the point.
  if (url !== undefined) return void Object.assign(dataSource, { url, dbCreate, forceDbCreate: true });

  // The test environment needs no URL for that, and then opens nothing unless there are tables.
  dataSource.url = application.environment === 'test' ? undefined : 'sqlite::memory:';
  dataSource.dbCreate = dbCreate === 'none' ? dbCreate : 'update';
  dataSource.driverOptions = undefined;
}
