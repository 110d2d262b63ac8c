import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder, writeFiles } from '@sangreal/test-support';
import { createApp, eventually, expectTypeErrors, SANGREAL, succeed, TestApplication } from '../support';
import { serveRegistry, type Registry } from '../support/registry';
import { HOST_FILES, NOTES_FILES } from './notes-plugin';

const text = async (url: string) => (await fetch(url)).text();
const manifestOf = (app: TestApplication) => JSON.parse(app.read('package.json'));

describe('a plugin, from create-plugin to its hosts', () => {
  let plugin: TestApplication;
  let tarball: string;
  let registry: Registry;

  const packed = (file: string) => execFileSync('tar', ['-xzOf', tarball, `package/${file}`], { encoding: 'utf8' });
  const install = (app: TestApplication, what: string) => app.run(['install-plugin', what], { env: registry.env });

  beforeAll(async () => {
    const cwd = path.join(temporaryFolder(), 'my plugins');
    fs.mkdirSync(cwd);
    await succeed(process.execPath, [SANGREAL, 'create-plugin', 'notes', '--skip-install'], { cwd });
    plugin = new TestApplication(path.join(cwd, 'notes'));
    tarball = plugin.path('notes-0.1.0.tgz');
    registry = await serveRegistry();
  });
  afterAll(() => registry.close());

  it('passes its own tests as it was created', async () => {
    expect((await plugin.run('test-app')).output).toMatch(/Tests: +1 passed/);
  });

  it('runs alone, with its own BootStrap and excluded files', async () => {
    plugin.write(NOTES_FILES);
    const server = await plugin.serve();

    expect(await text(`${server.url}/all-notes`)).toMatch(/<h1>Notes<\/h1>[^]*<li>sample</);
    expect(await text(`${server.url}/demo`)).toBe('demo');
    await server.stop();
  });

  it.each([
    ['src/wrong.ts', 'export const n: number = "x";', 'src/wrong.ts(1,14)'],
    ['src/wrong.ts', `export * from '../app/conf/BootStrap';`, 'imports app/conf/BootStrap.ts, which is not packaged'],
  ])('is not packaged while %s has %s', async (file, source, message) => {
    plugin.write({ [file]: source });
    const { status, stderr } = await plugin.attempt('package-plugin', { env: registry.env });
    fs.rmSync(plugin.path(file));
    expect([status, stderr, fs.existsSync(tarball)]).toEqual([1, expect.stringContaining(message), false]);
  });

  it('is packaged as JavaScript and declarations, without what is for running it alone', async () => {
    await plugin.run('install-plugin propertyset');
    await plugin.run('package-plugin', { env: registry.env });

    const files = execFileSync('tar', ['-tzf', tarball], { encoding: 'utf8' });
    expect(files).toMatch(/app\/domain\/Note\.js[^]*app\/domain\/Note\.d\.ts/);
    expect(files).not.toMatch(
      /(?<!\.d)\.ts$|conf\/(Config|DataSource|BootStrap|UrlMappings)|Demo|test\/|db\/|main\.ejs/m,
    );
    expect(JSON.parse(packed('package.json'))).toMatchObject({
      sangreal: { plugins: ['propertyset'] },
      peerDependenciesMeta: { sangreal: { optional: true } },
    });
    expect(packed('package.json')).not.toContain('file:');
  });

  it('is published as a dry run, which asks no registry', async () => {
    const { output } = await plugin.run('publish-plugin --dry-run --tag next', { env: registry.env });
    expect(output).toMatch(/NotesPlugin\.js[^]*with tag next[^]*notes@0\.1\.0 was not published/);
    expect(registry.requests).toEqual([]);
  });

  describe('installed from its tarball', () => {
    let app: TestApplication;

    beforeAll(async () => {
      app = await createApp(HOST_FILES);
      await install(app, tarball);
    });

    it('is kept in vendor/, and asks no registry', () => {
      expect(manifestOf(app)).toMatchObject({
        sangreal: { plugins: ['notes'] },
        dependencies: { notes: 'file:vendor/notes-0.1.0.tgz' },
      });
      expect([app.has('vendor/notes-0.1.0.tgz'), registry.requests]).toEqual([true, []]);
    });

    it("serves all that it brings, where the application's own do not win", async () => {
      const server = await app.serve();
      const { url } = server;
      expect(await text(`${url}/note/add?text=milk`)).toBe('1');

      const page = await fetch(`${url}/all-notes`);
      expect(page.headers.get('x-notes')).toBe('on');
      expect(await page.text()).toMatch(/Shop[^]*<h1>Memos<\/h1>\s*<p>Hello, Farewell<\/p>\s*<li>milk<\/li>/);

      const paths = ['/desk', '/note/about', '/notes.txt', '/notes-ping'];
      expect(await Promise.all(paths.map((each) => text(url + each)))).toEqual([
        'RED NOTE MILK',
        'from the host',
        'a static file',
        'pong',
      ]);
      expect((await fetch(`${url}/demo`)).status).toBe(404);
      await server.stop();
    });

    it("adds its types to the host's", () => expectTypeErrors(app, 'src/use.ts'));

    it("gives the host its finders and its controllers' names", async () => {
      const lines = [
        "import { Controller } from 'sangreal';",
        "import { Note } from 'notes/app/domain/Note';",
        'export class UseController extends Controller {',
        '  async index() {',
        "    const note: Note | null = await Note.findByTextLikeAndIdGreaterThan('m%', 0);",
        "    this.redirect({ controller: 'note', action: 'add', id: note?.id });",
        '    await Note.findByText(1);',
        "    this.redirect({ controller: 'note', action: 'ad' });",
        '  }',
        '}',
      ];
      app.write({ 'app/controllers/UseController.ts': lines.join('\n') });
      const { stdout } = await app.attempt('check');
      fs.rmSync(app.path('app/controllers/UseController.ts'));

      const places = stdout.match(/^\S+:\d+(?=:)/gm)!.filter((place) => !place.startsWith('src/use.ts'));
      expect(places).toEqual([7, 8].map((line) => `app/controllers/UseController.ts:${line}`));
    });

    it('is listed and described', async () => {
      expect((await app.run('list-plugins')).stdout).toMatch(
        /propertyset +\S+ +Sangreal, for notes.*\nnotes +0\.1\.0 +package notes/,
      );
      expect((await app.run('plugin-info notes')).stdout).toMatch(
        /notes\.heading[^]*Domain +Note\n[^]*Commands +count-notes/,
      );
    });

    it('leaves its tables when it is uninstalled, and gives way to the same plugin from npm', async () => {
      expect((await app.attempt('uninstall-plugin propertyset')).stderr).toContain('"notes" needs "propertyset"');
      await app.run('uninstall-plugin notes');
      expect([app.read('package.json').includes('notes'), app.has('node_modules/notes')]).toEqual([false, false]);

      registry.add(JSON.parse(packed('package.json')), fs.readFileSync(tarball));
      await install(app, 'notes');
      expect(manifestOf(app).dependencies.notes).toBe('^0.1.0');
      expect(new Set(registry.requests.map((request) => request.split('/')[1]))).toEqual(new Set(['notes']));
      expect((await app.run('count-notes')).stdout).toContain('1 notes');
    });
  });

  describe('used in place', () => {
    let app: TestApplication;

    beforeAll(async () => {
      app = await createApp(HOST_FILES);
      await install(app, plugin.root);
    });

    it("adds its types to the host's", () => expectTypeErrors(app, 'src/use.ts'));

    it("gets the host's copy of Sangreal, under Jest too", async () => {
      fs.unlinkSync(plugin.path('node_modules/sangreal'));
      writeFiles(plugin.path('node_modules/sangreal'), {
        'package.json': '{}',
        'index.js': 'throw new Error("the wrong copy")',
      });
      expect((await app.run('test-app')).output).toMatch(/Tests: +1 passed/);
    });

    it('is reloaded, reloads the artefacts of its type, and hears of changes', async () => {
      const server = await app.serve();
      const shows = (page: string, wanted: string) =>
        eventually(async () => expect(await text(server.url + page)).toContain(wanted));
      await text(`${server.url}/note/add?text=milk`);

      app.edit('app/stamps/RedStamp.ts', `'red'`, `'pink'`);
      await shows('/desk', 'PINK NOTE MILK');
      await server.waitFor('notes heard changed RedStamp');

      app.edit('app/controllers/DeskController.ts', 'shout(`', 'shout(`a ');
      await shows('/desk', 'A PINK NOTE MILK');

      plugin.edit('NotesPlugin.ts', 'toUpperCase', 'toLowerCase');
      await shows('/desk', 'pink note milk');
      plugin.edit('app/views/note/index.ejs', '<li>', '<li>* ');
      await shows('/all-notes', '* milk');

      app.write({ 'data/words.txt': 'x' });
      await server.waitFor('notes heard added words.txt');
      app.edit('app/conf/Config.ts', 'Memos', 'Jottings');
      await server.waitFor('notes heading Jottings');
      await server.stop();
    });
  });
});
