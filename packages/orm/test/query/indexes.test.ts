import { BelongsTo, Domain, HasMany, Orm, sql, type Many, type One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Decimal, Property } from '@sangreal/validation';
import { useApplication } from './store';

class Entry extends Domain {
  @Property({ index: true }) rank!: number;
  @Property({ index: true }) name!: string;
  @Property({ index: true }) score!: number | null;
  @Property({ index: true, scale: 2 }) price!: Decimal;
  @Property() note!: string;
}

class Book extends Domain {
  @HasMany(() => Chapter, { list: true }) chapters!: Many<Chapter>;
}

class Chapter extends Domain {
  @BelongsTo(() => Book) book!: One<Book>;
}

async function fill() {
  await Entry.create({ rank: 0, name: 'n', score: null, price: new Decimal(1), note: 'x'.repeat(100) }).save();

  // A planner scans a small table whatever it could use.
  const columns = sql`version, name, score, price, note`;
  for (let round = 0; round < 12; round++) {
    await sql`insert into entry (${columns}, rank) select ${columns}, id from entry`;
  }
  await Entry.where((entry) => entry.id.gt(3)).updateAll((entry) => ({ price: entry.id, score: entry.id }));
}

describeEachDatabase('indexes', (databases) => {
  useApplication(databases, [Entry, Book, Chapter], fill);

  async function planOf(work: () => unknown): Promise<string> {
    const { database } = Orm.current();
    const query = jest.spyOn(database, 'query');
    await work();
    const [select, values] = query.mock.calls[0];
    query.mockRestore();

    const explain = databases.kind === 'sqlite' ? 'EXPLAIN QUERY PLAN' : 'EXPLAIN';
    return (await database.query(`${explain} ${select}`, values)).flat().join(' ');
  }

  beforeAll(async () => {
    const text = databases.kind === 'mariadb' ? sql`concat('n', id)` : sql`'n' || id`;
    await sql`update entry set name = ${text}`;
    await (databases.kind === 'mariadb' ? sql`analyze table entry` : sql`analyze entry`);
  });

  it('give the next position in a list', async () => {
    const book = await Book.create({ chapters: Array.from({ length: 1000 }, () => ({})) }).save();
    await (databases.kind === 'mariadb' ? sql`analyze table chapter` : sql`analyze chapter`);

    const plan = await planOf(() => Chapter.create({ book }).save());
    expect(plan).toMatch(/ix_chapter_book_id_chapters_idx|Select tables optimized away/);
  });

  // SQLite keeps a decimal as text, so its index is not in the order of the numbers.
  const sorts = ['rank', 'name', 'score', ...(databases.kind === 'sqlite' ? [] : ['price'])];

  it.each(sorts)('give a page sorted by %s, in both directions', async (sort) => {
    for (const order of ['asc', 'desc']) {
      const plan = await planOf(() => Entry.list({ sort, order, max: 10, offset: 10 }));
      expect(plan).toMatch(/index/i);
      expect(plan).not.toMatch(/TEMP B-TREE FOR ORDER|filesort|Seq Scan/);
    }
  });

  if (databases.kind === 'sqlite') {
    it('give a page sorted by a decimal when they are on its float, which the schema then leaves alone', async () => {
      await sql`create index ix_entry_price_real on entry (price + 0.0)`;

      for (const order of ['asc', 'desc']) {
        const plan = await planOf(() => Entry.list({ sort: 'price', order, max: 10 }));
        expect(plan).toContain('USING INDEX ix_entry_price_real');
        expect(plan).not.toContain('TEMP B-TREE FOR ORDER');
      }
      await Orm.current().schema.apply('validate');
    });
  }

  it.each<[string, () => unknown]>([
    ['equal text', () => Entry.findAllByName('n7')],
    ['an equal decimal', () => Entry.findAllByPrice(7)],
    ['a range', () => Entry.findAllByRankBetween(7, 8, { sort: 'rank' })],
    ['a list of ids', () => Entry.getAll([1, 2, 3])],
    ['a list of texts', () => Entry.findAllByNameInList(['n7', 'n8'])],
  ])('find %s', async (_name, find) => {
    expect(await planOf(find)).not.toMatch(/SCAN t0|Seq Scan| ALL /);
  });
});
