import { temporaryFolder } from '@sangreal/test-support';
import { BelongsTo, Controller, createApplication, Domain, HasMany, html, Property } from 'sangreal';
import type { Application, Many, One, WebServer } from 'sangreal';
import { Client } from './support/client';

class Album extends Domain {
  @Property() title!: string;
  @Property() format!: string;
  @Property() password!: string | null;
  @HasMany(() => Song, { list: true }) songs!: Many<Song>;
}

class Song extends Domain {
  @Property() title!: string;
  @BelongsTo(() => Album) album!: One<Album>;
}

class AlbumController extends Controller {
  show(album: Album) {
    this.respond(album);
  }
  async save(album: Album) {
    if (!(await album.save())) return this.respond(album.errors);
    this.flash.message = html`<b>${album.title}</b>`;
    this.redirect(album);
  }
  async songs(album: Album) {
    this.respond(await album.songs, { includes: ['title'] });
  }
  unsafe() {
    Album.create(this.params as never);
  }
  remember(album: Album) {
    this.session.album = album;
    this.chain({ action: 'recall', model: { album } });
  }
  recall() {
    this.render({ json: [this.chainModel!.album instanceof Album, this.session.album] });
  }
  link() {
    return this.g.link({ action: 'show', id: 1 }, '<1>');
  }
}

let application: Application;
let client: Client;

beforeAll(async () => {
  application = await createApplication({
    root: temporaryFolder({ 'app/views/album/show.ejs': '<%= flash.message %> <%= album.format %>' }),
    environment: 'test',
    variables: {},
    config: { log: { level: 'silent' } },
    artefacts: { domain: [Album, Song], controller: [AlbumController] },
  }).start();
  client = new Client((await application.beans.get<WebServer>('webServer').listen({ port: 0 })).port);
});
afterAll(() => application.stop());

async function createAlbum() {
  const form = 'title=R%26B&format=LP&password=hunter2&songs[0].title=A&songs[1].title=B';
  return (await client.post('/album/save', { form })).headers.location!.replace('/album/show/', '');
}

it('saves a bound domain object, and shows it with a flash that is escaped once', async () => {
  expect((await client.get(`/album/show/${await createAlbum()}`)).text).toBe('<b>R&amp;B</b> LP');
});

it('does not bind the extension to a property named format', async () => {
  const id = await createAlbum();
  await client.post(`/album/save/${id}.json`, { json: { title: 'Blue' } });

  const { text } = await client.get(`/album/show/${id}.xml`);
  expect(text).toMatch(new RegExp(`<album id="${id}">.*<title>Blue</title><format>LP</format>`));
  expect(text).not.toContain('hunter2');
});

it('edits the child at the index that was sent', async () => {
  const id = await createAlbum();
  await client.post(`/album/save/${id}`, { form: 'songs[1].title=C' });
  expect((await client.get(`/album/songs/${id}`)).json).toEqual([{ title: 'A' }, { title: 'C' }]);
});

it.each(['99999', 'abc', '1e999'])('answers the id %s with 404', async (id) => {
  expect((await client.get(`/album/show/${id}`)).status).toBe(404);
});

it('refuses params where trusted values belong', async () => {
  expect((await client.get('/album/unsafe?title=A')).text).toContain('Album.bind');
});

it('keeps a domain object as data in the session, and as itself in a chain', async () => {
  const { headers } = await client.get(`/album/remember/${await createAlbum()}`);
  const { json, text } = await client.get(headers.location!);

  expect(json).toMatchObject([true, { title: 'R&B' }]);
  expect(text).not.toContain('hunter2');
});

it("sends a tag's markup as HTML", async () => {
  const { text, headers } = await client.get('/album/link');
  expect([text, headers['content-type']]).toEqual([
    '<a href="/album/show/1">&lt;1&gt;</a>',
    'text/html; charset=utf-8',
  ]);
});
