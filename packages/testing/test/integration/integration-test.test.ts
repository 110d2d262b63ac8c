import { describeEachDatabase } from '@sangreal/test-support';
import { Inject } from 'sangreal';
import { defineBeans, integrationTest, loadFixture, mockConfig } from 'sangreal/testing';
import { Album, albums, Artist, root, StoreService } from '../support/shop';

const names = async () => (await Artist.list({ sort: 'name' })).map(({ name }) => name);

describeEachDatabase('integrationTest', (databases) => {
  const config = { dataSource: { url: '' } };
  beforeAll(async () => void (config.dataSource.url = await databases.create()));

  const { bean, resetData, withoutRollback } = integrationTest({ root, config, fixtures: ['artists'] });

  it.each([1, 2])('starts test %i with the rows of BootStrap and the fixtures alone', async () => {
    expect([await names(), await Album.count()]).toEqual([['House Band', 'Wren'], 0]);

    const { blue } = await loadFixture(albums);
    expect(await bean(StoreService).buy(blue.id, 2)).toBe(20);
    await expect(bean(StoreService).buy(blue.id, 4)).rejects.toThrow('Sold out');
    expect((await Album.get(blue.id)).sold).toBe(2);
  });

  it('resets the data within a test', async () => {
    await Artist.create({ name: 'Moss' }).save();
    await resetData();
    expect(await names()).toEqual(['House Band', 'Wren']);
  });

  it('commits a test that opts out', async () => {
    await withoutRollback();
    await Artist.create({ name: 'Kept' }).save();
    await resetData();

    expect(await names()).toEqual(['House Band', 'Kept', 'Wren']);
  });
});

describe('integrationTest without rollback', () => {
  const test = integrationTest({ root, rollback: false });
  let count = 1;

  it.each(['A', 'B'])('keeps the row %s, and no changed setting', async (name) => {
    expect(test.application.config.shop).toEqual({ price: 10, currency: 'EUR' });
    mockConfig({ shop: { price: 1, open: true } });

    await Artist.create({ name }).save();
    expect(await Artist.count()).toBe(++count);
  });

  it('injects beans into any object', () => {
    class Helper {
      @Inject() storeService;
    }
    expect(test.inject(new Helper()).storeService).toBe(test.bean('storeService'));
  });

  it('refuses a change of beans that would outlast the test', () => {
    expect(() => defineBeans({})).toThrow('defineBeans is for unit tests. Give integrationTest the option "beans"');
  });
});
