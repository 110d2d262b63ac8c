import { describeEachDatabase } from '@sangreal/test-support';
import { BelongsTo, Decimal, Domain, HasMany, Property, Reference, type Many, type One } from 'sangreal';
import { Project, schemaOf } from '../../../orm/test/migrations/project';
import { strictly, withStore } from '../../../orm/test/support/store';
import { generate } from './generator';

const first = (() => {
  class Artist extends Domain {
    static mapping = { id: { type: 'int' } };
  }
  class Album extends Domain {
    @Property({ maxSize: 10 }) title!: string;
    @Property({ unique: true }) code!: string;
    @Reference(() => Artist) producer!: One<Artist>;
  }
  return { Artist, Album };
})();

class Artist extends Domain<bigint> {
  static mapping = { id: { type: 'bigint' } };
  @HasMany('uuid') keys!: Many<string>;
}

class Album extends Domain {
  @Property({ maxSize: 100, index: true }) title!: string;
  @Property() year!: number;
  @Property() live: boolean = false;
  @Property({ scale: 0, precision: 10 }) price!: Decimal | null;
  @Property({ maxSize: 5000 }) notes!: string | null;
  @Property({ type: 'json' }) extra!: unknown | null;
  @Property() at!: Date | null;
  @BelongsTo(() => Artist, { nullable: true }) artist!: One<Artist | null>;
}

const nothing = () => undefined;
const adopt = (project: Project, options = {}) => project.migrator((migrator) => migrator.adopt(options), [Album]);

describeEachDatabase('adopting a database', (databases) => {
  it('records the migrations when dbCreate made the same tables', async () => {
    const project = new Project(await databases.create());
    await project.boot([Album], () => Album.create({ title: 'Blue', year: 1971 }).save(strictly));
    await project.sql(
      'ALTER TABLE "album" ADD "decade" integer GENERATED ALWAYS AS ("year" / 10) ' +
        (databases.kind === 'sqlite' ? 'VIRTUAL' : 'STORED'),
    );
    await generate(project, [Album]);

    await expect(project.boot([Album], nothing)).rejects.toThrow(/already has its table \w+\..*dbm-changelog-sync/);
    await expect(project.update()).rejects.toThrow('dbm-changelog-sync');

    expect(await adopt(project)).toMatchObject({ repairs: [], notes: [expect.stringContaining('album.decade')] });
    expect(await project.boot([Album], () => Album.count())).toBe(1);
  });

  it('says how a database that grew by "update" differs, and repairs it without losing a value', async () => {
    const project = new Project(await databases.create());
    await project.boot([first.Album], async () => {
      const producer = await first.Artist.create({}).save(strictly);
      await first.Album.create({ title: 'Blue', code: 'B1', producer }).save(strictly);
    });

    class Grown extends Domain {
      static mapping = { table: 'album' };
      @Property() year!: number;
      @BelongsTo(() => first.Artist, { nullable: true }) artist!: One<InstanceType<typeof first.Artist> | null>;
    }
    await project.boot([Grown], nothing);
    await generate(project, [Album]);

    const { code, message } = await adopt(project).catch((error) => error);
    expect(code).toBe('E_SCHEMA_MISMATCH');
    for (const part of [
      'album.title to required string(100)',
      'album.year to required int',
      'add the column album.live',
      '--repair',
    ]) {
      expect(message).toContain(part);
    }

    await expect(adopt(project, { repair: true })).rejects.toThrow('Add --default album.year=VALUE.');
    await expect(adopt(project, { repair: true, default: ['album.yaer=1'] })).rejects.toThrow('No repair needs');
    const { notes } = await adopt(project, { repair: true, default: ['album.year=1971'] });
    expect(notes).toContain('album.code is in no migration. It stays, with its values.');

    await project.boot([Album], async () => {
      expect(await Album.get(1)).toMatchObject({ title: 'Blue', year: 1971, live: false });
      await Album.create({ title: 'x'.repeat(100), year: 2000 }).save(strictly);
    });
    expect(await project.sql('SELECT "code", "producer_id" FROM "album" WHERE "id" = 1')).toEqual([['B1', '1']]);

    const created = await databases.create();
    await withStore(created, [Album], {}, nothing);
    await project.sql(...['code', 'producer_id'].map((name) => `ALTER TABLE "album" DROP COLUMN "${name}"`));
    const { album, ...others } = await schemaOf(project.url);
    const { album: wanted, ...wantedOthers } = await schemaOf(created);
    expect([album.columns, album.indexes, others]).toEqual([wanted.columns, wanted.indexes, wantedOthers]);
    expect(Object.values(album.keys)).toEqual(Object.values(wanted.keys));
  });

  it('points to the earlier migration that a database matches, so that a rename still runs', async () => {
    const project = new Project(await databases.create());
    const table = `db.createTable('tag', { id: { type: 'int' }, title: { type: 'text' } }, { primaryKey: ['id'] })`;
    const source = new Project(project.url);
    source.add('made', `${table}; db.sql("INSERT INTO tag VALUES (1, 'folk')")`);
    project.add('tag', table);
    project.add('rename', `db.renameColumn('tag', 'title', 'name')`);

    await expect(adopt(project)).rejects.toThrow('none of the tables');
    await source.update();
    await project.sql('DROP TABLE sangreal_migration');

    await expect(adopt(project, { repair: true })).rejects.toThrow(/matches an earlier.*dbm-changelog-sync 1-tag/);
    await expect(adopt(project, { last: '1-tog' })).rejects.toThrow('Did you mean "1-tag"?');
    await adopt(project, { last: '1' });
    await project.update();
    expect(await project.sql('SELECT name FROM tag')).toEqual([['folk']]);

    project.add('more', `db.addColumn('tag', 'rank', { type: 'int' })`);
    expect((await adopt(project, { force: true })).notes).toEqual(['It needs a step to add the column tag.rank.']);
    expect(await project.history()).toHaveLength(3);
  });
});
