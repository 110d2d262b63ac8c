import { temporaryFolder } from '@sangreal/test-support';
import { Application } from '../../src';

const shop = {
  name: 'shop',
  defaultConfig: { shop: { currency: 'EUR', tags: ['a', 'b'], tax: 1 }, environments: { test: { shop: { tax: 0 } } } },
  configFiles: { Warehouse: 'warehouse' },
};

const root = temporaryFolder({
  'app/conf/Config.ts': `export default {
    secretKey: 'from the file',
    shop: { tags: ['c'], currency: undefined },
    environments: { production: { shop: { tax: 20 } }, staging: { shop: { tax: 5 } } },
  };`,
  'app/conf/Warehouse.ts': `export default { size: 1, environments: { production: { size: 100 } } };`,
});

async function configOf(options) {
  const application = new Application({ root, plugins: [shop], variables: {}, ...options });
  await application.prepare();
  return application.config as any;
}

describe('settings', () => {
  it("merges the files over plugins' defaults: groups deeply, arrays whole, undefined not at all", async () => {
    expect((await configOf({})).shop).toEqual({ currency: 'EUR', tags: ['c'], tax: 1 });
  });

  it.each([
    [{ environment: 'test' }, 0, 1],
    [{ environment: 'prod' }, 20, 100],
    [{ variables: { SANGREAL_ENV: 'staging' } }, 5, 1],
    [{ variables: { SANGREAL_ENV: 'staging' }, environment: 'production' }, 20, 100],
    [{ environment: 'constructor' }, 1, 1],
  ])("applies the environment's block for %j", async (options, tax, size) => {
    const config = await configOf(options);

    expect([config.shop.tax, config.warehouse]).toEqual([tax, { size }]);
    expect(config).not.toHaveProperty('environments');
  });

  it('lets a variable win over the file, and an override over both', async () => {
    const variables = { SECRET_KEY: 'from the variable' };

    expect((await configOf({})).secretKey).toBe('from the file');
    expect((await configOf({ variables })).secretKey).toBe('from the variable');
    expect((await configOf({ variables, config: { secretKey: 'given' } })).secretKey).toBe('given');
  });

  it('gives each application a copy of its own', async () => {
    (await configOf({})).shop.tax = 99;
    expect((await configOf({})).shop.tax).toBe(1);
  });

  it('does nothing with a __proto__ key', async () => {
    const config = await configOf({ config: JSON.parse('{ "__proto__": { "polluted": true } }') });
    expect([config.polluted, ({} as any).polluted]).toEqual([undefined, undefined]);
  });

  it('refuses a file that exports no settings', async () => {
    const broken = temporaryFolder({ 'app/conf/Config.ts': 'export const config = {};' });
    await expect(configOf({ root: broken })).rejects.toThrow('Write "export default defineConfig({ ... })".');
  });
});
