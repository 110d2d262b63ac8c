import { describeEachDatabase } from '@sangreal/test-support';
import { withStore } from '../support/store';

const KEY = {
  sqlite: 'integer PRIMARY KEY AUTOINCREMENT',
  postgres: 'serial PRIMARY KEY',
  mariadb: 'int PRIMARY KEY AUTO_INCREMENT',
};

describeEachDatabase('reading the tables of a database', (databases) => {
  it('describes the columns, indexes and keys of a table that was made by hand', async () => {
    await withStore(await databases.create(), [], {}, async (store) => {
      const dialect = store.orm.dialect.name;
      for (const sql of [
        `CREATE TABLE "owner" ("id" ${KEY[dialect]})`,
        'CREATE TABLE "pair" ("a" integer NOT NULL, "b" integer NOT NULL, PRIMARY KEY ("a", "b"))',
        `CREATE TABLE "Old Thing" ("id" ${KEY[dialect]}, "code" VARCHAR(40) NOT NULL, "cost" NUMERIC(8, 3) DEFAULT 1,
          "owner_id" integer, "twice" integer GENERATED ALWAYS AS ("owner_id" * 2) STORED,
          CONSTRAINT "one_code" UNIQUE ("owner_id", "code"), FOREIGN KEY ("owner_id") REFERENCES "owner" ("id"))`,
        'CREATE INDEX "by_cost" ON "Old Thing" ("cost", "code")',
        'CREATE VIEW "codes" AS SELECT "code" FROM "Old Thing"',
      ]) {
        await store.sql(sql);
      }

      const tables = await store.orm.schema.findTables(['Old Thing', 'pair', 'codes', 'absent', "it's"]);
      const { columns, indexes, references } = tables.get('Old Thing')!;
      const having = (flag: string) => columns.filter((column) => column[flag]).map(({ name }) => name);

      expect([...tables.keys()]).toEqual(['Old Thing', 'pair', 'codes']);
      expect(columns.map(({ name }) => name)).toEqual(['id', 'code', 'cost', 'owner_id', 'twice']);
      expect(columns[1]).toMatchObject({ type: dialect === 'postgres' ? 'character varying' : 'varchar', length: 40 });
      expect(columns[2].type).toBe(dialect === 'mariadb' ? 'decimal' : 'numeric');
      if (dialect !== 'sqlite') expect(columns[2]).toMatchObject({ precision: 8, scale: 3 });

      expect([having('primary'), having('identity'), references]).toEqual([['id'], ['id'], ['owner_id']]);
      expect(columns.slice(1).map(({ nullable, fillsItself }) => [nullable, fillsItself])).toEqual([
        [false, false],
        [true, true],
        [true, false],
        [true, true],
      ]);
      expect(indexes.map(({ columns, unique }) => [columns.join(), unique]).sort()).toEqual([
        ['cost,code', false],
        ['owner_id,code', true],
      ]);
      expect(tables.get('pair')!.columns).toMatchObject(Array(2).fill({ primary: true, identity: false }));
      expect(tables.get('pair')!.indexes).toEqual([]);
    });
  });

  it('is not misled by a table that only mentions AUTOINCREMENT', async () => {
    await withStore(await databases.create(), [], {}, async (store) => {
      await store.sql('CREATE TABLE "counter" ("id" bigint PRIMARY KEY, "autoincrement_step" integer)');
      const tables = await store.orm.schema.findTables(['counter']);
      expect(tables.get('counter')!.columns[0]).toMatchObject({ primary: true, identity: false });
    });
  });

  it('marks a partial index, leaves out one on an expression, and minds case as the database does', async () => {
    await withStore(await databases.create(), [], {}, async (store) => {
      const dialect = store.orm.dialect.name;
      await store.sql('CREATE TABLE "Note" ("a" integer, "b" varchar(9))');
      if (dialect !== 'mariadb') {
        await store.sql('CREATE UNIQUE INDEX "some" ON "Note" ("a") WHERE "a" > 0');
        await store.sql('CREATE UNIQUE INDEX "folded" ON "Note" ("a", lower("b"))');
      }

      const tables = await store.orm.schema.findTables(['Note', 'NOTE']);
      expect([...tables.keys()]).toEqual(dialect === 'sqlite' ? ['Note', 'NOTE'] : ['Note']);
      expect(tables.get('Note')!.indexes).toEqual(
        dialect === 'mariadb' ? [] : [{ name: 'some', columns: ['a'], unique: true, partial: true }],
      );
    });
  });
});
