import { beginSandbox } from '@sangreal/orm';
import { describeEachDatabase, temporaryFolder } from '@sangreal/test-support';
import { sql, withTransaction } from 'sangreal';
import { Album, Artist, boot, Bootleg, LiveAlbum, save, titles } from './support';

const ORIGINAL = Album.searchable;

describeEachDatabase('the index', (databases) => {
  let url: string;
  let application;
  let logs: string[];

  async function restart(options?) {
    await application?.stop();
    ({ application, logs } = await boot(url, options));
  }
  async function seed(name: string, ...names: string[]) {
    const artist = await save(Artist, { name });
    for (const title of names) await save(Album, { title, artist });
    return artist;
  }

  beforeAll(async () => void (url = await databases.create()));
  afterEach(() => void (Album.searchable = ORIGINAL));
  afterAll(() => application.stop());

  it('has the rows from before the plugin, and is built only once', async () => {
    await restart({ plugins: [] });
    const artist = await seed('Wren', 'Early');
    await save(LiveAlbum, { title: 'Early Live', artist });
    await save(Bootleg, { title: 'Early Tape', artist });

    await restart();
    expect(await titles('early')).toEqual(['Early', 'Early Live']);
    await restart();
    expect(logs).toEqual([]);
  });

  it('follows saves, deletes and cascades', async () => {
    const artist = await seed('Moss', 'First', 'Second');
    const album = await Album.searchTop('first');
    album.title = 'Third';
    await album.save({ failOnError: true });
    expect([await titles('first'), await titles('third')]).toEqual([[], ['Third']]);

    artist.name = 'Fern';
    await artist.save({ failOnError: true });
    expect([await titles('moss'), await titles('fern')]).toEqual([[], ['Third', 'Second']]);

    await album.delete();
    expect(await Album.countHits('fern')).toBe(1);
    await artist.delete();
    expect(await Album.countHits('fern')).toBe(0);
  });

  it('follows bulk writes', async () => {
    await seed('Ash', 'Bulk');
    await Album.where({ title: 'Bulk' }).updateAll({ title: 'Mass' });
    await Artist.executeUpdate("update Artist a set a.name = 'Elm' where a.name = 'Ash'");
    expect([await titles('bulk'), await titles('elm mass')]).toEqual([[], ['Mass']]);

    await Artist.where({ name: 'Elm' }).deleteAll();
    expect(await Album.countHits('mass')).toBe(0);
  });

  it('shows a transaction its own writes, and forgets them at a rollback', async () => {
    await withTransaction(async (status) => {
      await seed('Yew', 'Draft');
      await Album.where({ title: 'Early' }).updateAll({ title: 'Late' });
      expect([await titles('dra'), await titles('early')]).toEqual([['Draft'], ['Early Live']]);
      status.setRollbackOnly();
    });
    expect([await titles('dra'), await titles('early')]).toEqual([[], ['Early', 'Early Live']]);

    await withTransaction(async () => {
      await seed('Oak', 'Kept');
      await withTransaction((status) => seed('Oak', 'Undone').then(() => status.setRollbackOnly()));
    });
    expect(await titles('oak')).toEqual(['Kept']);
  });

  it('works inside the transaction of an integration test', async () => {
    const rollBack = beginSandbox(application);
    await seed('Box', 'Sand');
    expect(await titles('sand')).toEqual(['Sand']);
    await rollBack();
  });

  it('keeps up with writers that run at once', async () => {
    await Promise.all(
      [1, 2, 3, 4, 5, 6].map((number) => application.unitOfWork(() => seed(`Crowd ${number}`, 'A', 'B'))),
    );
    expect(await Album.countHits('crowd')).toBe(12);
  });

  it('learns of raw SQL from reindex', async () => {
    await sql`update album set title = 'Raw' where title = 'Kept'`;
    await sql`delete from album where title in ('A', 'B')`;
    expect(await Album.reindex()).toBe(3);
    expect([await titles('raw'), await Album.countHits('crowd')]).toEqual([['Raw'], 0]);
  });

  it('is built again when the declaration changes, and emptied when that goes', async () => {
    Album.searchable = { only: ['title'] };
    await restart({ dbCreate: 'validate' });
    expect([await titles('wren'), await titles('raw')]).toEqual([[], ['Raw']]);

    Album.searchable = false;
    await restart();
    expect(await sql`select distinct class_name from sangreal_search`).toEqual([{ class_name: 'Artist' }]);
  });

  it('starts empty with dbCreate "create"', async () => {
    await restart({ dbCreate: 'create' });
    await seed('New', 'Fresh');
    expect([await Artist.countHits('wren'), await titles('fresh')]).toEqual([0, ['Fresh']]);
  });

  it('needs no migration of its own', async () => {
    await application.stop();
    const migration = `exports.default = require(${JSON.stringify(require.resolve('sangreal'))})
      .defineMigration({ up() {}, down() {} });`;
    const root = temporaryFolder({ 'package.json': '{}', 'app/migrations/20240101000000-first.js': migration });
    const dataSource = { url: await databases.create(), dbCreate: 'none', migrateOnStart: true };
    const options = { domain: [], config: { dataSource, log: { level: 'error' } } };

    await expect(boot(url, options)).rejects.toMatchObject({
      message: expect.stringContaining('sangreal_search is missing'),
    });
    await restart({ ...options, root });
    expect(await sql`select * from sangreal_search`).toEqual([]);
  });
});

describe('static searchable', () => {
  afterEach(() => void (Album.searchable = ORIGINAL));

  it.each([
    [{ only: ['titel'] }, 'Did you mean "title"?'],
    [{ olny: ['title'] }, 'has no option "olny"'],
    [{ except: ['titel'] }, '"titel", which is no property'],
    [{ only: ['artist.password'] }, 'which is secret'],
    [{ only: ['artist'] }, 'cannot index "artist"'],
    [{ only: ['artist.albums'] }, 'cannot index "artist.albums"'],
    [{ only: [] }, 'nothing to index'],
    [{ boost: { year: 2 } }, 'boosts "year", which is not indexed'],
    [['title'], 'must be true'],
  ])('stops the boot when it is %j', async (searchable, message) => {
    Album.searchable = searchable;
    await expect(boot('sqlite::memory:')).rejects.toThrow(message);
  });
});
