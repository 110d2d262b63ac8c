import { copyExamples, type Server } from '../support';

describe('the examples', () => {
  const example = copyExamples();
  let server: Server;

  const page = async (path: string, cookie = '') => (await fetch(server.url + path, { headers: { cookie } })).text();
  const save = (values: Record<string, string>, cookie = '') =>
    fetch(`${server.url}/preferences/save`, {
      method: 'POST',
      body: new URLSearchParams(values),
      headers: { cookie },
      redirect: 'manual',
    });

  beforeAll(async () => {
    server = await example('music-store').serve();
  });

  it("show the blog in the store's layout, with the store's setting and its posts alone", async () => {
    expect(await page('/blog')).toMatch(/Music Store[^]*<h1>News<\/h1>[^]*Wolves are back[^]*The store is open/);
    expect(await page('/blog')).not.toContain('A first post');
    expect(await page('/blog/flags-down')).toContain('<p>The foghorn is on all three tracks.</p>');
    expect(await page('/')).toContain('<a href="/blog/open">The store is open</a>');
    expect((await fetch(`${server.url}/blog/none`)).status).toBe(404);
    expect((await fetch(`${server.url}/blog?offset=x`)).status).toBe(200);
  });

  it("keep each visitor's preferences in a PropertySet, across a restart", async () => {
    const cookies = (await save({ accent: 'teal', pageSize: '2' })).headers.getSetCookie();
    const visitor = cookies.find((cookie) => cookie.startsWith('visitor='))!.split(';')[0];
    expect((await save({ accent: 'pink', pageSize: '3' }, visitor)).status).toBe(422);

    await server.stop();
    server = await example('music-store').serve();

    const seen = async (cookie?: string) => [
      /data-accent="(\w+)"/.exec(await page('/', cookie))?.[1],
      JSON.parse(await page('/song.json', cookie)).length,
    ];
    expect([await seen(visitor), await seen(), await seen('visitor=x')]).toEqual([
      ['teal', 2],
      ['violet', 10],
      ['violet', 10],
    ]);
    expect((await example('music-store').run('list-properties Visitor')).stdout).toMatch(/accent +string +"teal"/);
  });
});
