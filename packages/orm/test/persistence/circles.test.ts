import { Domain, HasMany, Reference, type Many, type One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Property } from '@sangreal/validation';
import fc from 'fast-check';
import { GraphWriter } from '../../src/persistence/write/graph-writer';
import { storeForSuite, strictly } from '../support/store';

class Ball extends Domain {
  @HasMany(() => Dancer) dancers!: Many<Dancer>;
}

class Dancer extends Domain {
  @Property() place!: number;
  @Reference(() => Dancer, { cascade: 'save-update' }) partner!: One<Dancer | null>;
  @Reference(() => Badge, { cascade: 'save-update' }) badge!: One<Badge | null>;
}

class Badge extends Domain {
  @Reference(() => Dancer, { cascade: 'save-update' }) next!: One<Dancer | null>;
  @Reference(() => Dancer, { cascade: 'save-update' }) giver!: One<Dancer>;
}

class Knot extends Domain {
  @Reference(() => Knot, { cascade: 'save-update' }) other!: One<Knot>;
  @Reference(() => Ball, { cascade: 'save-update' }) ball!: One<Ball | null>;
}

function couples(count: number) {
  const dancers = Array.from({ length: count * 2 }, (_, place) => Dancer.create({ place }));
  dancers.forEach((dancer, place) => dancer.partner.set(dancers[place ^ 1]));
  return dancers;
}

afterEach(() => jest.restoreAllMocks());

describeEachDatabase('a save of many circles of new objects', (databases) => {
  const store = storeForSuite(databases, [Ball, Dancer, Badge, Knot]);

  it('looks at each object a few times', async () => {
    const dancers = couples(100);
    const looks = jest.spyOn(GraphWriter.prototype as any, 'blockers');
    const statements = await store().statements(() => Ball.create({ dancers }).save(strictly));

    expect(looks.mock.calls.length).toBeLessThan(15 * dancers.length);
    expect(statements.filter((sql) => sql.startsWith('UPDATE'))).toHaveLength(100);
  });

  it('stores every reference, optional or required', async () => {
    const place = fc.nat(19);
    const links = fc.array(fc.tuple(place, place, place), { minLength: 20, maxLength: 20 });

    const stores = async (chosen: number[][]) => {
      const dancers = chosen.map((_, place) => Dancer.create({ place }));
      chosen.forEach(([partner, next, giver], place) => {
        dancers[place].partner.set(dancers[partner]);
        dancers[place].badge.set(Badge.create({ next: dancers[next], giver: dancers[giver] }));
      });
      await Ball.create({ dancers: [...couples(6), ...dancers] }).save(strictly);

      await store().unit(async () => {
        const found = [];
        for (const dancer of await Dancer.getAll(dancers.map(({ id }) => id))) {
          const badge = (await dancer!.badge)!;
          found.push([dancer!.partner.id, badge.next.id, badge.giver.id]);
        }
        expect(found).toEqual(chosen.map((places) => places.map((place) => dancers[place].id)));
      });
    };
    await fc.assert(fc.asyncProperty(links, stores), { seed: 11, numRuns: databases.kind === 'sqlite' ? 30 : 3 });
  });

  it('stores nothing if one circle has only required references', async () => {
    const before = await Dancer.count();
    const knot = Knot.create({ ball: Ball.create({ dancers: couples(20) }) });
    knot.other.set(Knot.create({ other: knot }));

    await expect(knot.save()).rejects.toMatchObject({ code: 'E_CIRCULAR_REFERENCE' });
    expect(await Dancer.count()).toBe(before);
  });
});
