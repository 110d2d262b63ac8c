import fs from 'node:fs';
import path from 'node:path';
import { filesUnder } from '@sangreal/core';
import { eventually } from '../support';
import { controller, COUNT_BOOTS, runningApp, type Running } from './support';

const FILES = {
  ...COUNT_BOOTS,
  'app/conf/DataSource.ts': `export default { url: 'sqlite::memory:', dbCreate: 'create-drop' };`,
  'app/conf/Config.ts': `export default { motto: 'config one' };`,
  'app/conf/BootStrap.ts': `import { Album } from '../domain/Album';
    export class BootStrap {
      async init() { await Album.create({ title: 'Seeded' }).save({ failOnError: true }); }
      async destroy() { console.log('Albums at the end: ' + (await Album.count())); }
    }`,
  'app/conf/MarkFilters.ts': `import { Filters } from 'sangreal';
    export class MarkFilters extends Filters {
      filters = [{ controller: '*', before() { this.response.setHeader('X-Mark', 'filter one'); } }];
    }`,
  'app/domain/Album.ts': `import { Domain, Property } from 'sangreal';
    export class Album extends Domain {
      @Property() title!: string;
    }`,
  'app/services/StoreService.ts': `import { shared } from '../../src/shared';
    export class StoreService { word() { return 'service one'; } shared() { return shared; } }`,
  'app/taglib/StoreTagLib.ts': `import { TagLib } from 'sangreal';
    export class StoreTagLib extends TagLib { static namespace = 'store'; word() { return 'tag one'; } }`,
  'app/i18n/messages.properties': 'store.word=message one\n',
  'app/views/store/page.ejs':
    '<p>view one, <store:word/>, <g:message code="store.word"/>, <g:render template="part"/></p>',
  'app/views/store/_part.ejs': 'template one',
  'src/shared.ts': `export const shared = 'shared one';`,
  'src/helper.ts': `export { deep } from './deep/deep';`,
  'src/deep/deep.ts': `export const deep = 'helper one';`,
  'src/data.json': '{ "word": "json one" }',
  'src/script.js': `module.exports = require('./inner.js');`,
  'src/inner.js': `exports.script = 'script one';`,
  'lib/outside.ts': `export const outside = 'outside one';`,
  'app/controllers/StoreController.ts': controller(
    'Store',
    `@Inject() storeService!: any;
    @Inject() config!: any;
    page() {}
    index() {
      const { storeService, config } = this;
      const words = [deep, data.word, script, outside, storeService.word(), storeService.shared(), config.motto];
      this.render(['controller one', ...words].join());
    }
    async albums() { this.render({ json: await Album.list({ sort: 'id' }) }); }
    async add() { await Album.bind(this.params).save({ failOnError: true }); this.render('added'); }
    visit() { this.render(String((this.session.visits = (this.session.visits ?? 0) + 1))); }`,
    `import { Album } from '../domain/Album'; import { deep } from '../../src/helper'; import data from '../../src/data.json';
    import { script } from '../../src/script.js'; import { outside } from '../../lib/outside';`,
  ),
  'app/controllers/SlowController.ts': controller(
    'Slow',
    `async index() {
      console.log('Waiting for release');
      await new Promise((resolve) => (globalThis.release = resolve));
      return { word: 'old action', albums: await Album.count() };
    }
    quick() { this.render({ view: 'index', model: { word: 'old action', albums: 0 } }); }
    release() { globalThis.release(); this.render('released'); }`,
    `import { Album } from '../domain/Album';`,
  ),
  'app/views/slow/index.ejs': 'old view, <%= word %>, <%= albums %>',
};

describe('a running server', () => {
  let running: Running;
  const boots = async () => Number(await running.text('/boots'));

  beforeAll(async () => {
    running = await runningApp(FILES);
  });

  it.each([
    ['controller', 'app/controllers/StoreController.ts', '/store', 0],
    ['helper', 'src/deep/deep.ts', '/store', 0],
    ['json', 'src/data.json', '/store', 0],
    ['script', 'src/inner.js', '/store', 0],
    ['outside', 'lib/outside.ts', '/store', 0],
    ['view', 'app/views/store/page.ejs', '/store/page', 0],
    ['template', 'app/views/store/_part.ejs', '/store/page', 0],
    ['message', 'app/i18n/messages.properties', '/store/page', 0],
    ['service', 'app/services/StoreService.ts', '/store', 1],
    ['shared', 'src/shared.ts', '/store', 1],
    ['config', 'app/conf/Config.ts', '/store', 1],
    ['tag', 'app/taglib/StoreTagLib.ts', '/store/page', 1],
  ])('shows an edit of the %s in %s to the next request for %s, after %d boots', async (word, file, url, count) => {
    const before = await boots();
    expect(await running.text(url)).toContain(`${word} one`);

    running.app.edit(file, `${word} one`, `${word} two`);
    expect(await running.text(url)).toContain(`${word} two`);
    expect((await boots()) - before).toBe(count);
  });

  it('reloads filters and mappings', async () => {
    running.app.edit('app/conf/MarkFilters.ts', 'filter one', 'filter two');
    expect((await running.get('/store')).headers['x-mark']).toBe('filter two');

    running.app.edit('app/conf/UrlMappings.ts', 'map(404', `map('/front', { controller: 'store' }); map(404`);
    expect(await running.text('/front')).toContain('controller');
  });

  it('adds a column and keeps the rows and the session, without running BootStrap again', async () => {
    const cookie = (await running.get('/store/visit')).headers['set-cookie']![0].split(';')[0];
    await running.get('/store/add?title=Blue');

    running.app.edit('app/domain/Album.ts', 'title!: string;', 'title!: string; @Property() year?: number;');
    await running.get('/store/add?title=Court&year=1974');

    expect(JSON.parse(await running.text('/store/albums'))).toMatchObject([
      { title: 'Seeded', year: null },
      { title: 'Blue', year: null },
      { title: 'Court', year: 1974 },
    ]);
    expect(await running.text('/store/visit', { cookie })).toBe('2');
  });

  it('follows new, moved and deleted files and folders', async () => {
    const { app, get, text } = running;

    app.write({
      'app/controllers/admin/deep/ReportController.ts': controller('Report', 'index() {}'),
      'app/views/report/index.ejs': 'report one',
    });
    expect(await text('/report')).toBe('report one');

    app.edit('app/views/report/index.ejs', 'one', 'two');
    expect(await text('/report')).toBe('report two');

    fs.renameSync(app.path('app/controllers/admin'), app.path('parked'));
    expect((await get('/report')).status).toBe(404);

    fs.renameSync(app.path('parked'), app.path('app/controllers/staff'));
    expect(await text('/report')).toBe('report two');

    fs.rmSync(app.path('app/controllers/staff/deep/ReportController.ts'));
    expect((await get('/report')).status).toBe(404);
  });

  it('scaffolds a domain class that is created while it runs', async () => {
    await running.app.run('create-domain-class Artist name:string');
    await running.app.run('create-scaffold-controller Artist');

    expect(await running.text('/artist/create')).toContain('name="name"');
  });

  it('refreshes the generated types after a save', async () => {
    const types = () => filesUnder(running.app.path('.sangreal/types')).map((file) => fs.readFileSync(file, 'utf8'));
    expect(types().join()).not.toMatch(/country/i);

    running.app.edit('app/domain/Artist.ts', 'name!: string;', 'name!: string; @Property() country?: string;');
    await eventually(() => expect(types().join()).toMatch(/country/i));
  });

  describe.each<[string, (file: string, text: string) => void]>([
    ['writes in place', (file, text) => fs.writeFileSync(file, text)],
    [
      'renames a new file over the old',
      (file, text) => {
        const temporary = path.join(path.dirname(file), 'StoreController.ts.1234');
        fs.writeFileSync(temporary, text);
        fs.renameSync(temporary, file);
      },
    ],
    [
      'moves the old file away first',
      (file, text) => {
        fs.renameSync(file, `${file}~`);
        fs.writeFileSync(file, text);
        fs.rmSync(`${file}~`);
      },
    ],
  ])('with an editor that %s', (_, save) => {
    it('shows each of many quick saves', async () => {
      const file = 'app/controllers/StoreController.ts';

      for (let edit = 10; edit < 25; edit++) {
        save(running.app.path(file), running.app.read(file).replace(/'controller \w+'/, `'controller ${edit}'`));
        expect(await running.text('/store')).toContain(`controller ${edit},`);
      }
      expect(running.server.stderr).toBe('');
    });
  });

  it('ends on the whole file when it is written in parts', async () => {
    const file = running.app.path('app/controllers/StoreController.ts');
    const text = fs.readFileSync(file, 'utf8').replace(/'controller \w+'/, `'controller whole'`);

    fs.writeFileSync(file, text.slice(0, -40));
    await running.get('/store');
    fs.appendFileSync(file, text.slice(-40));

    expect(await running.text('/store')).toContain('controller whole');
  });

  it('does not reload for what the application writes, for tests, or for backups', async () => {
    const [before, printed] = [await boots(), running.server.stdout.length];
    running.app.write({
      'app.log': 'x',
      'state.json': '{}',
      'public/uploads/cover.png': 'x',
      'test/unit/Some.test.ts': '// nothing',
      'app/domain/.Album.ts.swp': 'x',
      'app/domain/Album.ts~': 'x',
    });

    expect(await boots()).toBe(before);
    expect(running.server.stdout.slice(printed)).toBe('');
  });

  it('finishes a request in flight on the old action and view, while new requests get the new', async () => {
    const { app, server, text } = running;
    await text('/slow/quick');
    const slow = text('/slow');
    await server.waitFor('Waiting for release');

    app.write({
      'app/controllers/SlowController.ts': app.read('app/controllers/SlowController.ts').replaceAll('old', 'new'),
    });
    app.edit('app/views/slow/index.ejs', 'old', 'new');
    expect(await text('/slow/quick')).toBe('new view, new action, 0');

    await text('/slow/release');
    expect(await slow).toBe('old view, old action, 3');
  });

  it('says that an edited BootStrap waits for a restart, and still runs its destroy', async () => {
    running.app.edit('app/conf/BootStrap.ts', 'Seeded', 'Again');
    await running.server.waitFor('A reload does not run BootStrap');

    const { status, stdout } = await running.server.stop();
    expect([status, stdout]).toEqual([0, expect.stringContaining('Albums at the end: 3')]);
  });
});
