import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { describeEachDatabase, describeWithRedis, proxyTo, temporaryFolder } from '@sangreal/test-support';
import { Redis } from 'ioredis';
import { eventually, Program, type Server } from '../support';
import { builtShop, notesAt, PRODUCTION, recordsOf, send, serveBuild, underLoad } from './support';

let build: string;
beforeAll(async () => void (build = (await builtShop()).path('target/app')));

const ownHome = () => ({ SANGREAL_HOME: temporaryFolder() });
const statusOf = async ({ url }: Server, page: string) => (await send(url + page)).status;

/** Logs in on one instance, and follows the redirect, a reload and a logout on the others. */
async function expectSharedLogin(one: Server, two: Server) {
  const login = await send(`${one.url}/user/login?name=wren`, { method: 'POST' });
  const headers = { cookie: login.headers['set-cookie']![0].split(';')[0] };
  const seenBy = async ({ url }: Server) => JSON.parse((await send(`${url}/user`, { headers })).text);

  expect(await seenBy(two)).toEqual({ user: 'wren', message: 'Welcome' });
  expect(await seenBy(one)).toEqual({ user: 'wren', message: null });
  await send(`${two.url}/user/logout`, { method: 'POST', headers });
  expect(await seenBy(one)).toEqual({ user: null, message: null });
}

describeEachDatabase('a server', (databases) => {
  it('loses no acknowledged write to SIGKILL, and fails no request on SIGTERM', async () => {
    const env = { DATABASE_URL: await databases.create() };

    const first = await serveBuild(build, env);
    const killed = await underLoad(first, () => first.stop('SIGKILL'));
    expect(killed.endings).not.toContain('never interrupted');

    const second = await serveBuild(build, env);
    expect(await notesAt(second)).toEqual(expect.arrayContaining(killed.acknowledged));

    // A connection that is refused carried no request, so a client can safely take it elsewhere.
    const stopped = await underLoad(second, () => second.stop());
    expect([stopped.endings, (await second.ended).status]).toEqual([['ECONNREFUSED'], 0]);
  });

  if (databases.kind === 'sqlite') return;

  it('answers 503 while its database is cut off, and recovers by itself', async () => {
    const proxy = await proxyTo(await databases.create());
    const server = await serveBuild(build, { DATABASE_URL: proxy.url });
    const statuses = () =>
      Promise.all(['/note', '/health/ready', '/health/live'].map((page) => statusOf(server, page)));
    expect(await statuses()).toEqual([200, 200, 200]);

    proxy.cut();
    expect([await statuses(), await statuses()]).toEqual([
      [503, 503, 200],
      [503, 503, 200],
    ]);

    proxy.restore();
    await eventually(async () => expect(await statuses()).toEqual([200, 200, 200]));
    expect(await notesAt(server)).toEqual(['seed']);
    expect((await server.stop()).status).toBe(0);
    proxy.close();
  });
});

it('on SIGTERM finishes the request in flight, and only then runs destroy', async () => {
  const server = await serveBuild(build, ownHome());
  const release = path.join(temporaryFolder(), 'release');
  const held = send(`${server.url}/note/hold?until=${encodeURIComponent(release)}`);
  await server.waitFor('Holding');

  process.kill(server.pid, 'SIGTERM');
  await eventually(() => expect(statusOf(server, '/note')).rejects.toMatchObject({ code: 'ECONNREFUSED' }));
  process.kill(server.pid, 'SIGTERM');
  fs.writeFileSync(release, '');

  expect(await held).toMatchObject({ status: 200, text: 'held' });
  expect(await server.ended).toMatchObject({ status: 0, stdout: expect.stringContaining('destroy saw 1') });
});

it('outlives a promise that nothing awaited, and stops in order after an error that nothing caught', async () => {
  const server = await serveBuild(build, ownHome());
  await send(`${server.url}/note/forget`);
  await server.waitFor('Forgotten');
  await send(`${server.url}/note/crash`);

  expect(await server.ended).toMatchObject({ status: 1, stdout: expect.stringContaining('destroy saw') });
  expect(recordsOf(server).flatMap(({ level, err }) => (err ? `${level} ${err.message}` : []))).toEqual([
    'error Forgotten',
    'fatal In a timer',
  ]);
});

describe('workers', () => {
  it('boot in turn, share sessions, replace one that dies, and all drain on SIGTERM', async () => {
    const server = await serveBuild(build, ownHome(), ['--workers', '2']);
    const pids = async () => {
      const seen = new Set<number>();
      for (let turn = 0; turn < 6; turn++) seen.add(Number((await send(`${server.url}/note/pid`)).text));
      expect(seen.size).toBe(2);
      return [...seen];
    };

    const [victim, survivor] = await eventually(pids);
    expect(await notesAt(server)).toEqual(['seed']);
    await expectSharedLogin(server, server);

    process.kill(victim, 'SIGKILL');
    await server.waitFor('ended with SIGKILL');
    expect(await eventually(pids)).toEqual(expect.arrayContaining([survivor]));

    const { endings } = await underLoad(server, () => server.stop());
    const { status, stdout } = await server.ended;
    expect([endings, status, stdout.match(/destroy saw/g)?.length]).toEqual([['ECONNREFUSED'], 0, 2]);
  });

  it.each([
    [{ SHOP_BROKEN: 'true' }, /^Error: No seed\n.*BootStrap\.ts:5:\d+\)\n$/],
    [{ SANGREAL_SESSION_STORE: 'memory' }, /cannot share sessions in memory/],
  ])('do not start with %j, and say why once', async (more, message) => {
    const env = { ...PRODUCTION, ...ownHome(), ...more };
    const result = await new Program(process.execPath, ['server.js', '--workers=2'], { cwd: build, env }).finish();
    expect([result.status, result.stderr]).toEqual([1, expect.stringMatching(message)]);
  });
});

describeWithRedis('two instances', (url) => {
  it('share a login and flash messages through Redis', async () => {
    const prefix = `sangreal-test-${randomBytes(6).toString('hex')}:`;
    const proxy = await proxyTo(url);

    // Each has a database of its own, so only Redis can carry the session.
    const start = (REDIS_URL: string) => serveBuild(build, { ...ownHome(), REDIS_URL, SANGREAL_REDIS_PREFIX: prefix });
    const [one, two] = await Promise.all([start(url), start(proxy.url)]);
    await expectSharedLogin(one, two);

    proxy.cut();
    const pages = ['/note', '/user/login?name=wren', '/health/ready'];
    expect(await Promise.all(pages.map((page) => statusOf(two, page)))).toEqual([200, 503, 503]);

    proxy.restore();
    await eventually(() => expectSharedLogin(two, one));
    expect((await Promise.all([one.stop(), two.stop()])).map(({ status }) => status)).toEqual([0, 0]);

    const client = new Redis(url);
    for (const key of await client.keys(`${prefix}*`)) await client.del(key);
    await client.quit();
    proxy.close();
  });
});
