import type { DataSource, QueryRunner } from 'typeorm';
import type { Link } from './pools/pool';

/** A query runner that shares its state with no other. SQLite's driver would hand out the same one each time. */
export function newRunner(dataSource: DataSource): QueryRunner {
  const { driver } = dataSource;
  const Runner = driver.createQueryRunner('master').constructor as new (driver: unknown, mode: string) => QueryRunner;
  const runner = new Runner(driver, 'master');
  return Object.assign(runner, { manager: dataSource.createEntityManager(runner) });
}

/** A query runner on a connection that the caller holds. */
export function runnerOn(dataSource: DataSource, link: Link): QueryRunner {
  return Object.assign(newRunner(dataSource), { connect: () => Promise.resolve(link.native) });
}
