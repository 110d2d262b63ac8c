import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { Application } from '../../src';

const shop = {
  name: 'shop',
  defaultConfig: { shop: { name: 'Shop', tax: 1, open: false, tags: ['a'], sizes: [1], apiKey: undefined } },
};

const configFile = (settings: object) => ({ 'app/conf/Config.ts': `export default ${JSON.stringify(settings)};` });

async function prepared(files, options: any = {}) {
  const warnings: string[] = [];
  const application = new Application({
    root: temporaryFolder(files),
    plugins: [shop],
    variables: {},
    config: { log: { listener: ({ msg }) => warnings.push(msg!) } },
    ...options,
  });
  await application.prepare();
  return { application, config: application.config as any, variables: application.variables, warnings };
}

const external = (name: string, content: string | Buffer, options = {}) =>
  prepared({ [name]: content }, { variables: { SANGREAL_CONFIG: name }, ...options });

describe('.env', () => {
  it.each([
    ['A=1', '1'],
    ['  export A = two words  # a comment', 'two words'],
    ['A=ab#cd', 'ab#cd'],
    ['A=x=y$z', 'x=y$z'],
    ['A= # nothing', ''],
    ['A=" padded # \\"x\\"\\n" # a comment', ' padded # "x"\n'],
    ["A='C:\\new'", 'C:\\new'],
    ['A="one\r\ntwo"\r\n', 'one\ntwo'],
    ["A=it's", "it's"],
    ['# A=1\n\nA=2\nA=3', '3'],
    [Buffer.from('\uFEFFA=é\r\n', 'utf16le'), 'é'],
    [Buffer.from('A=é', 'latin1'), 'é'],
  ])('reads %j', async (text, value) => {
    expect((await prepared({ '.env': text })).variables).toEqual({ A: value });
  });

  it.each(['hunter2', 'B: hunter2', 'B="hunter2', 'B="hunter2" x', 'B=“hunter2”'])(
    'names the line of %j, not its text',
    async (line) => {
      const { message } = await prepared({ '.env': `A=1\n${line}\n` }).catch((error) => error);

      expect(message).toContain('.env:2: This line cannot be read.');
      expect(message).not.toContain('hunter2');
    },
  );

  it("yields to the environment's own file, and both to real variables", async () => {
    const files = { '.env': 'A=1\nB=1\nSECRET_KEY=1', '.env.production': 'B=2\nSECRET_KEY=2', '.env.test': 'A=9' };
    const { variables, config } = await prepared(files, { environment: 'production', variables: { SECRET_KEY: '3' } });

    expect([variables.A, variables.B, config.secretKey]).toEqual(['1', '2', '3']);
  });

  it('reaches process.env, and leaves it again when the file changes', async () => {
    const read = (text: string) => prepared({ '.env': text }, { variables: process.env });

    await read('SHOP_GREETING=hello\nSHOP_OTHER=x');
    await read('SHOP_GREETING=goodbye');
    expect([process.env.SHOP_GREETING, process.env.SHOP_OTHER]).toEqual(['goodbye', undefined]);

    await read('');
    expect(process.env.SHOP_GREETING).toBeUndefined();
  });

  it('cannot choose the environment', async () => {
    await expect(prepared({ '.env': 'SANGREAL_ENV=production' })).rejects.toThrow('cannot set SANGREAL_ENV');
  });
});

describe('external files', () => {
  it('are merged over Config in order, under variables', async () => {
    const { config, application } = await prepared(
      {
        ...configFile({
          configLocations: ['a.properties', 'optional:none.json', 'b.json'],
          shop: { name: 'Config', tax: 2, apiKey: 'Config' },
        }),
        'a.properties': 'shop.name=a\nshop.tax=3\nshop.open=true\nenvironments.production.shop.open=false',
        'b.json':
          '{ "shop": { "tax": 4, "tags": ["b"] }, "environments": { "development": { "shop": { "sizes": [4] } } } }',
        'c.ts': 'export default { shop: { tax: 5 as number, tags: ["c"] } };',
      },
      { variables: { SANGREAL_CONFIG: 'c.ts', SANGREAL_SHOP_TAX: '6' } },
    );

    expect(config.shop).toEqual({ name: 'a', tax: 6, open: true, tags: ['c'], sizes: [4], apiKey: 'Config' });
    expect(application.configFiles.map((file) => path.basename(file))).toEqual([
      'a.properties',
      'none.json',
      'b.json',
      'c.ts',
    ]);
  });

  it('give text the type of the setting, and leave other text as it is', async () => {
    const lines = [
      'shop.name=007',
      'shop.tax=2.5 ',
      'shop.open=Yes',
      'shop.tags=x, y',
      'shop.sizes=2,3',
      'shop.apiKey=123',
    ];
    const more = ['mine.zip=01234', 'log.levels.service.StoreService=debug', '__proto__.polluted=true'];
    const { config } = await external('a.properties', [...lines, ...more].join('\n'));

    expect(config.shop).toEqual({ name: '007', tax: 2.5, open: true, tags: ['x', 'y'], sizes: [2, 3], apiKey: '123' });
    expect([config.mine, config.log.levels['service.StoreService']]).toEqual([{ zip: '01234' }, 'debug']);
    expect([config.polluted, ({} as any).polluted]).toEqual([undefined, undefined]);
  });

  it('give a type to quoted numbers and booleans in JSON too', async () => {
    const { config } = await external('a.json', '{ "shop": { "name": " 1 ", "tax": "2", "open": "false" } }');
    expect(config.shop).toMatchObject({ name: ' 1 ', tax: 2, open: false });
  });

  it('load as editors save them', async () => {
    const { config } = await external('a.json', Buffer.from('\uFEFF{ "shop": { "name": "Café" } }\r\n', 'utf16le'));
    expect(config.shop.name).toBe('Café');
  });

  it.each([
    ['a.properties', 'shop.tax=1,5', /"shop.tax" in .*a.properties has the wrong kind of value. Write a number/],
    ['a.properties', 'shop.open=maybe', /Write true or false/],
    ['a.properties', 'shop=1', /It is a group/],
    ['a.properties', 'a=1\na.b=2', /"a.b" in .* clashes/],
    ['a.json', '{\n"a": 1,\n}', /a.json:3 is not valid JSON/],
    ['a.json', '[]', /does not hold an object/],
    ['a.json', '{ "log": "debug" }', /"log" in .* It is a group/],
    ['a.json', '{ "log": false }', /"log" in .* is a group of settings/],
    ['a.json', '{ "shop": { "tax": "n/a" } }', /Write a number/],
    ['a.ts', 'export const a = 1;', /write "export default/],
    ['a.yaml', 'a: 1', /Use .properties, .json, .ts or .js/],
  ])('refuse %s with %j', async (name, text, message) => {
    await expect(external(name, text)).rejects.toThrow(message);
  });

  it('must exist, except for a build', async () => {
    const files = { ...configFile({ configLocations: ['missing.json'] }), '.env': 'broken' };
    expect((await prepared(files, { externalConfig: false })).config.shop.tax).toBe(1);

    await expect(prepared({ ...files, '.env': '' })).rejects.toThrow('missing.json does not exist');
  });

  it('are looked for in the home folder first, as .env is', async () => {
    const home = temporaryFolder({ '.env': 'SANGREAL_CONFIG=a.json,b.json', 'a.json': '{ "a": "home" }' });
    const files = { 'a.json': '{ "a": "root" }', 'b.json': '{ "b": "root" }' };
    const { config, application } = await prepared(files, { variables: { SANGREAL_HOME: home } });

    expect([config.a, config.b, fs.realpathSync(application.home)]).toEqual(['home', 'root', fs.realpathSync(home)]);
  });
});

describe('a misspelt setting', () => {
  it("stops the boot when it is close to one of the framework's, and names its file", async () => {
    await expect(prepared(configFile({ log: { file: { maxsize: 1 } } }))).rejects.toThrow(
      'There is no setting "log.file.maxsize", which app/conf/Config.ts gives. Did you mean "log.file.maxSize"?',
    );
    await expect(external('a.properties', 'log.levl=debug')).rejects.toMatchObject({ code: 'E_UNKNOWN_SETTING' });
  });

  it.each([
    [{ logs: { level: 'debug' } }, 'Did you mean "log"?'],
    [{ secretkey: 'x' }, 'Did you mean "secretKey"?'],
    [{ 'log.level': 'debug' }, 'Write it inside the group "log".'],
    [{ log: { colours: true } }, '"log" has level, levels'],
    [{ shop: { taxx: 2 } }, 'Did you mean "shop.tax"?'],
  ])("is a warning when it could be the application's own: %j", async (settings, hint) => {
    expect((await prepared(configFile(settings))).warnings).toEqual([expect.stringContaining(hint)]);
  });

  it('is a warning in a variable', async () => {
    const { warnings } = await prepared(
      {},
      { variables: { SANGREAL_LOG_LEVL: 'debug', SANGREAL_SOMETHING_ELSE: '1' } },
    );
    expect(warnings).toEqual(['The variable SANGREAL_LOG_LEVL names no setting. Did you mean "SANGREAL_LOG_LEVEL"?']);
  });

  it("is not seen in the application's own settings", async () => {
    const own = { blog: { title: 'x', level: 1 }, logo: 'a.png', shop: { currency: 'EUR' }, beans: { any: { x: 1 } } };
    const { config, warnings } = await prepared(configFile(own));

    expect(config).toMatchObject(own);
    expect(warnings).toEqual([]);
  });
});
