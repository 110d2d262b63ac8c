import { describeEachDatabase } from '@sangreal/test-support';
import {
  createApplication,
  Domain,
  HasMany,
  Property,
  Reference,
  withTransaction,
  type Many,
  type One,
} from 'sangreal';
import { SearchablePlugin } from 'sangreal/searchable';
import { save } from './support';

class Shelf extends Domain {
  @Property() name!: string;
  @HasMany(() => Item) items!: Many<Item>;
}

class Item extends Domain<string> {
  static mapping = { id: { generator: 'uuid' }, tablePerHierarchy: false };
  static searchable: any = { only: ['name', 'shelf.name'] };
  @Property() name!: string;
  @Reference(() => Shelf, { nullable: true }) shelf!: One<Shelf | null>;
}

class Book extends Item {
  static searchable = { except: ['name'] };
  @Property() author!: string;
}

describeEachDatabase('other mappings', (databases) => {
  let application;

  beforeAll(async () => {
    application = await createApplication({
      environment: 'test',
      variables: {},
      plugins: [SearchablePlugin],
      artefacts: { domain: [Shelf, Item, Book] },
      config: { dataSource: { url: await databases.create(), dbCreate: 'update', flushMode: 'auto' } },
    }).start();
  });
  afterAll(() => application.stop());

  it('indexes a subclass with a table and a declaration of its own, and what a flush writes', async () => {
    const { id } = await save(Book, { name: 'Dune', author: 'Herbert' });
    expect([await Item.countHits('dune'), await Item.searchTop('herb')]).toEqual([0, expect.any(Book)]);

    await withTransaction(async () => void ((await Book.get(id)).author = 'Frank'));
    expect([await Item.countHits('herb'), await Item.countHits('frank'), await Item.reindex()]).toEqual([0, 1, 1]);
  });

  it('follows an object from one collection to another, and out of it', async () => {
    const [top, low] = [await save(Shelf, { name: 'Top' }), await save(Shelf, { name: 'Low' })];
    const lamp = await save(Item, { name: 'Lamp' });
    const hits = async () => [await Item.countHits('top'), await Item.countHits('low')];

    await top.addToItems(lamp).save({ failOnError: true });
    expect(await hits()).toEqual([1, 0]);
    await low.addToItems(lamp).save({ failOnError: true });
    expect(await hits()).toEqual([0, 1]);
    await low.removeFromItems(lamp).save({ failOnError: true });
    expect(await hits()).toEqual([0, 0]);

    await top.addToItems(lamp).save({ failOnError: true });
    await application.unitOfWork(async () => {
      const shelf = await Shelf.get(top.id);
      shelf.items.set([]);
      await shelf.save({ failOnError: true });
    });
    expect(await hits()).toEqual([0, 0]);
  });
});
