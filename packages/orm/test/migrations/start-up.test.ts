import { Plugin } from '@sangreal/core';
import { Domain, OrmPlugin } from '@sangreal/orm';
import { describeEachDatabase, temporaryFolder, writeFiles } from '@sangreal/test-support';
import { Property, ValidationPlugin } from '@sangreal/validation';
import { strictly } from '../support/store';
import { migrationSource, Project, schemaOf } from './project';

class Album extends Domain {
  @Property() title!: string;
}

const KEYS = `id: { type: 'int', identity: true }, version: { type: 'int' }`;
const ALBUM = `db.createTable('album', { ${KEYS}, title: { type: 'string' } });`;
const SEED = `db.sql(\`INSERT INTO "album" ("version", "title") VALUES (0, 'Seed')\`);`;
const nothing = () => undefined;

describeEachDatabase('the start of an application that has migrations', (databases) => {
  it('stops while one is pending, and never lets dbCreate touch the tables', async () => {
    const project = new Project(await databases.create());
    project.add('album', ALBUM + SEED);

    await expect(project.boot([Album], nothing, { environment: 'production' })).rejects.toMatchObject({
      code: 'E_PENDING_MIGRATIONS',
      message: expect.stringMatching(/lacks 1 migration.\n {2}- 1-album\nRun "sangreal prod dbm-update"/),
    });
    expect(await schemaOf(project.url)).toEqual({});

    await project.update();
    await project.boot([Album], nothing, { dataSource: { dbCreate: 'create-drop' } });

    class Song extends Domain {}
    const warnings = await project.boot([Album, Song], (store) => store.warnings, { environment: 'development' });
    expect(warnings).toContain('need a migration to:\n  - create the table song');
    expect(Object.keys(await schemaOf(project.url))).toEqual(['album']);
    expect(await project.sql('SELECT "title" FROM "album"')).toEqual([['Seed']]);
  });

  it('runs a pending one once when several instances start together', async () => {
    const project = new Project(await databases.create());
    project.add('album', ALBUM + SEED);

    const options = { dataSource: { migrateOnStart: true, pool: { max: 1 } } };
    const counts = await Promise.all([1, 2, 3].map(() => project.boot([Album], () => Album.count(), options)));
    expect([counts, await project.history()]).toEqual([[1, 1, 1], ['1-album applied 0']]);
  });

  it('starts on a database that is ahead of the code, but cannot roll that back', async () => {
    const [newer, older] = ((url) => [new Project(url), new Project(url)])(await databases.create());
    for (const project of [newer, older]) project.add('album', ALBUM, '');
    newer.add('seed', SEED, '');
    await newer.update();

    expect(await older.boot([Album], (store) => store.warnings)).toContain('migrations that are not here: 2-seed');
    await expect(older.rollBack()).rejects.toThrow('2-seed cannot be rolled back: its file is not here');
  });

  it("runs plugins' migrations among its own, and creates the tables that they keep outside them", async () => {
    const root = temporaryFolder({
      'app/migrations/1-album.js': migrationSource(`db.createTable('post', { ${KEYS} })`),
      'app/migrations/3-text.js': migrationSource(`db.addColumn('post', 'text', { type: 'text', nullable: true })`),
    });
    const table = (name: string) => ({
      name,
      columns: [{ name: 'id', type: 'int' }],
      primaryKey: ['id'],
      keepExisting: true,
    });
    class BlogPlugin extends Plugin {
      version = '1.0.0';
      root = root;
      tables = [table('kept'), table('missing')];
    }

    const project = new Project(await databases.create(), { plugins: [ValidationPlugin, OrmPlugin, BlogPlugin] });
    await project.sql('CREATE TABLE "kept" ("other" integer)');
    project.add('album', ALBUM);
    project.add(
      'post',
      `db.addColumn('album', 'post_id', { type: 'int', nullable: true });
      db.addForeignKey('album', 'fk', { column: 'post_id', references: 'post.id' });`,
    );
    await project.update();

    expect(await project.history()).toEqual(
      ['blog 1-album', '1-album', '2-post', 'blog 3-text'].map((name) => `${name} applied 0`),
    );

    await project.sql('DROP TABLE "missing"');
    await project.boot([Album], nothing);
    const { kept, missing } = await schemaOf(project.url);
    expect([Object.keys(kept.columns), Object.keys(missing.columns)]).toEqual([['other'], ['id']]);

    // Where the application has no migrations of its own, dbCreate still makes its tables.
    const plain = new Project(await databases.create(), { plugins: [ValidationPlugin, OrmPlugin, BlogPlugin] });
    await expect(plain.boot([Album], nothing, { environment: 'production' })).rejects.toThrow('- blog/1-album');
    await plain.boot([Album], () => Album.create({ title: 'Blue' }).save(strictly));
    expect(await plain.history()).toEqual(['blog 1-album applied 0', 'blog 3-text applied 0']);
  });

  it('adds the tables of dbCreate "update" once when instances start together', async () => {
    const project = new Project(await databases.create());
    const starts = databases.kind === 'sqlite' ? [1] : [1, 2, 3];
    const counts = await Promise.all(starts.map(() => project.boot([Album], () => Album.count())));
    expect(counts).toEqual(starts.map(() => 0));
  });
});

describe('migrations in the test environment', () => {
  const titles = (project: Project, dbCreate: string) =>
    project.boot([Album], async () => (await Album.list()).map(({ title }) => title), { dataSource: { dbCreate } });

  it('give way to dbCreate, unless that is "none"', async () => {
    const project = new Project('sqlite::memory:', { environment: 'test' });
    project.add('album', ALBUM + SEED);
    expect([await titles(project, 'create-drop'), await titles(project, 'none')]).toEqual([[], ['Seed']]);
  });
});

describe('a mistake in a migration', () => {
  it.each([
    [`db.dropColumn('album', 'titel')`, 'album has no column titel. Did you mean "title"?'],
    [`db.dropTable('albun')`, 'No earlier step creates the table albun. Did you mean "album"?'],
    [ALBUM, 'An earlier step already creates the table album.'],
    [`db.addColumn('album', 'title', { type: 'int' })`, 'album already has title.'],
    [`db.addColumn('album', 'year', { type: 'integer' })`, 'The type of album.year cannot be "integer".'],
    [`db.addColumn('album', 'year', { type: 'int', nulable: true })`, 'Did you mean "nullable"?'],
    [
      `db.addColumn('album', 'year', { type: 'int' }, { default: 'soon' })`,
      'The default of album.year does not fit int.',
    ],
    [`db.addColumn('album', 'fee', { type: 'decimal' }, { default: '1.555' })`, 'does not fit decimal(19, 2).'],
    [
      `db.addIndex('album', 'ix', ['title']); db.dropColumn('album', 'title')`,
      'The index ix needs the column album.title.',
    ],
    [`db.changeColumn('album', 'id', { type: 'uuid' })`, 'cannot be changed in place'],
    [`db.sql({ postgress: 'SELECT 1' })`, 'Did you mean "postgres"?'],
    [`return Promise.resolve()`, '"up" and "down" cannot be async.'],
  ])('is found before anything runs: %s', async (step, problem) => {
    const project = new Project('sqlite::memory:');
    project.add('album', ALBUM);
    project.add('wrong', step);

    const { code, message } = await project.update().catch((error) => error);
    expect([code, project.said]).toEqual(['E_INVALID_MIGRATION', []]);
    expect(message).toContain('The migration 2-wrong cannot be used.');
    expect(message).toContain(problem);
  });

  it.each([
    ['app/migrations/seed.js', 'is not named as a migration is'],
    ['app/migrations/old/1-album.js', 'Two migrations are named 1-album'],
    ['app/migrations/2-empty.js', 'It exports no migration'],
  ])('is found in the file %s', async (file, problem) => {
    const project = new Project('sqlite::memory:');
    project.add('album', ALBUM);
    writeFiles(project.root, { [file]: '', 'app/migrations/_shared.js': '' });
    await expect(project.update()).rejects.toThrow(problem);
  });
});
