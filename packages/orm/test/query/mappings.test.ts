import { BelongsTo, Domain, Embedded, HasMany, HasOne, ManyToMany, Reference } from '@sangreal/orm';
import type { Many, ManyMap, One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Property } from '@sangreal/validation';
import { names, rolledBack, useApplication } from './store';

class Address {
  @Property() city!: string;
  @Property() zip?: string;
  @Property({ secret: true }) doorCode?: string;
}

class User extends Domain {
  @Property() name!: string;
  @Property() order!: number;
  @Property({ type: 'json' }) settings?: object;
  @Property({ formula: 'id * 10 + version' }) code!: number;
  @Embedded(() => Address, { nullable: true }) home!: Address | null;
  @Reference(() => User) boss!: One<User | null>;
  @HasOne(() => Badge, { nullable: true }) badge!: One<Badge | null>;
  @HasMany('string', { list: true }) nicknames!: Many<string>;
  @HasMany('int', { map: true }) scores!: ManyMap<number>;
  @ManyToMany(() => Dog) dogs!: Many<Dog>;
  @HasMany(() => Car) cars!: Many<Car>;

  static mapping = { sort: { name: 'desc' } };
}

class Badge extends Domain {
  @Property() name!: string;
  @BelongsTo(() => User) user!: One<User>;
}

class Animal extends Domain {
  @Property() name!: string;
}
class Dog extends Animal {
  @Property() tricks!: number;
  @ManyToMany(() => User, { mappedBy: 'dogs' }) keepers!: Many<User>;
}
class Puppy extends Dog {}

class Vehicle extends Domain {
  @Property() name!: string;
  static mapping = { tablePerHierarchy: false };
}
class Car extends Vehicle {
  @Property() seats!: number;
  @Reference(() => User) driver!: One<User | null>;
}
class Taxi extends Car {
  @Property() fare!: number;
}

class Seat extends Domain {
  @BelongsTo(() => User) user!: One<User>;
  @Property() row!: string;
  @Property() name!: string;
  static mapping = { id: { composite: ['user', 'row'] } };
}

async function fill() {
  const save = (type: any, values: object) => type.create(values).save({ failOnError: true });
  const address = (values: object) => Object.assign(new Address(), values);

  await save(Animal, { name: 'Moth' });
  const dogs = [await save(Dog, { name: 'Rex', tricks: 3 }), await save(Puppy, { name: 'Pip', tricks: 0 })];
  const ann = await save(User, {
    name: 'Ann',
    order: 1,
    home: address({ city: 'Oslo' }),
    nicknames: ['A', 'Annie'],
    scores: { go: 3, chess: 9 },
    dogs,
  });
  const bob = await save(User, {
    name: 'Bob',
    order: 2,
    home: address({ city: 'Bern', zip: '3000' }),
    boss: ann,
    settings: { dark: true },
  });
  await save(User, { name: 'Cy', order: 3, boss: bob, dogs: [dogs[0]], scores: { chess: 2 } });
  await save(Badge, { name: 'Gold', user: bob });

  await save(Vehicle, { name: 'Cart' });
  await save(Car, { name: 'Coupé', seats: 2, driver: ann });
  await save(Taxi, { name: 'Cab', seats: 5, fare: 7, driver: bob });
  for (const [user, row] of [
    [bob, 'a'],
    [ann, 'b'],
    [ann, 'a'],
  ])
    await save(Seat, { user, row, name: `${user.name} ${row}` });
}

describeEachDatabase('queries over mappings', (databases) => {
  const { refusal } = useApplication(databases, [User, Badge, Animal, Dog, Puppy, Vehicle, Car, Taxi, Seat], fill);

  it.each<[any, (x: any) => any, string[]]>([
    [User, (u) => u.order.gt(0), ['Cy', 'Bob', 'Ann']],
    [User, (u) => u.home.city.eq('Oslo').or(u.home.isNull()), ['Cy', 'Ann']],
    [User, (u) => u.home.eq({ city: 'Oslo' }), ['Ann']],
    [User, (u) => u.boss.home.zip.isNotNull(), ['Cy']],
    [User, (u) => u.code.gte(20).and(u.boss.code.lt(20)), ['Bob']],
    [User, (u) => u.boss.boss.name.eq('Ann'), ['Cy']],
    [User, (u) => u.badge.isNull(), ['Cy', 'Ann']],
    [User, (u) => u.badge.name.eq('Gold').and(u.settings.isNotNull()), ['Bob']],
    [User, (u) => u.nicknames.includes('Annie'), ['Ann']],
    [User, (u) => u.nicknames.some((name, index) => name.like('A%').and(index.eq(1))), ['Ann']],
    [User, (u) => u.scores.some((score, game) => game.eq('chess').and(score.lt(5))), ['Cy']],
    [User, (u) => u.scores.size().eq(2), ['Ann']],
    [User, (u) => u.dogs.some((d) => d.tricks.eq(0)), ['Ann']],
    [User, (u) => u.cars.some((c) => c.name.eq('Cab').and(c.seats.eq(5))), ['Bob']],
    [Dog, (d) => d.keepers.some((k) => k.name.eq('Cy')), ['Rex']],
    [Animal, (a) => a.name.ne('Rex'), ['Moth', 'Pip']],
    [Dog, (d) => d.name.like('%'), ['Rex', 'Pip']],
    [Vehicle, (v) => v.name.like('Ca%'), ['Cart', 'Cab']],
    [Car, (c) => c.name.like('Ca%').or(c.driver.name.eq('Ann')), ['Coupé', 'Cab']],
    [Taxi, (t) => t.seats.lt(t.fare), ['Cab']],
    [Seat, (s) => s.user.name.eq('Ann'), ['Ann a', 'Ann b']],
    [
      Seat,
      (s) =>
        s.inList([
          { user: 1, row: 'b' },
          { user: 2, row: 'a' },
          { user: 2, row: 'b' },
        ]),
      ['Ann b', 'Bob a'],
    ],
    [Seat, (s) => s.ne({ user: 1, row: 'a' }), ['Ann b', 'Bob a']],
  ])('finds in %p %s', async (type, where, expected) => {
    expect(await names(type.where(where).list())).toEqual(expected);
    expect(await type.where(where).count()).toBe(expected.length);
  });

  it('gives each row its own class, and no row of another', async () => {
    const classes = async (type) => (await type.list()).map((object) => object.constructor);
    expect([await classes(Animal), await classes(Vehicle)]).toEqual([
      [Animal, Dog, Puppy],
      [Vehicle, Car, Taxi],
    ]);
    expect([await Dog.get(1), await Taxi.get(2), await Puppy.count(), await Car.count()]).toEqual([null, null, 1, 2]);
    expect(await names(Vehicle.where(Car.where({ seats: 5 })).list())).toEqual(['Cab']);
    expect((await Taxi.withTransaction(() => Car.lock(3))).fare).toBe(7);
  });

  it('sorts by embedded properties, formulas and a has-one, but not by JSON', async () => {
    expect(await names(User.list({ sort: 'home.city' }))).toEqual(['Cy', 'Bob', 'Ann']);
    expect(await names(User.list({ sort: 'boss.code', order: 'desc' }))).toEqual(['Cy', 'Bob', 'Ann']);
    expect(await names(User.list({ sort: 'badge.name' }))).toEqual(['Ann', 'Cy', 'Bob']);
    for (const sort of ['settings', 'home']) expect((await refusal(() => User.list({ sort }))).fault).toBe('input');
  });

  it('keeps a secret that is part of an embedded object', async () => {
    for (const values of [{ 'home.doorCode': '1' }, { home: { city: 'Oslo', doorCode: '1' } }]) {
      expect((await refusal(() => User.findWhere(values))).code).toBe('E_SECRET_PROPERTY');
    }
  });

  it('joins and groups over every kind of collection', async () => {
    const rows = (text) => User.executeQuery(text);
    expect(await rows('select key(s), sum(s) from User u join u.scores s group by key(s)')).toEqual([
      ['chess', 11],
      ['go', 3],
    ]);
    expect(await rows('select n from User u join u.nicknames n')).toEqual(['A', 'Annie']);
    expect(
      await rows("select u.code, count(c) from User u left join u.cars c with c.name = 'Cab' group by u.code"),
    ).toEqual([
      [10, 0],
      [20, 1],
      [30, 0],
    ]);
    expect(await names(rows('from User u join u.dogs d left join u.cars c where d.tricks >= 0'))).toEqual([
      'Cy',
      'Ann',
    ]);
    expect((await rows('select c from User u join u.cars c group by c')).map((car) => car.constructor)).toEqual([
      Car,
      Taxi,
    ]);
  });

  it('gets, pages and streams by a composite id', async () => {
    expect((await Seat.get({ user: 1, row: 'b' })).name).toBe('Ann b');
    expect([await Seat.get(1), await Seat.exists({ user: 2, row: 'b' })]).toEqual([null, false]);
    expect(await Seat.where().sort('row').max(2).count()).toBe(2);

    const many = Array.from({ length: 600 }, (_, index) => ({ user: 600 - index, row: 'a' }));
    expect(await names(Seat.getAll(many).then((seats) => seats.filter(Boolean)))).toEqual(['Bob a', 'Ann a']);

    const streamed = [];
    for await (const seat of Seat.where().stream({ batchSize: 1 })) streamed.push(seat.name);
    for await (const seat of Seat.where().sort('row', 'desc')) streamed.push(seat.name);
    expect(streamed).toEqual(['Ann a', 'Ann b', 'Bob a', 'Ann b', 'Bob a', 'Ann a']);
  });

  it(
    'updates across tables and classes',
    rolledBack(async () => {
      expect(await Car.where({ seats: 5 }).updateAll((c) => ({ seats: c.seats.plus(1), name: 'Van' }))).toBe(1);
      expect(await Taxi.get(3)).toMatchObject({ name: 'Van', seats: 6, version: 1 });
      expect(await Car.where().updateAll({ name: 'Any' })).toBe(2);
      expect(await Dog.where().updateAll({ name: 'Dog' })).toBe(2);
      expect([await names(Vehicle.list()), await names(Animal.list())]).toEqual([
        ['Cart', 'Any', 'Any'],
        ['Moth', 'Dog', 'Dog'],
      ]);

      expect(await User.where({ code: 30 }).updateAll({ home: { city: 'Riga' }, settings: { a: [1] } })).toBe(1);
      expect(await User.get(3)).toMatchObject({ home: { city: 'Riga' }, settings: { a: [1] } });
    }),
  );

  it(
    'deletes across tables, join tables and rows that refer to each other',
    rolledBack(async () => {
      expect(await Car.where().deleteAll()).toBe(2);
      expect(await Puppy.where().deleteAll()).toBe(1);
      expect(await Seat.where((s) => s.user.name.eq('Bob')).deleteAll()).toBe(1);
      expect(await User.where().deleteAll()).toBe(3);
      expect([await names(Vehicle.list()), await names(Animal.list())]).toEqual([['Cart'], ['Moth', 'Rex']]);
      expect([await Badge.count(), await Seat.count()]).toEqual([0, 0]);
    }),
  );
});
