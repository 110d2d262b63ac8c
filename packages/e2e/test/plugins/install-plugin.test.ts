import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { CHECKOUT, createApp, TestApplication } from '../support';
import { pack, serveRegistry, type Registry } from '../support/registry';

const descriptor = (name: string, body = '') =>
  `const { Plugin } = require('sangreal'); exports.${name} = class extends Plugin { ${body} };`;

const tags = (body = '', manifest = {}) =>
  pack({ name: '@acme/tags', ...manifest }, { 'TagsPlugin.js': descriptor('TagsPlugin', `name = 'tags'; ${body}`) });

/** An application whose packages npm manages. Sangreal lies above it, so that npm has nothing to build. */
function managedApplication(): TestApplication {
  const base = temporaryFolder({ 'shop/package.json': '{\r\n\t"name": "shop",\r\n\t"sangreal": {}\r\n}\r\n' });
  fs.mkdirSync(path.join(base, 'node_modules'));
  fs.symlinkSync(CHECKOUT, path.join(base, 'node_modules/sangreal'), 'junction');
  return new TestApplication(path.join(base, 'shop'));
}

describe('install-plugin', () => {
  let registry: Registry;
  const attempt = (app: TestApplication, ...words: string[]) => app.attempt(words, { env: registry.env });
  const run = (app: TestApplication, ...words: string[]) => app.run(words, { env: registry.env });

  beforeAll(async () => {
    registry = await serveRegistry();
    const tarball = pack({ name: 'slugs' }, { 'index.js': 'module.exports = "from slugs";' });
    registry.add({ name: 'slugs', version: '1.0.0' }, fs.readFileSync(tarball));
  });
  afterAll(() => registry.close());

  describe.each([
    ['that npm installed', async () => managedApplication()],
    ['made with --skip-install', () => createApp()],
  ])('in an application %s', (_, create) => {
    let app: TestApplication;
    beforeAll(async () => void (app = await create()));

    it("installs a plugin's own dependencies, and a rebuilt tarball of the same version", async () => {
      const manifest = { dependencies: { slugs: '^1' } };
      await run(app, 'install-plugin', tags('', manifest));
      await run(app, 'install-plugin', tags(`description = require('slugs');`, manifest));
      expect((await app.run('list-plugins')).stdout).toMatch(/tags +1\.0\.0 +package @acme\/tags +from slugs/);
    });

    it('leaves everything as it was when the new version cannot load', async () => {
      const state = () =>
        [
          'package.json',
          'package-lock.json',
          'vendor/acme-tags-1.0.0.tgz',
          'node_modules/@acme/tags/TagsPlugin.js',
        ].map((file) => app.has(file) && app.read(file));
      const before = state();

      const { status, stderr } = await attempt(app, 'install-plugin', tags(`broken = require('./gone');`));
      expect([status, stderr]).toEqual([1, expect.stringContaining('The plugin "@acme/tags" could not be loaded')]);
      expect(state()).toEqual(before);
    });

    it('is undone by uninstall-plugin', async () => {
      await run(app, 'uninstall-plugin', 'tags');
      expect([app.read('package.json').includes('tags'), app.has('node_modules/@acme/tags')]).toEqual([false, false]);
    });
  });

  it.each([
    ['a name that the registry lacks', () => 'propertset', 'Did you mean "propertyset"?'],
    ['a package that is no plugin', () => 'slugs', 'slugs is not a Sangreal plugin'],
    [
      'a plugin for a later Sangreal',
      () => tags('', { peerDependencies: { sangreal: '>=99' } }),
      'needs Sangreal >=99',
    ],
    ['a folder that is no plugin', () => temporaryFolder(), 'It has no descriptor'],
    ['a missing file', () => 'gone.tgz', 'There is no file or folder gone.tgz'],
    ['Sangreal itself', () => 'sangreal', 'is not the name of a plugin'],
    [
      'the name of a built-in plugin',
      () => temporaryFolder({ 'AnyPlugin.ts': descriptor('AnyPlugin', `name = 'web';`) }),
      'Two plugins have the name "web"',
    ],
  ])('refuses %s, and leaves package.json as it was', async (_, what, message) => {
    const app = managedApplication();
    const before = app.read('package.json');

    const { status, stderr } = await attempt(app, 'install-plugin', what());
    expect([status, stderr, app.read('package.json')]).toEqual([1, expect.stringContaining(message), before]);
    expect([app.has('vendor'), app.has('package-lock.json')]).toEqual([false, false]);
  });

  it('warns of a dependency that will stop the boot, protects one that is met, and removes a lost folder', async () => {
    const app = managedApplication();
    app.write({ 'plugins/a/APlugin.ts': descriptor('APlugin', `name = 'a'; dependsOn = { propertyset: '*' };`) });

    expect((await run(app, 'install-plugin', 'plugins/a')).stderr).toContain('"a" needs the plugin "propertyset"');
    await run(app, 'install-plugin', 'propertyset');
    expect(app.read('package.json')).toContain('\t\t"plugins": [\r\n\t\t\t"./plugins/a",\r\n\t\t\t"propertyset"\r\n');
    expect((await attempt(app, 'uninstall-plugin', 'propertyset')).stderr).toContain('"a" needs "propertyset"');

    fs.rmSync(app.path('plugins'), { recursive: true });
    expect((await app.run('list-plugins')).output).toMatch(/a +\.\/plugins\/a +\(broken\)[^]*is no folder/);
    await run(app, 'uninstall-plugin', 'a');
    expect(JSON.parse(app.read('package.json')).sangreal.plugins).toEqual(['propertyset']);
  });
});
