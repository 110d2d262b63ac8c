import { Domain, OrmPlugin, type SqlDatabase } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { ValidationPlugin } from '@sangreal/validation';
import { Store, withStore } from '../support/store';

const tally = (columns = [], more = {}) => ({
  name: 'tally',
  columns: [{ name: 'id', type: 'int', identity: true }, { name: 'word', type: 'string' }, ...columns],
  primaryKey: ['id'],
  indexes: [{ name: 'tally_word', columns: ['word'], unique: true }],
  ...more,
});

const withTable = (table): any => ({ plugins: [ValidationPlugin, OrmPlugin, { name: 'words', tables: [table] }] });
const databaseOf = (store: Store) => store.application.beans.get<SqlDatabase>('sqlDatabase');

describeEachDatabase("a plugin's table", (databases) => {
  it('is created and extended like any other, unless it asks to keep what exists', async () => {
    const url = await databases.create();
    const count = { name: 'count', type: 'int', nullable: true };
    const describe = (table) =>
      withStore(url, [], withTable(table), async (store) => {
        const tables = await databaseOf(store).describeTables(['tally', 'absent']);
        return [...tables.values()].map(({ columns, uniqueKeys }) => [
          columns.map(({ name }) => name).sort(),
          uniqueKeys,
        ]);
      });

    expect(await describe(tally())).toEqual([[['id', 'word'], [['word']]]]);
    expect(await describe(tally([count], { keepExisting: true }))).toEqual([[['id', 'word'], [['word']]]]);
    expect(await describe(tally([count]))).toEqual([[['count', 'id', 'word'], [['word']]]]);
  });

  it('takes ? as a parameter, but not inside text', async () => {
    await withStore(await databases.create(), [], withTable(tally()), async (store) => {
      const database = databaseOf(store);
      expect(await database.execute("INSERT INTO tally (word) VALUES ('why?'), (?)", ['how'])).toBe(2);
      expect(await database.query('SELECT word FROM tally WHERE word <> ? /* ? */', ['how'])).toEqual([['why?']]);
    });
  });
});

it('refuses a plugin whose table a domain class has', async () => {
  class Tally extends Domain {}
  await expect(new Store('sqlite::memory:', [Tally], withTable(tally())).start()).rejects.toThrow(
    'The plugin "words" and Tally both need the table tally.',
  );
});
