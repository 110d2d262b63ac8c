import { eventually } from '../support';
import { controller, runningApp } from './support';

const RELOADS = 9;

// Each file counts the copies of its class that were made, and those that the collector has not freed.
const FILES = {
  'src/track.ts': `const made = (globalThis.made ??= {});
    export function track(kind: string, value: object) { (made[kind] ??= []).push(new WeakRef(value)); }`,
  'app/conf/resources.ts': `import { track } from '../../src/track';
    export default (beans, application) => track('application', application);`,
  'app/domain/Album.ts': `import { Domain, Property } from 'sangreal'; import { track } from '../../src/track';
    export class Album extends Domain { @Property({ email: true }) title!: string; }
    track('domain', Album); // 0`,
  'app/services/StoreService.ts': `import { track } from '../../src/track'; import { Album } from '../domain/Album';
    export class StoreService { async add() { await Album.create({ title: 'a@example.com' }).save({ failOnError: true }); } }
    track('service', StoreService);`,
  'app/controllers/AlbumController.ts': `${controller(
    'Album',
    `static scaffold = Album;
    @Inject() storeService!: any;
    async add() { await this.storeService.add(); this.session.seen = await Album.countByTitleLike('a%'); this.render('ok'); }`,
    `import { track } from '../../src/track'; import { Album } from '../domain/Album';`,
  )} track('controller', AlbumController); // 0`,
  'app/controllers/MemoryController.ts': controller(
    'Memory',
    `index() {
      gc();
      const counts = Object.entries(globalThis.made).map(([kind, all]) => [kind, [all.length, all.filter((one) => one.deref()).length]]);
      this.render({ json: Object.fromEntries(counts) });
    }`,
  ),
};

describe('reloading', () => {
  it('frees the old applications and classes, also those of boots that failed', async () => {
    const { app, server, get, text } = await runningApp(FILES, { NODE_OPTIONS: '--expose-gc' });
    const editAndVisit = async (file: string, edit: number) => {
      app.edit(file, /\/\/ \d+/, `// ${edit}`);
      for (const path of ['/album/add', '/album', '/album/create']) expect((await get(path)).status).toBe(200);
    };

    for (let edit = 1; edit <= RELOADS; edit++) {
      if (edit % 3 === 0) {
        app.edit('app/services/StoreService.ts', /$/, ' throw new Error("Broken");');
        expect((await get('/album')).status).toBe(500);
        app.write({ 'app/services/StoreService.ts': FILES['app/services/StoreService.ts'] });
      }

      await editAndVisit('app/domain/Album.ts', edit);
    }
    for (let edit = 1; edit <= RELOADS; edit++) await editAndVisit('app/controllers/AlbumController.ts', edit);

    // The first application stays with the connection that it opened, the last is in use,
    // and one of Node's timers may hold the request that started it.
    await eventually(async () => {
      const counts = Object.entries<number[]>(JSON.parse(await text('/memory')));
      expect(counts.filter(([, [made]]) => made > RELOADS)).toHaveLength(4);
      expect(counts.filter(([, [, alive]]) => alive > 3)).toEqual([]);
    }, 20_000);
    await server.stop();
  }, 120_000);
});
