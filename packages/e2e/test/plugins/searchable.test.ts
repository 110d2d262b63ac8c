import { createApp, expectTypeErrors, type TestApplication } from '../support';

const FILES = {
  'app/domain/Album.ts': `import { Domain, Property } from 'sangreal';
    export class Album extends Domain {
      static searchable = { only: ['title'] };
      @Property() title!: string;
    }`,

  'src/seed.ts': `import { Album } from '../app/domain/Album';
    export default () => Album.create({ title: 'Kind of Blue' }).save({ failOnError: true });`,

  'src/find.ts': `import { Album } from '../app/domain/Album';
    export default async () => console.log('Found ' + (await Album.searchTop('blu'))?.title);`,
};

const TYPED = `import { Domain, Property, type Params } from 'sangreal';
  import type { Searchable } from 'sangreal/searchable';
  import { Album } from '../app/domain/Album';

  class Plain extends Domain {}
  class Song extends Domain {
    static searchable = { only: ['name'], boost: { name: 2 } } satisfies Searchable<Song>;
    static other = { only: ['nme'] } satisfies Searchable<Song>; // wrong
    @Property() name!: string;
  }

  export async function use(params: Params) {
    const page: { results: Album[]; total: number } = await Album.search('a', params);
    const songs: Song[] = await Song.searchEvery(undefined, { max: 5, prefix: false });
    const count: number = (await Album.countHits('a')) + (await Album.reindex());
    const top: Album = await Album.searchTop('a'); // wrong
    await Album.search('a', { fetch: 'artist' }); // wrong
    await Plain.search('a'); // wrong
  }`;

describe('the plugin searchable', () => {
  let app: TestApplication;

  beforeAll(async () => {
    app = await createApp(FILES);
    await app.run('dbm-generate-gorm-changelog');
    await app.run('dbm-update');
    await app.run('run-script src/seed.ts');
    await app.run('install-plugin searchable');
  }, 180_000);

  it('finds earlier rows of an application with migrations, and asks for no new one', async () => {
    expect((await app.run('run-script src/find.ts')).stdout).toContain('Found Kind of Blue');
    expect((await app.attempt('dbm-gorm-diff --check')).status).toBe(0);
    expect((await app.run('reindex Album')).stdout).toContain('Indexed 1 object.');
  }, 120_000);

  it('has its methods checked by the compiler', async () => {
    app.write({ 'src/use.ts': TYPED });
    await expectTypeErrors(app, 'src/use.ts');
  });
});
