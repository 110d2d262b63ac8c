import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { createApp, eventually } from '../support';
import { ask, controller, COUNT_BOOTS, runningApp, type Running } from './support';

const PLUGIN = {
  '../notes/package.json': '{ "name": "notes", "version": "1.0.0" }',
  '../notes/NotesPlugin.ts': `import path from 'node:path';
    import { Plugin } from 'sangreal';
    export class NotesPlugin extends Plugin {
      watchedResources = ['data/*.csv'];
      artefactTypes = [
        { name: 'task', folder: 'tasks', suffix: 'Task', scope: 'singleton' },
        { name: 'rule', folder: 'rules', suffix: 'Rule', scope: 'prototype', reloadsInPlace: true },
      ];
      doWithBeans(beans) { beans.value('motto', 'descriptor one'); }
      onChange({ file, kind, artefact }) { console.log(['Heard', kind, path.basename(file), artefact?.shortName].join(' ')); }
      onConfigChange({ file }) { console.log('Settings in ' + path.basename(file)); }
    }`,
  '../notes/app/controllers/NoteController.ts': controller(
    'Note',
    `@Inject() application!: any;
    index() { return { word: 'controller one' }; }
    bean(id: string) { const bean = this.application.beans.get(id); this.render(bean.word ?? bean); }`,
  ),
  '../notes/app/views/note/index.ejs': 'view one, <%= word %>',
};

const FILES = {
  ...COUNT_BOOTS,
  ...PLUGIN,
  'app/tasks/SweepTask.ts': `export class SweepTask { word = 'task one'; }`,
  'app/rules/PriceRule.ts': `export class PriceRule { word = 'rule one'; }`,
  'data/rates.csv': 'a,1',
  'app/domain/Album.ts': `import { Domain, Property } from 'sangreal';
    export class Album extends Domain { @Property() title!: string; }`,
  'app/controllers/AlbumController.ts': controller(
    'Album',
    `async index() { this.render(String(await Album.count())); }
    async add() { await Album.create({ title: 'Blue' }).save(); this.render('added'); }
    @Inject() config!: any;
    greeting() { this.render(this.config.greeting.word); }
    shout() { this.render((this as any).loud('one')); }`,
    `import { Album } from '../domain/Album';`,
  ),
};

async function occupyPort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { port: (server.address() as net.AddressInfo).port, free: () => once(server.close(), 'close') };
}

describe('a running server', () => {
  let running: Running;
  const boots = async () => Number(await running.text('/boots'));
  const listPlugins = (plugins: string[]) => {
    const manifest = JSON.parse(running.app.read('package.json'));
    running.app.write({ 'package.json': JSON.stringify({ ...manifest, sangreal: { plugins } }) });
  };

  beforeAll(async () => {
    running = await runningApp(FILES);
  });

  it('loads a plugin that is added to package.json', async () => {
    expect((await running.get('/note')).status).toBe(404);

    listPlugins(['../notes']);
    expect(await running.text('/note')).toBe('view one, controller one');
  });

  it.each([
    ['controller', '../notes/app/controllers/NoteController.ts', '/note', 0],
    ['view', '../notes/app/views/note/index.ejs', '/note', 0],
    ['descriptor', '../notes/NotesPlugin.ts', '/note/bean/motto', 1],
    ['task', 'app/tasks/SweepTask.ts', '/note/bean/sweepTask', 1],
    ['rule', 'app/rules/PriceRule.ts', '/note/bean/priceRule', 0],
  ])("reloads a plugin's %s in %s, seen at %s, after %d boots", async (word, file, url, count) => {
    const before = await boots();

    running.app.edit(file, `${word} one`, `${word} two`);
    expect(await running.text(url)).toContain(`${word} two`);
    expect((await boots()) - before).toBe(count);
  });

  it('tells a plugin, once each, of its artefacts and of the files that it watches', async () => {
    const { app, server } = running;

    app.write({ 'data/rates.csv': 'a,2' });
    await server.waitFor('Heard changed rates.csv');
    fs.rmSync(app.path('app/tasks/SweepTask.ts'));
    await server.waitFor('Heard removed SweepTask.ts');

    expect(server.stdout.match(/^Heard.*\S/gm)).toEqual([
      'Heard changed SweepTask.ts SweepTask',
      'Heard changed PriceRule.ts PriceRule',
      'Heard changed rates.csv',
      'Heard removed SweepTask.ts',
    ]);
  });

  it('follows .env and external settings, and tells the plugins', async () => {
    const { app, server, text } = running;
    app.write({
      'app/conf/Config.ts': `export default {
        configLocations: ['optional:../.shop.properties'],
        greeting: { word: process.env.GREETING ?? 'none' },
      };`,
    });
    expect(await text('/album/greeting')).toBe('none');
    await server.waitFor('Settings in Config.ts');

    for (const word of ['hello', 'howdy']) {
      app.write({ '.env': `GREETING=${word}\n` });
      expect(await text('/album/greeting')).toBe(word);
    }
    await server.waitFor('Settings in .env');

    app.write({ '../.shop.properties': 'greeting.word=outside\n' });
    await eventually(async () => expect(await text('/album/greeting')).toBe('outside'));
    await server.waitFor('Settings in .shop.properties');

    for (const file of ['.env', '../.shop.properties']) fs.rmSync(app.path(file));
    expect(await text('/album/greeting')).toBe('none');
  });

  it('gives an edited controller the methods that a plugin adds at the boot', async () => {
    const hook = `doWithDynamicMethods(application) {
      for (const { value } of application.artefacts('controller')) value.prototype.loud = (text) => text.toUpperCase();
    }`;
    running.app.edit('../notes/NotesPlugin.ts', 'doWithBeans', `${hook} doWithBeans`);
    expect(await running.text('/album/shout')).toBe('ONE');

    running.app.edit('app/controllers/AlbumController.ts', `'one'`, `'two'`);
    expect(await running.text('/album/shout')).toBe('TWO');
  });

  it('drops a plugin that is taken out of package.json', async () => {
    listPlugins([]);
    expect((await running.get('/note')).status).toBe(404);
  });

  it('moves to another database, and finds the first one untouched, whatever dbCreate says', async () => {
    const { app, server, text } = running;
    await text('/album/add');

    app.edit('app/conf/DataSource.ts', 'development.db', 'other.db');
    expect(await text('/album')).toBe('0');
    await server.waitFor('now uses another database');

    app.write({ 'app/conf/DataSource.ts': `export default { url: 'sqlite:db/development.db', dbCreate: 'create' };` });
    expect(await text('/album')).toBe('1');
    await server.stop();
  });
});

describe('the port', () => {
  const onPort = (port: number) => ({ 'app/conf/Config.ts': `export default { server: { port: ${port} } };` });

  it('follows the settings, and stays when the new one is taken', async () => {
    const app = await createApp(onPort(0));
    const server = await app.serve('run-app', { env: { PORT: undefined } });
    const other = await occupyPort();

    app.write(onPort(other.port));
    await server.waitFor(`The server stays at ${server.url}`);
    expect((await ask(server.url)).status).toBe(200);

    const next = await occupyPort();
    await Promise.all([other.free(), next.free()]);
    app.write(onPort(next.port));
    await server.waitFor(`Browse to http://localhost:${next.port}`);

    expect((await ask(`http://127.0.0.1:${next.port}`)).status).toBe(200);
    await expect(ask(server.url)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
    expect((await server.stop()).status).toBe(0);
  });

  it('is open on loopback alone', async () => {
    const server = await (await createApp()).serve();
    const { port } = new URL(server.url);

    // Every 127.x address is this machine on Linux, so a socket on all addresses would answer this one too.
    expect((await ask(`http://127.0.0.1:${port}`)).status).toBe(200);
    if (process.platform === 'linux') {
      await expect(ask(`http://127.0.0.2:${port}`)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
    }
    await server.stop();
  });
});

describe('outside development', () => {
  it('reloads, but shows no source, adds no script, and keeps the last good code', async () => {
    const file = 'app/controllers/StoreController.ts';
    const app = await createApp({ [file]: controller('Store', `index() { this.render('one'); }`) });
    const server = await app.serve('test run-app');

    expect((await ask(server.url, { accept: 'text/html' })).text).not.toContain('__sangreal');
    expect((await ask(`${server.url}/__sangreal/events`)).status).toBe(404);

    app.edit(file, 'one', 'two');
    await eventually(async () => expect((await ask(`${server.url}/store`)).text).toBe('two'));

    app.edit(file, 'index()', 'index(');
    await server.waitFor('StoreController.ts:4');
    expect((await ask(`${server.url}/store`)).text).toBe('two');
    await server.stop();
  });
});
