import { BelongsTo, Domain, HasMany, type Many, type One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Decimal, Property } from '@sangreal/validation';
import { storeForSuite, strictly } from '../support/store';

class Shelf extends Domain {
  static mapping = { table: 'SHELF', id: { column: 'ID' }, version: false, managed: false };
  @HasMany(() => Item) items!: Many<Item>;
}

class Item extends Domain {
  static mapping = { table: 'ITEM', id: { column: 'ID' }, version: 'REV', managed: false };
  @Property({ column: 'NAME' }) name!: string;
  @Property({ column: 'COST' }) cost!: Decimal;
  @Property({ column: 'SOLD' }) sold!: boolean;
  @Property({ column: 'SEEN' }) seen!: Date;
  @BelongsTo(() => Shelf, { column: 'SHELF' }) shelf!: One<Shelf>;
}

const TYPES = {
  sqlite: { flag: 'boolean', instant: 'datetime' },
  postgres: { flag: 'boolean', instant: 'timestamp' },
  mariadb: { flag: 'bit(1)', instant: 'datetime' },
};

describeEachDatabase('legacy tables under queries', (databases) => {
  const store = storeForSuite(databases, [Shelf, Item]);
  const names = async (items: PromiseLike<Item[]>) => (await items).map(({ name }) => name);

  beforeAll(async () => {
    const { flag, instant } = TYPES[databases.kind];
    for (const statement of [
      'CREATE TABLE "SHELF" ("ID" integer PRIMARY KEY)',
      `CREATE TABLE "ITEM" ("ID" integer PRIMARY KEY, "REV" integer, "NAME" varchar(20), "COST" numeric(10, 2),
        "SOLD" ${flag}, "SEEN" ${instant}, "SHELF" integer)`,
      'INSERT INTO "SHELF" VALUES (1)',
      `INSERT INTO "ITEM" VALUES (1, NULL, 'Bob', 9.50, true, '2024-03-10 08:30:00.000', 1),
        (2, 0, 'bob', 10, false, '2024-03-11 08:30:00.000', 1)`,
    ]) {
      await store().sql(statement);
    }
  });

  it('compare, sort and total by the types of their properties', async () => {
    expect(await names(Item.findAllWhere({ name: 'bob' }))).toEqual(['bob']);
    expect(await names(Item.where((i) => i.name.inList(['bob', 'x'])).list())).toEqual(['bob']);
    expect(await names(Item.findAllWhere({ cost: '9.5', sold: true, seen: '2024-03-10T08:30:00Z' }))).toEqual(['Bob']);
    expect(await names(Item.where((i) => i.cost.gt('9.6').and(i.seen.day().eq(11))).list())).toEqual(['bob']);
    expect(await names(Item.list({ sort: 'cost', order: 'desc' }))).toEqual(['bob', 'Bob']);
    expect(String(await Item.where().sum('cost'))).toBe('19.5');
    expect([await Item.get(2 ** 40), await names((await Shelf.get(1))!.items)]).toEqual([null, ['Bob', 'bob']]);
  });

  it('save a row that has no version yet, and cascade a delete', async () => {
    await Object.assign((await Item.get(1))!, { sold: false }).save(strictly);
    expect(await Item.get(1)).toMatchObject({ version: 1, sold: false });

    await (await Shelf.get(1))!.delete();
    expect(await Item.count()).toBe(0);
  });
});
