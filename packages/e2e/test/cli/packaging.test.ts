import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { CHECKOUT, succeed, TestApplication } from '../support';

// SQLite's install script may compile for minutes, so by default the checkout's binary stands in for it.
const FULL_INSTALL = Boolean(process.env.TEST_FULL_INSTALL);
const SQLITE_BINARY = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node';
const LIMIT = FULL_INSTALL ? 900_000 : 300_000;

const env = { npm_config_prefer_offline: 'true', npm_config_ignore_scripts: FULL_INSTALL ? undefined : 'true' };

// Packing fills dist/node_modules, which would hide the workspaces from the tests that run beside this one.
async function packACopy(): Promise<string> {
  const copy = temporaryFolder();
  const skipped = ['node_modules', '.git', 'examples', 'peers'];
  fs.cpSync(CHECKOUT, copy, {
    recursive: true,
    preserveTimestamps: true,
    filter: (file) => file === CHECKOUT || !skipped.includes(path.basename(file)),
  });

  // The copy borrows the checkout's dependencies, but builds against its own workspaces.
  const linkEach = (from: string, to: string) => {
    fs.mkdirSync(to, { recursive: true });
    for (const name of fs.readdirSync(from).filter((entry) => entry !== '@sangreal')) {
      fs.symlinkSync(path.join(from, name), path.join(to, name), 'junction');
    }
  };
  linkEach(path.join(CHECKOUT, 'node_modules'), path.join(copy, 'node_modules'));
  linkEach(path.join(copy, 'packages'), path.join(copy, 'node_modules/@sangreal'));

  const folder = temporaryFolder();
  await succeed('npm', ['pack', '--loglevel=error', '--pack-destination', folder], { cwd: copy });
  return path.join(folder, fs.readdirSync(folder)[0]);
}

describe('the tarball', () => {
  let app: TestApplication;
  let checkOfLinked: string;

  beforeAll(async () => {
    const tools = temporaryFolder({ 'package.json': '{}' });
    const install = ['install', await packACopy(), '--ignore-scripts', '--no-audit', '--no-fund'];
    await succeed('npm', install, { cwd: tools, env });

    const root = path.join(temporaryFolder(), 'my shop');
    const installed = path.join(tools, 'node_modules/sangreal/dist/bin.js');
    await succeed(process.execPath, [installed, 'create-app', root], { cwd: tools, env });

    const linked = new TestApplication(path.join(temporaryFolder(), 'linked'), installed);
    await succeed(process.execPath, [installed, 'create-app', linked.root, '--skip-install'], { cwd: tools, env });
    await linked.run('create-controller store');
    checkOfLinked = (await linked.attempt('check')).stdout;

    // From here on the application has only itself, as on another machine.
    fs.rmSync(path.join(tools, 'node_modules'), { recursive: true });
    app = new TestApplication(root, path.join(root, 'node_modules/sangreal/dist/bin.js'));
    if (!FULL_INSTALL) app.write({ [SQLITE_BINARY]: fs.readFileSync(path.join(CHECKOUT, SQLITE_BINARY)) });

    await app.run('create-domain-class Artist name:string');
    await app.run('create-controller store');
  }, LIMIT);

  it('makes an application that carries its own copy', () => {
    const { resolved } = JSON.parse(app.read('package-lock.json')).packages['node_modules/sangreal'];

    expect(resolved).toMatch(/^file:vendor\/sangreal-.*\.tgz$/);
    expect(app.has(resolved.slice('file:'.length))).toBe(true);
    expect(app.read('.gitignore')).toContain('node_modules');
  });

  it('checks an application, its tests included, that has installed nothing', () => {
    expect(checkOfLinked).toBe('No problems.\n');
  });

  it('serves pages and stores rows', async () => {
    await app.run('create-scaffold-controller Artist');
    const server = await app.serve();
    const body = new URLSearchParams({ name: 'Wren Alder' });

    expect(await (await fetch(`${server.url}/artist/save`, { method: 'POST', body })).text()).toContain('Wren Alder');
    expect(await (await fetch(`${server.url}/store`)).text()).toContain('<h1>Store</h1>');
    expect((await server.stop()).status).toBe(0);
  });

  it(
    "runs the application's tests",
    async () => {
      expect((await app.run('test-app')).output).toMatch(/Tests: +(\d+) passed, \1 total/);

      await app.run('create-functional-test home');
      const jest = [app.path('node_modules/jest/bin/jest.js'), 'Home'];
      expect((await succeed(process.execPath, jest, { cwd: app.root })).output).toMatch(/Tests: +1 passed/);
    },
    LIMIT,
  );

  it('builds the application, and starts the build', async () => {
    await app.run('build');
    const server = await app.serve('start --host 127.0.0.1', { env: { SECRET_KEY: 'k'.repeat(64) } });

    expect(await (await fetch(`${server.url}/store`)).text()).toContain('<h1>Store</h1>');
    expect((await server.stop()).status).toBe(0);
  });

  it('has types that the application checks against', async () => {
    const tsc = [app.path('node_modules/typescript-native/bin/tsc')];
    app.write({ 'src/wrong.ts': "import { Artist } from '../app/domain/Artist';\nArtist.create({ name: 1 });" });

    const failure = await succeed(process.execPath, tsc, { cwd: app.root }).catch((error) => error.message);
    expect(failure.match(/^\S+(?=,\d+\): error)/gm)).toEqual(['src/wrong.ts(2']);
  });

  it('checks its conventions, its views and what it adds to the framework', async () => {
    const lines = [
      "import type { Application, Controller } from 'sangreal';",
      "import { Artist } from '../app/domain/Artist';",
      "declare module 'sangreal' { interface Config { shop: { open: boolean } } interface Session { user?: number } }",
      'export const use = (c: Controller, { config }: Application): [boolean, number | undefined] => {',
      "  void Artist.findAllByNameLikeOrName('W%', 'Ann', { sort: 'name' });",
      "  void Artist.findByNmae('Ann');",
      "  c.redirect({ controller: 'stroe' });",
      '  return [config.shop.open, c.session.user];',
      '};',
    ];
    app.write({
      'src/wrong.ts': lines.join('\n'),
      'app/views/store/index.ejs': '<%= heading %>\n<%= heading.lenght %>',
    });

    const { stdout } = await app.attempt('check');
    expect(stdout.match(/^\S+:\d+(?=:)/gm)).toEqual([
      'app/views/store/index.ejs:2',
      'src/wrong.ts:6',
      'src/wrong.ts:7',
    ]);
  });

  it('imports by name from an ES module', async () => {
    const source = `import { Domain, Controller, defineConfig } from 'sangreal';
      console.log(Domain.name, Controller.name, typeof defineConfig);`;
    const { stdout } = await succeed(process.execPath, ['--input-type=module', '--eval', source], { cwd: app.root });

    expect(stdout).toBe('Domain Controller function\n');
  });

  it('is handed the command when another copy is run in its application', async () => {
    app.edit('node_modules/sangreal/package.json', /"version": ".*?"/, '"version": "99.0.0"');
    const { stdout } = await new TestApplication(app.root).run('--version', { cwd: app.path('app/domain') });

    expect(stdout).toBe('99.0.0\n');
  });
});
