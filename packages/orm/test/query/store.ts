import { Application, Context, type Class } from '@sangreal/core';
import { BelongsTo, Domain, HasMany, ManyToMany, Orm, OrmPlugin, Reference, type Many, type One } from '@sangreal/orm';
import type { TestDatabases } from '@sangreal/test-support';
import { Decimal, Property, ValidationPlugin } from '@sangreal/validation';

export class Label extends Domain {
  @Property({ unique: true }) name!: string;
}

export class Artist extends Domain {
  @Property() name!: string;
  @Property() password?: string;
  @Reference(() => Label) label!: One<Label | null>;
  @HasMany(() => Album) albums!: Many<Album>;
}

export class Album extends Domain {
  @Property({ maxSize: 40 }) title!: string;
  @Property({ index: true }) year!: number;
  @Property() genre!: 'Rock' | 'Jazz' | 'Folk' | null;
  @Property({ scale: 2 }) price!: Decimal;
  @Property() published: boolean = true;
  @Property() releasedAt!: Date | null;
  @Property() lastUpdated!: Date;
  @BelongsTo(() => Artist) artist!: One<Artist>;
  @HasMany(() => Song, { sort: 'track' }) songs!: Many<Song>;
  @ManyToMany(() => Tag) tags!: Many<Tag>;

  static cheap = Album.where((a) => a.price.lt(10));
  static queries = Album.namedQueries({
    rock: (query) => query.where({ genre: 'Rock' }),
    since: (query, year: number) => query.where((a) => a.year.gte(year)),
  });
}

export class Song extends Domain {
  @Property() title!: string;
  @Property() track!: number;
  @Property() length!: number;
  @BelongsTo(() => Album) album!: One<Album>;
}

export class Tag extends Domain {
  @Property() name!: string;
}

export const STORE = [Label, Artist, Album, Song, Tag];

const save = (type: any, values: object) => type.create(values).save({ failOnError: true });

export async function fillStore() {
  const north = await save(Label, { name: 'North' });
  const bea = await save(Artist, { name: 'Bea', password: 'hunter2', label: north });
  const emile = await save(Artist, { name: 'Émile' });
  await save(Artist, { name: 'Quiet' });
  const [live, rare] = [await save(Tag, { name: 'live' }), await save(Tag, { name: 'rare' })];

  const albums = [
    ['Blue', 1971, 'Folk', '9.99', true, '1971-06-22T23:30:15.500Z', bea, [100, 200, 300], [live, rare]],
    ['amber', 1985, 'Rock', '10.50', true, null, bea, [150], [live]],
    ['Été', 1994, 'Rock', '100', false, '1994-12-31T00:05:00.000Z', emile, [400, 50], []],
    ['100% Coal', 2003, null, '2.25', true, null, emile, [], []],
  ] as const;

  for (const [title, year, genre, price, published, released, artist, lengths, tags] of albums) {
    const releasedAt = released && new Date(released);
    const album = await save(Album, {
      title,
      year,
      genre,
      price: new Decimal(price),
      published,
      releasedAt,
      artist,
      tags,
    });
    for (const [index, length] of lengths.entries()) {
      await save(Song, { title: `${title} ${index + 1}`, track: index + 1, length, album });
    }
  }
}

/** Runs one application for a suite, and records its statements. */
export function useApplication(databases: TestDatabases, domain: Class[], fill?: () => Promise<unknown>, options = {}) {
  const running = {
    application: undefined as unknown as Application,
    statements: [] as string[],
    /** Runs work as a request does, with a session of its own. */
    async inUnit<T>(work: () => T): Promise<Awaited<T>> {
      const unit = Context.unitOf(running.application);
      try {
        return await unit.run(async () => await work());
      } finally {
        await unit.end();
      }
    },
    /** The statements that the work runs. */
    async sqlOf(work: () => unknown): Promise<string[]> {
      running.statements.length = 0;
      await running.inUnit(work);
      return [...running.statements];
    },
    /** The error that the work throws, having run no statement. */
    async refusal(work: () => unknown): Promise<any> {
      running.statements.length = 0;
      const error = await running.inUnit(work).then(
        () => new Error('Nothing was thrown.'),
        (thrown) => thrown,
      );
      expect(running.statements).toEqual([]);
      return error;
    },
  };

  beforeAll(async () => {
    running.application = await new Application({
      plugins: [ValidationPlugin, OrmPlugin],
      artefacts: { domain },
      config: { dataSource: { url: await databases.create(), dbCreate: 'create' } },
      environment: 'test',
      variables: {},
      ...options,
    }).start();

    Orm.current().database.onStatement(({ sql, control }) => void (control || running.statements.push(sql)));
    if (fill) await running.inUnit(() => (domain[0] as any).withTransaction(fill));
  });
  afterAll(() => running.application?.stop());

  return running;
}

/** Runs a test's writes and then undoes them. */
export function rolledBack(work: () => Promise<unknown>): () => Promise<unknown> {
  return () =>
    Orm.current().withTransaction(async (status) => {
      status.setRollbackOnly();
      await work();
    });
}

export async function titles(albums: PromiseLike<any[]>): Promise<string[]> {
  return (await albums).map((album) => album.title);
}

export async function names(objects: PromiseLike<any[]>): Promise<string[]> {
  return (await objects).map((object) => object.name);
}
