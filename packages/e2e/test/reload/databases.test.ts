import fs from 'node:fs';
import { describeEachDatabase } from '@sangreal/test-support';
import { controller, runningApp } from './support';

const ALBUM = 'app/domain/Album.ts';

const FILES = {
  [ALBUM]: `import { Domain, Property } from 'sangreal';
    export class Album extends Domain { @Property() title!: string; }`,
  'app/controllers/AlbumController.ts': controller(
    'Album',
    `async index() { this.render({ json: await Album.list({ sort: 'id' }) }); }
    async add() {
      await Album.withTransaction(async () => {
        await Album.create({ title: 'Blue' }).save({ failOnError: true });
        await new Promise((resolve) => setTimeout(resolve, 5));
      });
      this.render(String(await Album.count()));
    }`,
    `import { Album } from '../domain/Album';`,
  ),
};

describeEachDatabase('reloading a domain class', (databases) => {
  it('fails no request and loses no row while others write', async () => {
    const { app, server, get, text } = await runningApp(FILES, { DATABASE_URL: await databases.create() });
    const statuses: number[] = [];
    let editing = true;

    const writers = [1, 2, 3].map(async () => {
      while (editing) statuses.push((await get('/album/add')).status);
    });
    for (const name of ['year', 'tracks', 'rating', 'copies']) {
      statuses.push((await get('/album/add')).status);
      app.edit(ALBUM, 'title!: string;', `title!: string; @Property() ${name}?: number;`);
    }
    editing = false;
    await Promise.all(writers);

    const albums = JSON.parse(await text('/album'));
    expect(new Set(statuses)).toEqual(new Set([200]));
    expect(albums).toHaveLength(statuses.length);
    expect(albums[0]).toMatchObject({ title: 'Blue', year: null, tracks: null, rating: null, copies: null });
    expect((await server.stop()).status).toBe(0);
  });
});

describe('a database that does not open', () => {
  it('is tried again at the next request', async () => {
    const files = { ...FILES, blocked: 'A file, where a folder is needed.' };
    const { app, server, get } = await runningApp(files, { DATABASE_URL: 'sqlite:blocked/shop.db' });
    expect(await get('/album')).toMatchObject({ status: 500, text: expect.stringContaining('E_DATABASE_UNAVAILABLE') });

    fs.rmSync(app.path('blocked'));
    expect(await get('/album')).toMatchObject({ status: 200, text: '[]' });
    await server.stop();
  });
});

describe('a migration that is made while the server runs', () => {
  it('is shown as pending, until a command has dealt with it', async () => {
    const { app, server, get } = await runningApp(FILES);

    await app.run('dbm-generate-gorm-changelog');
    expect(await get('/album')).toMatchObject({ status: 500, text: expect.stringContaining('dbm-changelog-sync') });

    await app.run('dbm-changelog-sync');
    expect((await get('/album')).status).toBe(200);
    await server.stop();
  });
});
