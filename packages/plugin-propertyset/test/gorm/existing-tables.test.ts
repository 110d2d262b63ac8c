import { describeEachDatabase } from '@sangreal/test-support';
import { withTransaction } from 'sangreal';
import { JavaSerializedPropertyError, JavaSerializedValue, PropertySetManager } from 'sangreal/propertyset';
import { boot, type Booted } from '../support/boot';

const JAVA_MAP = Buffer.concat([Buffer.from('aced000573720011', 'hex'), Buffer.from('java.util.HashMap')]);

const COLUMN_TYPES = {
  sqlite: ['numeric(18,0)', 'float', 'varchar(255)', 'text', 'datetime', 'blob'],
  postgres: ['numeric(18,0)', 'float8', 'text', 'text', 'timestamptz', 'oid'],
  mariadb: ['decimal(18,0)', 'decimal(18,6)', 'text', 'longtext', 'datetime', 'blob'],
};
const VALUE_TABLES = ['number', 'decimal', 'string', 'text', 'date', 'data'].map((kind) => `property${kind}`);

describeEachDatabase('a copy of JIRA-style tables', ({ kind, create }) => {
  describe.each(['propertytype', 'PROPERTY_TYPE'])('with the column %s', (typeColumn) => {
    const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));
    let app: Booted;
    let url: string;

    beforeAll(async () => {
      url = await create();
      const { sql, stop } = await boot(url, { plugins: [] });
      await sql(`CREATE TABLE propertyentry (ID numeric(18,0) NOT NULL PRIMARY KEY, ENTITY_NAME varchar(255),
        ENTITY_ID numeric(18,0), PROPERTY_KEY varchar(255), ${typeColumn} numeric(9,0))`);
      await sql('CREATE INDEX osproperty_all ON propertyentry (ENTITY_ID, ENTITY_NAME, PROPERTY_KEY)');
      for (const [index, table] of VALUE_TABLES.entries()) {
        await sql(
          `CREATE TABLE ${table} (ID numeric(18,0) NOT NULL PRIMARY KEY, propertyvalue ${COLUMN_TYPES[kind][index]})`,
        );
      }

      await sql(`INSERT INTO propertyentry VALUES (10, 'Address', 1, 'Street', 5), (12, 'Address', 1, 'Street', 5),
        (11, 'Address', 1, 'Street', 2), (13, 'Address', 1, 'java', 8), (14, 'Address', 1, 'props', 11),
        (15, 'Address', 1, 'bare', 2), (16, 'Address', 1, 'on', 1), (17, 'Address', 1, 'since', 7),
        (20, 'Address', 2, 'Street', 5), (21, 'Address', 2, 'Street', 5)`);
      await sql(
        `INSERT INTO propertystring VALUES (10, 'Old Road'), (12, 'Pine Avenue'), (20, 'Pine Avenue'), (21, 'Elm Row')`,
      );
      await sql('INSERT INTO propertynumber VALUES (11, 7), (16, 1)');
      await sql(`INSERT INTO propertydate VALUES (17, '2009-02-03 04:05:06')`);

      const bytes = kind === 'postgres' ? 'lo_from_bytea(0, $1)' : '?';
      await sql(`INSERT INTO propertydata VALUES (13, ${bytes})`, [JAVA_MAP]);
      await sql(`INSERT INTO propertydata VALUES (14, ${bytes})`, [
        Buffer.from('#Tue Feb 03\nname=Zo\xEB \\u20AC\n', 'latin1'),
      ]);
      await stop();

      app = await boot(url, { dbCreate: typeColumn === 'propertytype' ? 'update' : 'validate' });
    });
    afterAll(() => app?.stop());

    it('is left as it is', async () => {
      const tables = await app.application.beans.get<any>('sqlDatabase').describeTables(['propertyentry']);
      const { columns, uniqueKeys } = tables.get('propertyentry');
      expect([columns.length, uniqueKeys]).toEqual([5, []]);
    });

    it('reads the highest of repeated rows, and what Java wrote', async () => {
      const set = app.service.getPropertySet(1, 'Address');
      expect(await set.getAll()).toEqual({
        Street: 'Pine Avenue',
        bare: null,
        java: new JavaSerializedValue(JAVA_MAP),
        on: true,
        props: { name: 'Zoë €' },
        since: new Date('2009-02-03T04:05:06Z'),
      });
      expect(await set.getString('street')).toBe(null);
      expect(await app.service.findEntityIds('Address', 'Street', 'Pine Avenue')).toEqual([1]);
    });

    it('reports a Java-serialised object, and copies it unharmed', async () => {
      const copy = app.service.getPropertySet(3, 'Copy');
      await PropertySetManager.clone(app.service.getPropertySet(1, 'Address'), copy);

      const error = await copy.getObject('java').catch((thrown) => thrown);
      expect(error).toBeInstanceOf(JavaSerializedPropertyError);
      expect(error.message).toContain('"java" holds a Java-serialised java.util.HashMap');
      expect(error.value.bytes).toEqual(JAVA_MAP);
    });

    it('overwrites the row that counts, and removes the repeated ones with it', async () => {
      const set = app.service.getPropertySet(2, 'Address');
      await set.setString('Street', 'Oak Lane');
      await set.setString('street', 'another key');
      expect(await app.sql('SELECT propertyvalue FROM propertystring WHERE id = 21')).toEqual([['Oak Lane']]);

      await set.remove('Street');
      expect(await set.getAll()).toEqual({ street: 'another key' });
      expect(await app.sql('SELECT id FROM propertystring WHERE id IN (20, 21)')).toEqual([]);
    });

    it('numbers new rows itself, and leaves one entry for a key when writers race', async () => {
      const set = app.service.getPropertySet(4, 'Race');
      const values = { a: 'é', b: 2n ** 53n + 1n, c: 1.5, d: { x: 1 }, e: new Date(1000), f: 'x'.repeat(300) };

      await times(8, (n) =>
        withTransaction(() => Promise.all([set.increment('n'), set.setAll({ ...values, [`k${n % 2}`]: 1 })])),
      );
      expect(await set.getAll()).toEqual({ ...values, k0: 1, k1: 1, n: 8 });
      expect(await app.sql(`SELECT count(*) FROM propertyentry WHERE entity_name = 'Race'`)).toEqual([['9']]);
    });

    it('settles a race in empty tables too', async () => {
      for (const table of ['propertyentry', ...VALUE_TABLES]) await app.sql(`DELETE FROM ${table}`);

      const set = app.service.getPropertySet(5, 'Race');
      await times(6, () => set.increment('n'));
      expect([await set.getInt('n'), await app.sql('SELECT count(*) FROM propertyentry')]).toEqual([6, [['1']]]);
    });
  });

  it('boots without its tables, and says so on use', async () => {
    const { service, stop } = await boot(await create(), { dbCreate: 'none' });
    await expect(service.getPropertySet(1, 'A').getInt('a').finally(stop)).rejects.toThrow(
      'needs the table propertyentry',
    );
  });
});
