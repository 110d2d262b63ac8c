import { Domain, HasMany, Reference, sql, type CacheStore, type Many, type One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Property } from '@sangreal/validation';
import { MemoryCacheStore } from '../../src/cache/cache-store';
import { names, useApplication } from '../query/store';

class Country extends Domain {
  @Property() name!: string;
  @HasMany('string') languages!: Many<string>;
  static mapping = { cache: true };
}

class City extends Domain {
  @Property() name!: string;
  @Reference(() => Country) country!: One<Country>;
}

/** Answers late, as a store on another machine does, and lets a test hold a write to it back. */
class SlowStore implements CacheStore {
  private readonly memory = new MemoryCacheStore({ maxSize: 100_000, timeToLive: 600_000 });
  beforeSet: (() => Promise<unknown>) | undefined;

  versions = async (regions) => this.memory.versions(regions);
  renew = async (regions) => this.memory.renew(regions);
  get = async (key) => this.memory.get(key);
  set = async (key, rows) => {
    const { beforeSet } = this;
    this.beforeSet = undefined;
    await beforeSet?.();
    this.memory.set(key, rows);
  };
}

describeEachDatabase('the cache', (databases) => {
  const store = new SlowStore();
  const resources = (beans) => beans.value('ormCacheStore', store);
  const { inUnit, sqlOf } = useApplication(databases, [Country, City], undefined, { resources });

  let id: number;
  const nameOf = () => inUnit(async () => (await Country.get(id))?.name);
  const cities = () => inUnit(() => names(City.where((c) => c.country.name.eq('Peru')).list({ cache: true })));
  const rename = async (name: string) => Object.assign(await Country.get(id), { name }).save({ failOnError: true });

  beforeEach(async () => {
    await City.where().deleteAll();
    await Country.where().deleteAll();
    const country = await Country.create({ name: 'Peru' }).save();
    await City.create({ name: 'Lima', country }).save();
    id = country.id;
    await Promise.all([nameOf(), cities()]);
  });

  it('answers without SQL, with an object of its own for each session', async () => {
    const statements = await sqlOf(async () => {
      (await Country.get(id)).name = 'Unsaved';
      expect([await nameOf(), await cities()]).toEqual(['Peru', ['Lima']]);
      const [lima] = await City.where((c) => c.country.name.eq('Peru'))
        .cache()
        .list();
      expect((await lima.country).name).toBe('Unsaved');
    });
    expect(statements).toEqual([]);
  });

  it('is used only where it was asked for, and by the same values', async () => {
    const [lima] = await City.list();
    await City.get(lima.id);
    expect(
      await sqlOf(() => Promise.all([City.get(lima.id), City.list(), Country.get(id, { cache: false })])),
    ).toHaveLength(3);
    expect(await City.where((c) => c.country.name.eq('Chile')).list({ cache: true })).toEqual([]);
  });

  it.each<[string, () => unknown]>([
    ['a save', () => rename('Chile')],
    ['updateAll', () => Country.where().updateAll({ name: 'Chile' })],
    ['a query string', () => Country.executeUpdate("update Country set name = 'Chile'")],
    ['SQL', () => sql`update country set name = ${'Chile'}`],
    ['a transaction', () => Country.withTransaction(() => rename('Chile'))],
  ])('forgets after %s', async (_name, write) => {
    await inUnit(write);
    expect([await nameOf(), await cities()]).toEqual(['Chile', []]);
  });

  it('has forgotten what a commit wrote before any afterCommit callback runs', async () => {
    let seen: unknown;
    await Country.withTransaction(async (status) => {
      status.afterCommit(async () => (seen = await nameOf()));
      await rename('Chile');
    });
    expect(seen).toBe('Chile');
  });

  it('forgets a deleted row, and keeps the others', async () => {
    const other = await Country.create({ name: 'Chad' }).save();
    await Country.get(other.id);
    await other.delete();
    expect(await Country.get(other.id)).toBeNull();
    expect(await sqlOf(nameOf)).toEqual([]);
  });

  it('forgets a query when a join table changes', async () => {
    const count = () =>
      inUnit(() =>
        Country.where((c) => c.languages.includes('es'))
          .cache()
          .count(),
      );
    expect(await count()).toBe(0);
    const country = await Country.get(id);
    country.languages.add('es');
    await country.save();
    expect(await count()).toBe(1);
  });

  it('shows a transaction its own writes, and never keeps them when it rolls back', async () => {
    await inUnit(() =>
      Country.withTransaction(async (status) => {
        await Country.where().updateAll({ name: 'Chile' });
        expect((await Country.get(id)).name).toBe('Chile');
        expect(await City.where((c) => c.country.name.eq('Peru')).list({ cache: true })).toEqual([]);
        status.setRollbackOnly();
      }),
    );
    expect([await nameOf(), await cities()]).toEqual(['Peru', ['Lima']]);
  });

  it('does not keep rows that a write overtook on their way into it', async () => {
    await inUnit(() => rename('Chile'));
    store.beforeSet = () => inUnit(() => rename('Chad'));
    expect(await nameOf()).toBe('Chile');
    expect(await nameOf()).toBe('Chad');
  });

  it('stays out of a transaction that reads from a snapshot', async () => {
    const read = () => Country.withTransaction({ isolation: 'repeatable read' }, () => Country.get(id));
    expect(await sqlOf(read)).toHaveLength(1);
  });
});

it('drops the oldest entries past its size', () => {
  const store = new MemoryCacheStore({ maxSize: 1000, timeToLive: 600_000 });
  for (const key of ['a', 'b', 'c']) store.set(key, [['x'.repeat(400)]]);
  expect(['a', 'b', 'c'].map((key) => store.get(key) !== undefined)).toEqual([false, true, true]);
});
