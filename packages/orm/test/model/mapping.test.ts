import {
  BelongsTo,
  describeDomain,
  Domain,
  Embedded,
  HasMany,
  Reference,
  type Many,
  type Mapping,
  type One,
} from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Decimal, Property } from '@sangreal/validation';
import { Album, Artist, MUSIC, Song } from '../support/music';
import { codesOf, Store, storeForSuite, strictly } from '../support/store';

class Token extends Domain<string> {
  static mapping = { id: { generator: 'uuid' }, version: false, autoTimestamp: false };
  @Property() dateCreated: Date = new Date(5);
}

class Country extends Domain<string> {
  static mapping = { table: 'countries', id: { generator: 'assigned', column: 'code' }, sort: 'name', order: 'desc' };
  @Property({ maxSize: 2, bindable: true }) id!: string;
  @Property({ column: 'Full Name', index: true }) name!: string;
}

class Order extends Domain<bigint> {
  static mapping = { id: { type: 'bigint' }, version: 'revision' };
  @Reference(() => Country) country!: One<Country | null>;
  @Reference(() => Token) token!: One<Token | null>;
  @HasMany(() => Line, { cascade: 'all-delete-orphan' }) lines!: Many<Line>;
}

class Line extends Domain<{ order: bigint; position: number }> {
  static mapping = { id: { composite: ['order', 'position'] } };
  @BelongsTo(() => Order) order!: One<Order>;
  @Property() position!: number;
  @Property() quantity: number = 2;
  @Property({ formula: 'quantity * 10' }) total!: number;
}

class Point {
  @Property() north!: Decimal;
}

class Address {
  @Property() street!: string;
  @Property({ column: 'zip' }) postalCode?: string;
  @Embedded(() => Point) point?: Point;
}

class Customer extends Domain {
  @Embedded(() => Address) home!: Address;
  @Embedded(() => Address, { prefix: 'w_' }) work?: Address;
}

abstract class Stamped extends Domain {
  @Property() dateCreated!: Date;
}

abstract class Payment extends Stamped {
  static mapping: Mapping = { discriminator: { column: 'kind' }, sort: 'amount' };
  @Property({ unique: true }) amount!: number;
}

class Card extends Payment {
  static mapping: Mapping = { discriminator: 'card' };
  @Property() reference!: string;
}

class GiftCard extends Card {
  @Property() message: string = 'Enjoy';
}

class Cheque extends Payment {
  @Property() reference!: string;
}

class Vehicle extends Stamped {
  static mapping: Mapping = { tablePerHierarchy: false };
  @Property() name!: string;
}

class Car extends Vehicle {
  @Property() doors: number = 4;
  @Reference(() => Payment) payment!: One<Payment | null>;
}

class Taxi extends Car {
  @Property({ unique: true }) licence!: string;
}

const classesOf = (objects: (object | null)[]) => objects.map((object) => object?.constructor.name);

describeEachDatabase('mapping', (databases) => {
  const store = storeForSuite(databases, [Order, Customer, GiftCard, Cheque, Taxi]);

  it('generates a uuid, and can do without a version and timestamps', async () => {
    const token = await Token.create().save(strictly);
    token.dateCreated = new Date(7);
    await token.save(strictly);

    expect(await Token.get(token.id.toUpperCase())).toEqual({
      id: expect.stringMatching(/^[\da-f-]{36}$/),
      dateCreated: new Date(7),
    });
    expect(await Token.get('not a uuid')).toBeNull();
  });

  it('takes an assigned id, and never overwrites the row that has it', async () => {
    await Country.create({ id: 'DE', name: 'Germany' }).save(strictly);
    await Country.bind({ id: 'NO', name: 'Norway' }).save(strictly);
    const twin = Country.create({ id: 'NO', name: 'Nowhere' });

    expect(await twin.save()).toBeNull();
    expect(codesOf(twin)).toEqual(['id:unique']);
    expect((await Country.list()).map(({ name }) => name)).toEqual(['Norway', 'Germany']);
    expect(await store().sql(`SELECT "Full Name" FROM "countries" WHERE "code" = 'NO'`)).toEqual([['Norway']]);
  });

  it('refers to ids of every type', async () => {
    const country = await Country.create({ id: 'SE', name: 'Sweden' }).save(strictly);
    const token = await Token.create().save(strictly);
    const order = (await Order.get((await Order.create({ country: 'SE', token }).save(strictly)).id))!;

    expect([typeof order.id, await order.country, await order.token]).toEqual(['bigint', country, token]);
    expect(await store().sql(`SELECT "revision" FROM "order" WHERE "id" = ${order.id}`)).toEqual([['0']]);
  });

  it('saves, finds, updates and deletes by a composite id, and reads a formula', async () => {
    const order = await Order.create({ lines: [{ position: 1 }, { position: 2 }, { position: 3 }] }).save(strictly);
    const line = (await Line.get({ order, position: '2' } as any))!;
    expect(line).toMatchObject({ id: { order: order.id, position: 2 }, total: 20 });

    await line.bind({ quantity: 5, total: 1 }).save(strictly);
    expect((await line.refresh()).total).toBe(50);

    const twin = Line.create({ order, position: 2 });
    expect([await twin.save(), codesOf(twin)]).toEqual([null, ['position:unique']]);

    await line.delete();
    order.lines.remove((await order.lines)[0]);
    await order.save(strictly);
    expect((await Line.findAllWhere({ order })).map(({ position }) => position)).toEqual([3]);

    await order.delete();
    expect(await Line.count()).toBe(0);
  });

  it('embeds objects at any depth, and validates them against their columns', async () => {
    const { id } = await Customer.bind({
      'home.street': 'Pine',
      'home.postalCode': '0150',
      'home.point.north': '59.915',
    }).save(strictly);
    const customer = (await Customer.get(id))!;

    expect(customer.home).toBeInstanceOf(Address);
    expect(JSON.parse(JSON.stringify(customer))).toMatchObject({ home: { point: { north: '59.92' } }, work: null });
    expect(await store().sql('SELECT "home_zip", "w_street", "w_point_north" FROM "customer"')).toEqual([
      ['0150', null, null],
    ]);

    customer.work = { street: 'x'.repeat(256) };
    expect([await customer.save(), codesOf(customer)]).toEqual([null, ['work.street:maxSize.exceeded']]);
  });

  it('keeps a hierarchy in one table, under an abstract parent', async () => {
    const cheque = await Cheque.create({ amount: 1, reference: 'q' }).save(strictly);
    await Card.create({ amount: 2, reference: 'c' }).save(strictly);
    await GiftCard.create({ amount: 3, reference: 'g' }).save(strictly);

    expect(classesOf(await Payment.list())).toEqual(['Cheque', 'Card', 'GiftCard']);
    expect(await Card.list()).toMatchObject([{ reference: 'c' }, { reference: 'g', message: 'Enjoy' }]);
    expect(await Card.get(cheque.id)).toBeNull();
    expect(await store().sql('SELECT "kind" FROM "payment" ORDER BY "amount"')).toEqual([
      ['Cheque'],
      ['card'],
      ['GiftCard'],
    ]);

    const twin = Card.create({ amount: 1, reference: 'twin' });
    expect([await twin.validate(), codesOf(twin)]).toEqual([false, ['amount:unique']]);
    await expect(Stamped.list()).rejects.toThrow('only lends its properties');
  });

  it('keeps a table for each subclass', async () => {
    const payment = await Cheque.create({ amount: 99, reference: 'car' }).save(strictly);
    await Vehicle.create({ name: 'cart' }).save(strictly);
    await Car.create({ name: 'car', payment }).save(strictly);
    const { id } = await Taxi.create({ name: 'taxi', licence: 'T1' }).save(strictly);

    const vehicles = await Vehicle.list({ sort: 'name' });
    expect(classesOf([...vehicles, await (vehicles[0] as Car).payment])).toEqual(['Car', 'Vehicle', 'Taxi', 'Cheque']);

    const [taxi, stale] = [vehicles[2] as Taxi, (await Taxi.get(id))!];
    await taxi.bind({ licence: 'T2', doors: 5 }).save(strictly);
    await expect(stale.bind({ licence: 'T3' }).save()).rejects.toMatchObject({ code: 'E_OPTIMISTIC_LOCKING' });
    expect(await Car.get(id)).toMatchObject({ name: 'taxi', doors: 5, licence: 'T2', version: 1 });

    expect(await Taxi.create({ name: 'twin', licence: 'T2' }).save({ validate: false })).toBeNull();
    await taxi.delete();
    expect([await Vehicle.count(), await store().sql('SELECT COUNT(*) FROM "car"')]).toEqual([2, [['1']]]);
  });

  it('names the class that a row has and the application lacks', async () => {
    const { id } = await Cheque.create({ amount: 77, reference: 'old' }).save(strictly);
    await store().sql(`UPDATE "payment" SET "kind" = 'Voucher' WHERE "id" = ${id}`);
    await expect(Payment.get(id)).rejects.toThrow('of a class "Voucher"');
  });
});

describe('describeDomain', () => {
  it('describes a class before any database is open', async () => {
    const { application } = new Store('postgres://localhost/unused', MUSIC);
    await application.prepare();
    const { properties, ...album } = describeDomain(Album, application);

    expect(album).toMatchObject({
      logicalName: 'album',
      table: 'album',
      versioned: true,
      id: { generator: 'identity', type: 'int' },
    });
    expect(properties.map(({ name }) => name).join()).toBe(
      'title,year,price,featured,dateCreated,lastUpdated,artist,label,songs,tags',
    );
    expect(properties.slice(5)).toMatchObject([
      { kind: 'value', generated: true, bindable: false, column: 'last_updated' },
      { kind: 'toOne', target: Artist, belongsTo: true, backReference: 'albums', nullable: false },
      { kind: 'toOne', belongsTo: false, nullable: true },
      { kind: 'toMany', target: Song, owned: true, backReference: 'album', joinTable: undefined },
      { kind: 'toMany', owned: false, shape: 'set', joinTable: 'album_tags' },
    ]);
  });

  it('applies the global defaults, which a class can override', async () => {
    const { application } = new Store('sqlite::memory:', [Artist, Order], {
      dataSource: { mapping: { version: false, id: { generator: 'uuid' } } },
    });
    await application.prepare();

    expect(describeDomain(Artist, application)).toMatchObject({ versioned: false, id: { type: 'uuid' } });
    expect(describeDomain(Order, application)).toMatchObject({ versioned: true, id: { type: 'bigint' } });
  });
});
