import { createHash, randomUUID } from 'node:crypto';
import { describeEachDatabase, describeWithRedis } from '@sangreal/test-support';
import { boot, Visitor } from './support';

/** Pays on one server, and submits the same page to the other while that payment is held up. */
async function submitsTwice(first, second = first) {
  const confirm = await first.visitor.toConfirm();
  const elsewhere = Object.assign(new Visitor(second.origin), { cookie: first.visitor.cookie });

  let release;
  const held = new Promise<void>((resolve) => (release = resolve));
  first.till.beforePaying = second.till.beforePaying = () => held;

  const submits = [first.visitor.signal(confirm, 'pay'), elsewhere.signal(confirm, 'pay')];
  const waiting = await Promise.race(submits);
  expect([waiting.status, waiting.headers.get('refresh')]).toEqual([202, '1']);
  expect((await elsewhere.signal(confirm, 'pay')).text).toContain('One moment');

  release();
  await Promise.all(submits);
  expect((await elsewhere.open(waiting.path)).text).toContain('Thanks Pine/2');
  expect([...new Set([first.till, second.till])].flatMap(({ sales }) => sales)).toEqual(['Pine/2']);
}

it('buys once for overlapping submits, in memory', async () => submitsTwice(await boot()));

describeEachDatabase('sessions in the database', (databases) => {
  it('buys once for overlapping submits to two servers', async () => {
    const config = {
      session: { store: 'database' },
      dataSource: { url: await databases.create(), dbCreate: 'update' },
    };
    await submitsTwice(await boot(config), await boot(config));
  });
});

describeWithRedis('sessions in Redis', (url) => {
  it('buys once for overlapping submits to two servers', async () => {
    const config = { session: { store: 'redis', timeout: 120 }, redis: { url, prefix: `${randomUUID()}:` } };
    await submitsTwice(await boot(config), await boot(config));
  });
});

describe('the stored format', () => {
  const id = 'a'.repeat(24);

  async function resume(format: number, state: string) {
    const { application, visitor } = await boot();
    const scope = `{"albums":[{"$":"webflow.row","value":["Album",7]}],"price":{"$":"Decimal","value":"2"},"address":{"street":"Oak","floor":1}}`;
    const snapshots = { 2: `1:{"frames":[{"state":"${state}","scope":${scope}}],"rejected":[]}` };
    const execution = {
      format,
      owner: 'shop/buy',
      turn: 'b',
      usedAt: 0,
      latest: 2,
      snapshots,
      conversation: '1:{"visits":4}',
      ended: false,
      exit: null,
    };

    const secret = 'c'.repeat(43);
    const values = { [`value.webflow.${id}`]: `1:${JSON.stringify(execution)}`, [`value.webflow.${id}.b`]: '1:true' };
    application.beans
      .get<any>('sessionStore')
      .create(createHash('sha256').update(secret).digest('base64url'), values, 60_000);
    visitor.cookie = `sangreal.sid=${secret}`;
    return { visitor, page: await visitor.open(`/shop/buy?execution=${id}-2`) };
  }

  it('opens format 1', async () => {
    const { visitor, page } = await resume(1, 'confirm');
    expect(page.text).toMatch(/Confirm Oak\/1[^]*\[gone\] total 4 visits 4/);
    expect((await visitor.signal(page, 'pay')).text).toContain('Thanks Oak/1');
  });

  it.each([
    [2, 'confirm'],
    [1, 'removed'],
    [1, 'pay'],
    [1, 'gift'],
  ])('restarts from format %i in the state %s', async (format, state) => {
    expect((await resume(format, state)).page.text).toContain('expired');
  });
});
