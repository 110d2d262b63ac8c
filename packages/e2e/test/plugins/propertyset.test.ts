import { createApp, expectTypeErrors, type TestApplication } from '../support';

const FILES = {
  'app/domain/Album.ts': `import { Domain } from 'sangreal';
    export class Album extends Domain {}`,

  'src/use.ts': `import { definePropertySet, PropertySetManager } from 'sangreal/propertyset';
    import { Album } from '../app/domain/Album';

    const Preferences = definePropertySet({
      theme: { type: 'string', default: 'light', inList: ['light', 'dark'] },
      visits: { type: 'long', default: 0n, min: 0 },
      name: { type: 'string', maxSize: 20, validator: (name) => name.length > 1 },
    });
    definePropertySet({ a: { type: 'strng' } }); // wrong
    definePropertySet({ a: { type: 'int', default: 'x' } }); // wrong
    definePropertySet({ a: { type: 'string', default: 'c', inList: ['a', 'b'] } }); // wrong
    definePropertySet({ a: { type: 'int', maxSize: 1 } }); // wrong

    export async function use(album: Album) {
      const preferences = Preferences.of(album);
      const theme: 'light' | 'dark' = await preferences.get('theme');
      const visits: bigint = await preferences.increment('visits');
      const all: { theme: string; name: string | null } = await preferences.getAll();
      const plays: number = await album.propertySet.getInt('plays');
      await preferences.setAll({ theme: 'dark', visits: 2, name: null });

      const name: string = await preferences.get('name'); // wrong
      await preferences.get('them'); // wrong
      await preferences.set('theme', 'blue'); // wrong
      await preferences.setAll({ visits: '2' }); // wrong
      await preferences.increment('theme'); // wrong
      await album.propertySet.setInt('plays', '1'); // wrong
      PropertySetManager.getInstance('gorm'); // wrong
    }`,
};

const EVERY_TYPE = [
  ['boolean', true],
  ['data', 'AP8='],
  ['date', '2024-03-10T02:30:00.123Z'],
  ['double', 2],
  ['int', -7],
  ['long', '9223372036854775807'],
  ['object', { a: [1, null] }],
  ['properties', { 'a.b': 'é' }],
  ['string', '007'],
  ['text', null],
  ['xml', '<a>🍕</a>'],
].map(([type, value]) => ({ entityName: 'Album', entityId: 1, key: type, type, value }));

describe('the plugin propertyset', () => {
  let app: TestApplication;
  const exported = async (words = '') => JSON.parse((await app.run(`export-properties ${words}`)).stdout).properties;

  beforeAll(async () => {
    app = await createApp(FILES);
    expect((await app.run('install-plugin propertyset')).stdout).toContain('Installed the plugin propertyset');
  });

  it('has its keys and values checked by the compiler', () => expectTypeErrors(app, 'src/use.ts'));

  it('keeps log lines out of an export that is piped', async () => {
    const { stdout, stderr } = await app.run('export-properties', { env: { SANGREAL_SERVER_PROT: '1' } });
    expect([JSON.parse(stdout).properties, stderr]).toEqual([[], expect.stringContaining('SANGREAL_SERVER_PROT')]);
  });

  it('imports and exports every type unchanged', async () => {
    const java = {
      entityName: 'Visitor',
      entityId: 'a-1',
      key: 'java',
      type: 'object',
      javaSerialized: 'rO0ABXQAAXg=',
    };
    app.write({ 'in.json': JSON.stringify({ format: 1, properties: [java, ...EVERY_TYPE] }) });

    expect((await app.run('import-properties in.json')).stdout).toContain('Imported 12 properties.');
    expect(await exported()).toEqual([...EVERY_TYPE, java]);
    expect((await app.attempt('export-properties in.json')).stderr).toContain('in.json already exists');
  });

  it('sets, gets and lists', async () => {
    await app.run('set-property User 7 size 25 --type int');
    expect((await app.attempt('set-property User 7 size 2.5')).stderr).toContain('INT takes a whole number');
    expect((await app.run('get-property User 7 size')).stdout).toBe('25\n');
    expect((await app.run('list-properties User')).stdout).toMatch(/^Entity.*\nUser +7 +size +int +25\n$/);
  });

  it('imports nothing from a file that clashes with what is stored, unless told to replace', async () => {
    const property = (entityId, key) => ({ entityName: 'User', entityId, key, type: 'string', value: 'x' });
    app.write({ 'clash.json': JSON.stringify({ format: 1, properties: [property(6, 'a'), property(7, 'size')] }) });

    const { status, stderr } = await app.attempt('import-properties clash.json');
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining('Nothing was imported. User 7: The property "size" is INT'),
    ]);
    expect(await exported('--entity User')).toHaveLength(1);

    await app.run('import-properties clash.json --replace');
    expect(await exported('--entity User')).toEqual([property(6, 'a'), property(7, 'size')]);
  });
});
