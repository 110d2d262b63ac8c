import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { Domain, Property } from 'sangreal';
import { Project } from '../../../orm/test/migrations/project';
import { generate } from './generator';

const before = (() => {
  class Album extends Domain {
    @Property() title!: string;
    @Property() genre!: string;
    @Property() rank!: number | null;
  }
  class Poster extends Domain {}
  return [Album, Poster];
})();

class Album extends Domain {
  @Property() year!: number;
  @Property() name!: string;
  @Property({ maxSize: 10 }) genre!: string;
  @Property() rank!: number;
}

const ANSWERS = {
  rename: ['album.title=name'],
  drop: ['poster'],
  narrow: ['album.genre'],
  default: ['album.year=2000'],
  withoutDefault: ['album.rank'],
};

describe('what a diff leaves to the user', () => {
  let project: Project;
  beforeEach(() => generate((project = new Project('sqlite::memory:')), before));

  it('is listed with the flags that answer it, and nothing is guessed', async () => {
    const { code, message } = await generate(project, [Album]).catch((error) => error);

    expect(code).toBe('E_MIGRATION_UNDECIDED');
    expect(message.split('\n').map((line: string) => line.trim())).toEqual([
      'Nothing was written, because these changes need a decision:',
      '- The table poster is gone.',
      '--drop poster  or  --keep poster',
      '- The column album.title is gone.',
      '--rename album.title=name  or  --rename album.title=year  or  --drop album.title',
      '- album.genre changes from string(255) to string(10), which cannot hold every value.',
      '--narrow album.genre',
      '- album.rank is required, and existing rows may have no value.',
      '--default album.rank=VALUE  or  --without-default album.rank',
    ]);
    expect(await generate(project, before)).toBeUndefined();
  });

  it('is answered by flags', async () => {
    expect(await generate(project, [Album], ANSWERS)).toBe(`import { defineMigration } from 'sangreal';

export default defineMigration({
  up(db) {
    db.renameColumn('album', 'title', 'name');
    db.addColumn('album', 'year', { type: 'int' }, { default: 2000 });
    db.changeColumn('album', 'genre', { type: 'string', length: 10 });
    db.changeColumn('album', 'rank', { type: 'int' });
    db.dropTable('poster');
  },

  down(db) {
    db.renameColumn('album', 'name', 'title');

    db.createTable('poster', {
      id: { type: 'bigint', identity: true },
      version: { type: 'int' },
    });

    db.changeColumn('album', 'genre', { type: 'string', length: 255 });
    db.changeColumn('album', 'rank', { type: 'int', nullable: true });
    db.dropColumn('album', 'year');
  },
});
`);
  });

  it.each([
    [
      { rename: ['album.title=nmae'] },
      'album.title cannot become nmae, which is not a new column. Did you mean "name"?',
    ],
    [{ rename: ['album.title'] }, '--rename album.title lacks "="'],
    [{ default: ['album.year=soon'] }, '"soon" is no default for album.year, whose type is int.'],
    [{ default: [] }, '--default album.year=VALUE'],
    [{ drop: ['poster', 'album'] }, 'No change needs --drop album.'],
  ])('refuses %j', async (flags, problem) => {
    await expect(generate(project, [Album], { ...ANSWERS, ...flags })).rejects.toThrow(problem);
  });

  it('leaves a table alone once its class says that it is not managed', async () => {
    class Poster extends Domain {
      static mapping = { managed: false };
      @Property() size!: number;
    }
    expect(await generate(project, [before[0], Poster])).toBeUndefined();
  });

  it('keeps a table that no class needs, with its rows, when told to', async () => {
    const onDisk = new Project(`sqlite:${path.join(temporaryFolder(), 'shop.db')}`);
    await generate(onDisk, before);
    expect(await generate(onDisk, [before[0]], { keep: ['poster'] })).toContain("db.forgetTable('poster');");
    expect(await generate(onDisk, [before[0]])).toBeUndefined();

    await onDisk.update();
    await onDisk.sql('INSERT INTO poster (version) VALUES (0)');
    await onDisk.rollBack();
    expect(await onDisk.sql('SELECT id FROM poster')).toEqual([['1']]);
  });

  it('does not give every row an initial value that each object makes for itself', async () => {
    class Poster extends Domain {
      @Property() token: string = randomUUID();
    }
    await expect(generate(project, [before[0], Poster])).rejects.toThrow('--default poster.token=VALUE');
  });

  it('says what to do about an id that the database no longer numbers', async () => {
    class Poster extends Domain<bigint> {
      static mapping = { id: { generator: 'assigned', type: 'bigint' } };
    }
    await expect(generate(project, [before[0], Poster])).rejects.toThrow(/cannot be changed in place.*copies the rows/);
  });
});
