import { BelongsTo, Domain, HasMany, Reference, type Many, type One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Decimal, Property } from '@sangreal/validation';
import { codesOf, Store, strictly, withStore, type StoreOptions } from '../support/store';

const first = (() => {
  class Band extends Domain {
    @Property({ maxSize: 50 }) name!: string;
    @Property() town!: string;
    @Property() founded: number = 1990;
  }
  class Record extends Domain {
    @BelongsTo(() => Band) band!: One<Band>;
  }
  return { Band, Record };
})();

const second = (() => {
  class Band extends Domain {
    @Property({ maxSize: 100, unique: true }) name!: string;
    @Property({ index: true }) city!: string;
    @Property({ unique: true }) founded!: number;
    @Property() active: boolean = true;
    @Reference(() => Agent) agent!: One<Agent | null>;
    @HasMany('string') aliases!: Many<string>;
  }
  class Agent extends Domain {}
  class Choir extends Band {}
  class Record extends Domain {
    @BelongsTo(() => Band) band!: One<Band>;
  }
  return { Band, Agent, Choir, Record };
})();

class LegacyItem extends Domain<bigint> {
  static mapping = { table: 'ITEMS', id: { generator: 'assigned', column: 'ID', type: 'bigint' }, managed: false };
  @Property({ column: 'TITLE', unique: true }) title!: string;
  @Property({ column: 'COST' }) cost!: Decimal;
  @Property({ column: 'SEEN' }) seen!: Date;
}

const mode = (dbCreate: string, options: StoreOptions = {}): StoreOptions => ({ ...options, dataSource: { dbCreate } });

async function seed(): Promise<void> {
  for (const name of ['Ada', 'Bix']) {
    const band = await first.Band.create({ name, town: 'Oslo' }).save(strictly);
    await first.Record.create({ band }).save(strictly);
  }
}

describeEachDatabase('dbCreate', (databases) => {
  const [before, after] = [Object.values(first), Object.values(second)];

  it('update adds what is missing, keeps every value and child row, and says what it left alone', async () => {
    const url = await databases.create();
    await withStore(url, before, {}, seed);
    await withStore(url, before, {}, (store) => expect(store.logs).toEqual([]));

    await withStore(url, after, {}, async (store) => {
      const { Band, Agent, Choir, Record } = second;
      const [ada] = await Band.list({ sort: 'name' });

      expect([ada.constructor, ada, await Record.count()]).toEqual([
        Band,
        expect.objectContaining({ name: 'Ada', city: null, active: true }),
        2,
      ]);
      expect(await store.sql('SELECT "town" FROM "band"')).toEqual([['Oslo'], ['Oslo']]);
      expect(store.warnings.split('\n  - ').slice(1).sort()).toEqual([
        'band (founded) should be unique, but has repeated values.',
        'band.city is required, but some rows have no value. They read as null.',
        'band.name holds only 50 characters.',
        'band.town has no property, but is required.',
      ]);

      expect([await ada.save(), codesOf(ada)]).toEqual([null, ['city:nullable']]);
      const agent = await Agent.create().save(strictly);
      await Choir.create({ name: 'New', city: 'Bergen', founded: 2020, agent, aliases: ['N'] }).save(strictly);

      await expect(agent.delete()).rejects.toMatchObject({ code: 'E_ROW_IN_USE' });
      const twin = Band.create({ name: 'New', city: 'x', founded: 1 });
      expect([await twin.save({ validate: false }), codesOf(twin)]).toEqual([null, ['name:unique']]);
    });

    await withStore(url, after, {}, (store) => expect(store.logs.map(({ level }) => level)).toEqual(['warn']));
  });

  it('create empties the tables at the start, create-drop also removes them at the end, and neither touches others', async () => {
    const url = await databases.create();
    await withStore(url, before, {}, async (store) => (await seed(), store.sql('CREATE TABLE "other" ("x" integer)')));

    await withStore(url, before, mode('create'), async () => (expect(await first.Band.count()).toBe(0), seed()));
    await withStore(url, before, mode('validate'), async () => expect(await first.Band.count()).toBe(2));
    await withStore(url, before, mode('create-drop'), seed);

    await withStore(url, before, mode('none'), async (store) => {
      await expect(first.Band.count()).rejects.toMatchObject({ code: 'E_DATABASE' });
      expect(await store.sql('SELECT * FROM "other"')).toEqual([]);
    });
  });

  if (databases.kind === 'postgres') {
    it('create-drop leaves the tables of the same names in a later schema of the search path', async () => {
      const url = await databases.create();
      await withStore(url, before, {}, async (store) => {
        await seed();
        await store.sql('CREATE SCHEMA "Trial"');
      });

      const inTrial = `${url}?options=${encodeURIComponent('-c search_path="Trial",public')}`;
      await withStore(inTrial, before, mode('create-drop'), async () => expect(await first.Band.count()).toBe(0));
      await withStore(url, before, mode('none'), async () => expect(await first.Band.count()).toBe(2));
    });

    it('validate accepts a materialized view as a legacy table', async () => {
      const url = await databases.create();
      await withStore(url, [], {}, async (store) => {
        await store.sql("CREATE TYPE title AS ENUM ('Old')");
        await store.sql(`CREATE MATERIALIZED VIEW "ITEMS" AS
          SELECT 1::bigint "ID", 0 "version", 'Old'::title "TITLE", 9.5 "COST", now() "SEEN"`);
      });
      await withStore(url, [LegacyItem], mode('validate'), async () => expect(await LegacyItem.count()).toBe(1));
    });
  }

  if (databases.kind !== 'mariadb') {
    it('update does not take an index that covers only some rows for the one that a property asks for', async () => {
      const url = await databases.create();
      await withStore(url, before, {}, async (store) => {
        await seed();
        await store.sql('CREATE UNIQUE INDEX "recent" ON "band" ("name") WHERE "founded" > 2000');
        // On PostgreSQL, a build that fails leaves an index which is marked as invalid.
        await store.sql('CREATE UNIQUE INDEX CONCURRENTLY "failed" ON "band" ("founded")').catch(() => undefined);
      });

      await withStore(url, after, {}, async (store) => {
        expect(store.warnings).toContain('band (founded) should be unique, but has repeated values.');
        await expect(store.sql(`UPDATE "band" SET "name" = 'Ada'`)).rejects.toMatchObject({
          code: 'E_UNIQUE_VIOLATION',
        });
      });
    });
  }

  it('update gives old rows no initial value that differs for each object', async () => {
    const url = await databases.create();
    const before = class Account extends Domain {};
    class Account extends Domain {
      @Property() token: string = String(Math.random());
      @Property() credit: number = 5;
    }

    await withStore(url, [before], {}, () => before.create().save());
    expect(await withStore(url, [Account], {}, () => Account.list())).toMatchObject([{ token: null, credit: 5 }]);
  });

  it('validate stops the boot, and lists what is missing', async () => {
    const url = await databases.create();
    await withStore(url, before, {}, () => undefined);

    const error = await new Store(url, after, mode('validate')).start().catch((thrown) => thrown);
    expect(error.code).toBe('E_SCHEMA_MISMATCH');
    expect(error.message).toMatch(/band\.city is missing.*table agent is missing/s);
  });

  it('keeps the connection and the rows through a reload, even one that fails, and even with create-drop', async () => {
    const url = databases.kind === 'sqlite' ? 'sqlite::memory:' : await databases.create();
    const old = await new Store(url, before, mode('create-drop')).start();
    await seed();

    const previous = old.application;
    await expect(new Store(url, after, mode('validate', { previous })).start()).rejects.toThrow('does not fit');
    const reloaded = await new Store(url, after, mode('create-drop', { previous })).start();

    expect(await old.unit(() => first.Band.count())).toBe(2);
    await previous.stop({ replaced: true });
    expect((await second.Band.list()).map(({ active }) => active)).toEqual([true, true]);

    const dataSource = reloaded.application.beans.get<{ isInitialized: boolean }>('dataSource');
    await reloaded.stop();
    expect(dataSource.isInitialized).toBe(false);
  });

  it('blames the property when a legacy index of another name refuses a row', async () => {
    class Member extends Domain {
      static mapping = { managed: false, version: false, id: { generator: 'assigned' } };
      @Property({ unique: true }) email!: string;
    }

    await withStore(await databases.create(), [Member], {}, async (store) => {
      await store.sql(
        'CREATE TABLE "member" ("id" integer PRIMARY KEY, "email" varchar(40), CONSTRAINT "ak1" UNIQUE ("email"))',
      );
      await Member.create({ id: 1, email: 'a@example.com' }).save(strictly);

      const twin = Member.create({ id: 2, email: 'a@example.com' });
      expect([await twin.save({ validate: false }), codesOf(twin)]).toEqual([null, ['email:unique']]);
    });
  });

  it('indexes long text, and shortens a name that is too long in the same way each time', async () => {
    class AnExtraordinarilyLongNameForAClass extends Domain {
      @Property({ type: 'text', unique: true }) anExtraordinarilyLongNameForAProperty!: string;
      @Property({ type: 'text', index: true }) notes: string = 'n';
      @Property({ maxSize: 1500, index: 'pair' }) left: string = 'l';
      @Property({ maxSize: 3000, index: 'pair' }) right: string = 'r';
      @HasMany('text') anExtraordinarilyLongNameForACollection!: Many<string>;
    }
    const [url, Long] = [await databases.create(), AnExtraordinarilyLongNameForAClass];
    const values = { anExtraordinarilyLongNameForAProperty: 'x', anExtraordinarilyLongNameForACollection: ['y'] };

    await withStore(url, [Long], {}, () => Long.create(values).save(strictly));
    await withStore(url, [Long], {}, async ({ logs }) => {
      expect([logs, await (await Long.first())!.anExtraordinarilyLongNameForACollection]).toEqual([[], ['y']]);
    });
  });

  it('reads and writes a legacy table that it never alters or drops', async () => {
    const url = await databases.create();
    const time = databases.kind === 'postgres' ? 'timestamp' : 'datetime';

    await withStore(url, [], {}, async (store) => {
      await store.sql(
        `CREATE TABLE "ITEMS" ("ID" numeric(18,0) PRIMARY KEY, "version" integer, "TITLE" varchar(40), "COST" numeric(8,2), "SEEN" ${time})`,
      );
      await store.sql(`INSERT INTO "ITEMS" VALUES (900719925474099301, NULL, 'Old', 1.5, '2001-02-03 04:05:06')`);
    });

    await withStore(url, [LegacyItem], mode('create-drop'), async () => {
      const item = (await LegacyItem.get(900719925474099301n))!;
      expect([item.cost.toString(), item.seen.toISOString()]).toEqual(['1.5', '2001-02-03T04:05:06.000Z']);

      await item.bind({ title: 'Same' }).save(strictly);
      await LegacyItem.create({ id: 2n, title: 'Same', cost: 2, seen: item.seen }).save({
        validate: false,
        failOnError: true,
      });
    });

    await withStore(url, [LegacyItem], mode('validate'), async () => {
      expect((await LegacyItem.list({ sort: 'id' })).map(({ id, version }) => [id, version])).toEqual([
        [2n, 0],
        [900719925474099301n, 1],
      ]);
    });
  });
});
