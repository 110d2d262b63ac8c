import fs from 'node:fs';
import { createApp, describeWithTerminal, Program, type TestApplication } from '../support';
import { expectTypeErrors } from '../support/type-errors';

const album = (fields: string) => `import { Domain, Property } from 'sangreal';
export class Album extends Domain { ${fields} }`;

const FILES = {
  'app/domain/Album.ts': album('@Property() title!: string;'),
  'app/controllers/AlbumController.ts': `import { Controller } from 'sangreal';
    import { Album } from '../domain/Album';
    export class AlbumController extends Controller {
      async index() { return this.render({ json: await Album.list() }); }
      async add() { return this.render({ json: await Album.bind(this.params).save() }); }
    }`,
};

const newest = (app: TestApplication) => `app/migrations/${fs.readdirSync(app.path('app/migrations')).sort().at(-1)}`;

describe('migrations in a new application', () => {
  let app: TestApplication;
  beforeAll(async () => (app = await createApp(FILES)));

  it('take over from dbCreate on a running server, with the rows that it has', async () => {
    const server = await app.serve();
    const get = (path = '') => fetch(`${server.url.replace(/\/$/, '')}/album${path}`);
    await get('/add?title=Blue');

    app.write({ 'app/domain/Album.ts': album('@Property() title!: string; @Property() year!: number;') });
    expect(await (await get()).json()).toMatchObject([{ title: 'Blue', year: null }]);

    await app.run('dbm-generate-gorm-changelog');
    expect(await (await get()).text()).toContain('dbm-changelog-sync');
    expect((await app.attempt('dbm-changelog-sync')).stderr).toMatch(/album.year to required int.\nAdd --repair/);
    await app.run('dbm-changelog-sync --repair --default album.year=1971');
    expect(await (await get()).json()).toMatchObject([{ title: 'Blue', year: 1971 }]);

    app.write({ 'app/domain/Album.ts': album('@Property() name!: string; @Property() year!: number;') });
    await server.waitFor('The domain classes need a migration');
    expect(await app.attempt('dbm-gorm-diff --check')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('drop the column album.title'),
    });

    await app.run('dbm-gorm-diff RenameTitle --rename album.title=name');
    expect(newest(app)).toMatch(/\/\d{14}-rename-title\.ts$/);
    expect(await (await get()).text()).toContain('sangreal dbm-update');
    expect((await app.run('dbm-status')).stdout).toMatch(/initial-schema +applied .*\n.*rename-title +pending/);
    expect((await app.run('dbm-update-sql')).stdout).toContain('ALTER TABLE "album" RENAME COLUMN "title" TO "name";');

    await app.run('dbm-update');
    expect(await (await get()).json()).toMatchObject([{ name: 'Blue', year: 1971 }]);
    await app.run('dbm-gorm-diff --check');
    await server.stop();
  });

  it('are typed', async () => {
    await app.run('dbm-create-changelog by-hand');
    const file = newest(app);
    const empty = app.read(file);

    app.edit(file, /\/\/ db\.sql.*/, "db.addColumn('album', 'rank', { type: 'integer' }); // wrong");
    await expectTypeErrors(app, file);
    app.write({ [file]: empty });
  });

  it('stop a built application until its own command has run them', async () => {
    app.write({ 'app/domain/Poster.ts': album('').replace('Album', 'Poster') });
    expect((await app.run('build')).stderr).toContain('lacks a migration to create the table poster.');
    fs.rmSync(app.path('app/domain/Poster.ts'));

    const built = (...words: string[]) =>
      new Program(process.execPath, [app.path('target/app/server.js'), ...words], {
        cwd: app.root,
        env: {
          PORT: '0',
          HOST: '127.0.0.1',
          DATABASE_URL: `sqlite:${app.path('db/built.db')}`,
          SECRET_KEY: words.length > 0 ? undefined : 'k'.repeat(64),
        },
      });

    expect(await built().finish()).toMatchObject({
      status: 1,
      output: expect.stringContaining('node server.js dbm-update'),
    });
    expect((await built('dbm-update').finish()).stdout).toContain('Applied 3 migrations.');

    const server = built();
    await server.waitFor('Browse to');
    await server.stop();
    expect((await built('dbm-rollback-count', '2').finish()).stdout).toMatch(
      /Rolled back \d+-by-hand.\nRolled back \d+-rename/,
    );
  });

  it("export the schema in another database's SQL", async () => {
    await app.run('schema-export --database postgres target/ddl.sql');
    expect(app.read('target/ddl.sql')).toMatch(
      /^CREATE TABLE "album" \("id" BIGSERIAL.*"name" character varying\(255\)/,
    );
  });

  describeWithTerminal('on a terminal', (onTerminal) => {
    it('ask about a rename, a drop, a narrowing and a default', async () => {
      app.write({
        'app/domain/Album.ts': album('@Property({ maxSize: 9 }) heading!: string; @Property() live!: boolean;'),
      });
      const program = onTerminal(['dbm-gorm-diff', 'tidy'], { cwd: app.root });

      for (const [question, answer] of [
        ['Was the column album.name renamed to heading?', 'y'],
        ['Was the column album.year renamed to live?', 'n'],
        ['Drop the column album.year', 'y'],
        ['What should they get?', 'false'],
        ['Go on?', 'y'],
      ]) {
        await program.waitFor(question);
        program.type(`${answer}\r`);
      }

      expect((await program.ended).status).toBe(0);
      expect(app.read(newest(app))).toContain(`
    db.renameColumn('album', 'name', 'heading');
    db.addColumn('album', 'live', { type: 'boolean' }, { default: false });
    db.changeColumn('album', 'heading', { type: 'string', length: 9 });
    db.dropColumn('album', 'year');`);
    });
  });
});
