import { describeEachDatabase } from '@sangreal/test-support';
import { Project, schemaOf } from './project';

const ALBUM = `db.createTable('album', {
  id: { type: 'int', identity: true },
  title: { type: 'string', length: 20 },
  price: { type: 'decimal', precision: 10, scale: 2, nullable: true },
  plays: { type: 'bigint', nullable: true },
  at: { type: 'datetime', nullable: true },
});
db.sql('INSERT INTO "album" ("title", "price", "plays", "at") VALUES (?, ?, ?, ?)',
  ['007   ', '1.55', '9007199254740993', '2024-03-10 12:00:00.000']);
db.sql('INSERT INTO "album" ("title") VALUES (?)', ['007   ']);`;

const ROWS = 'SELECT "id", "title", "price", "plays" FROM "album" ORDER BY "id"';
const STORED = [
  ['1', '007   ', '1.55', '9007199254740993'],
  ['2', '007   ', null, null],
];

describeEachDatabase('a migration that could lose data', (databases) => {
  const isMariadb = databases.kind === 'mariadb';

  async function filledProject() {
    const project = new Project(await databases.create());
    project.add('album', ALBUM, `db.dropTable('album');`);
    await project.update();
    return project;
  }

  it('fails and changes nothing when a stored value does not fit', async () => {
    const { url } = await filledProject();
    const schema = await schemaOf(url);
    const change = (name: string, column: string) => `db.changeColumn('disc', '${name}', { ${column} })`;

    const refusals = {
      // The servers would cut the spaces off, and round, without a word.
      [change('title', `type: 'string', length: 3`)]: 'that string(3) cannot keep',
      [change('cost', `type: 'decimal', scale: 1, nullable: true`)]: 'that decimal(19, 1) cannot keep',
      [change('cost', `type: 'decimal', precision: 2, nullable: true`)]: 'that decimal(2, 2) cannot keep',
      [change('cost', `type: 'int', nullable: true`)]: 'that int cannot keep',
      [change('plays', `type: 'int', nullable: true`)]: 'that int cannot keep',
      [change('plays', `type: 'float', nullable: true`)]: 'that float cannot keep',
      [change('title', `type: 'int'`)]: 'that int cannot keep',
      [change('title', `type: 'json'`)]: 'that json cannot keep',
      [change('at', `type: 'date', nullable: true`)]: 'that date cannot keep',
      [change('at', `type: 'text', nullable: true`)]: 'copy the values with db.run',
      [change('plays', `type: 'bigint'`)]: 'no value for the required column plays',
      [`db.addColumn('disc', 'year', { type: 'int' })`]: 'no value for the required column year',
      [`db.addIndex('disc', 'uk', ['title'], { unique: true })`]: 'repeated values in (title)',
    };

    for (const [step, reason] of Object.entries(refusals)) {
      const project = new Project(url);
      project.add('album', ALBUM);
      project.add('change', `db.renameTable('album', 'disc'); db.renameColumn('disc', 'price', 'cost'); ${step}`);

      const { code, message } = await project.update().catch((error) => error);
      expect(code).toBe('E_MIGRATION_FAILED');
      expect(message).toMatch(/^The migration 2-change failed at step 3 of 3 .* It changed nothing\.$/);
      expect(message).toContain(reason);
    }

    const project = new Project(url);
    expect([await project.sql(ROWS), await schemaOf(url)]).toEqual([STORED, schema]);
    expect(await project.history()).toEqual(['1-album applied 0']);
  });

  it('looks at every row of a large table, with or without a key', async () => {
    const project = new Project(await databases.create());
    const rows = Array.from({ length: 4500 }, (_, n) => `(${n}, '${n === 4400 ? 'too long' : n}')`).join(', ');
    const columns = `{ id: { type: 'int' }, code: { type: 'text' } }`;
    project.add(
      'tables',
      `db.createTable('keyed', ${columns}, { primaryKey: ['id'] }); db.createTable('bare', ${columns});
       for (const table of ['keyed', 'bare']) db.sql(\`INSERT INTO \${table} VALUES ${rows}\`);`,
    );
    project.add('keyed', `db.changeColumn('keyed', 'code', { type: 'string', length: 4 })`);
    project.add('bare', `db.changeColumn('bare', 'code', { type: 'string', length: 4 })`);

    for (const table of ['keyed', 'bare']) {
      await expect(project.update()).rejects.toThrow(`${table}.code holds a value`);
      await project.sql(`DELETE FROM ${table} WHERE id = 4400`);
    }
    expect(await project.update()).toBe(1);
  });

  it('refuses a rollback that would cut a value, and one that would drop values without consent', async () => {
    const project = await filledProject();
    project.add(
      'wider',
      `db.changeColumn('album', 'title', { type: 'text' }); db.addColumn('album', 'year', { type: 'int', nullable: true });`,
      `db.dropColumn('album', 'year'); db.changeColumn('album', 'title', { type: 'string', length: 20 });`,
    );
    await project.update();
    await project.sql(`INSERT INTO "album" ("title", "year") VALUES ('${'x'.repeat(21)}', 1971)`);

    await expect(project.rollBack()).rejects.toThrow(/album.year holds values. To lose them, add --allow-drop/);
    await expect(project.rollBack(1, { allowDrop: true })).rejects.toThrow(/string\(20\) cannot keep.*changed nothing/);
    expect(await project.sql('SELECT "title", "year" FROM "album" WHERE "id" = 3')).toEqual([['x'.repeat(21), '1971']]);

    await project.sql('DELETE FROM "album" WHERE "id" = 3');
    await expect(project.rollBack(2)).rejects.toThrow('The rollback of 1-album failed at step 1 of 1');
    expect([await project.sql(ROWS), await project.history()]).toEqual([STORED, ['1-album applied 0']]);

    await expect(project.rollBack(2)).rejects.toThrow('has only 1 migration to roll back');
    await project.rollBack(1, { allowDrop: true });
    expect([await schemaOf(project.url), await project.history()]).toEqual([{}, []]);
  });

  it(isMariadb ? 'says which step it reached, and goes on from there' : 'is taken back whole', async () => {
    const project = await filledProject();
    const schema = await schemaOf(project.url);
    project.add(
      'year',
      `db.addColumn('album', 'year', { type: 'int' }, { default: 1970 });
       db.sql('UPDATE "album" SET "year" = "year" + 1');
       db.run(async (sql) => {
         await sql.execute('UPDATE "album" SET "year" = "year" + ?', [10]);
         await sql.query('SELECT * FROM "later"');
       });
       db.sql({ ${databases.kind}: \`UPDATE "album" SET "title" = 'No. ' || "title"\` });
       db.sql({});`,
      '',
    );

    const { message } = await project.update().catch((error) => error);
    expect(message).toMatch(/^The migration 2-year failed at step 3 of 5 \(run code\): .*later/);

    if (isMariadb) {
      expect(message).toContain('MariaDB cannot take back steps 1 to 2.');
      expect(await project.history()).toEqual(['1-album applied 0', '2-year applying 2']);
      await expect(project.rollBack()).rejects.toThrow('2-year stopped after 2 steps. Finish it');
      await expect(project.boot([], () => {})).rejects.toThrow('lacks 1 migration');
    } else {
      expect([await schemaOf(project.url), await project.history()]).toEqual([schema, ['1-album applied 0']]);
    }

    await project.sql('CREATE TABLE "later" ("id" integer)');
    await project.update();
    expect(await project.sql('SELECT DISTINCT "title", "year" FROM "album"')).toEqual([['No. 007   ', '1981']]);
    expect(await project.history()).toEqual(['1-album applied 0', '2-year applied 0']);
  });

  it('refuses a foreign key that some row breaks', async () => {
    const project = await filledProject();
    project.add(
      'song',
      `db.createTable('song', { album_id: { type: 'int' } }); db.sql('INSERT INTO song VALUES (9)');`,
    );
    project.add('key', `db.addForeignKey('song', 'fk', { column: 'album_id', references: 'album.id' })`);

    await expect(project.update()).rejects.toThrow(/3-key failed.*refer.*(It changed nothing|No step was finished)/);
    expect((await schemaOf(project.url)).song.keys).toEqual({});
  });

  it('lets a new table take the name of one that was renamed', async () => {
    const project = await filledProject();
    project.add('again', `db.renameTable('album', 'old_album'); ${ALBUM}`);
    await project.update();

    expect([await project.sql(ROWS), await project.sql(ROWS.replace('album', 'old_album'))]).toEqual([STORED, STORED]);
  });

  it('prints SQL that does what an update does, and runs none of it', async () => {
    const [project, updated] = [new Project(await databases.create()), new Project(await databases.create())];
    for (const each of [project, updated]) {
      each.add('album', ALBUM);
      each.add(
        'change',
        `db.renameTable('album', 'disc');
         db.changeColumn('disc', 'title', { type: 'string', length: 10 });
         db.addColumn('disc', 'motto', { type: 'text' }, { default: "it's \\\\ ? 🎵" });
         db.addColumn('disc', 'live', { type: 'boolean' }, { default: true });
         db.addColumn('disc', 'cover', { type: 'binary' }, { default: Buffer.from('ab') });`,
      );
    }

    const lines = await project.migrator((migrator) => migrator.script());
    expect(lines).toContain('-- Do not go on if disc.title holds a value that string(10) cannot keep exactly.');
    expect(await schemaOf(project.url)).toEqual({});

    expect(lines[0]).toMatch(
      { sqlite: '.bail on', postgres: '\\set ON_ERROR_STOP on', mariadb: 'SET' }[databases.kind],
    );
    await project.script(lines.filter((line) => /^[A-Z]/.test(line)));
    await updated.update();
    const stateOf = async (each: Project) => [
      await schemaOf(each.url),
      await each.sql('SELECT * FROM disc'),
      await each.history(),
    ];
    expect(await stateOf(project)).toEqual(await stateOf(updated));

    project.add('code', 'db.run(async () => {})');
    await expect(project.migrator((migrator) => migrator.script())).rejects.toThrow('Step 1 of 3-code is code');
  });
});
