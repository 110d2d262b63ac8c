import { createApp, expectTypeErrors, type TestApplication } from '../support';

const TYPED = `import { Cacheable, CacheEvict, CachePut } from 'sangreal/cache';
  export class Typed {
    @Cacheable('a') async all(id: number, name?: string) { return [id, name]; }
    @Cacheable('a', { key: (id: number) => id, timeToLive: 5 }) async one(id: number, name: string) { return name; }
    @CacheEvict(['a', 'b']) async clear() {}
    @Cacheable('a') sync() { return 1; } // wrong
    @CacheEvict('a', { key: (id: string) => id }) async evict(id: number) {} // wrong
    @CachePut('a', {}) async put() {} // wrong
  }`;

describe('the plugin cache', () => {
  let app: TestApplication;

  beforeAll(async () => {
    app = await createApp({ 'app/views/index.ejs': '<cache:block key="top">One <%= Math.random() %></cache:block>' });
    await app.run('install-plugin cache');
  });

  it('shows an edit to a cached block at once', async () => {
    const server = await app.serve();
    const page = async () => (await fetch(server.url)).text();
    try {
      expect(await page()).toBe(await page());
      app.edit('app/views/index.ejs', 'One', 'Two');
      expect(await page()).toMatch(/^Two/);
    } finally {
      await server.stop();
    }
  }, 120_000);

  it('has its decorators checked by the compiler', async () => {
    app.write({ 'src/use.ts': TYPED });
    await expectTypeErrors(app, 'src/use.ts');
  });
});
