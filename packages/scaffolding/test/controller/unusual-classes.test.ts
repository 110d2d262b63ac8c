import {
  Controller,
  Domain,
  Embedded,
  HasMany,
  Property,
  Reference,
  type Many,
  type ManyMap,
  type One,
} from 'sangreal';
import { controlOf, controlsOf, elementsOf, linkOf, rowsOf } from '../support/markup';
import { useSite } from '../support/site';

class Order extends Domain {
  @Property() total!: number;

  toString() {
    return `Order of ${this.total.toFixed(2)}`;
  }
}

/** Each of its names also means something to a request. */
class Entry extends Domain {
  @Property() action!: string;
  @Property() format!: 'json' | 'paper';
  @Property({ type: 'date' }) date!: string;
  @Property() lang!: string;
  @Property() max!: number;
  @Property() download!: string;
  @Property({ bindable: true }) version!: number;
  @Reference(() => Order) order!: One<Order | null>;
  @HasMany('int', { list: true }) list!: Many<number>;
  @HasMany('int', { map: true }) counts!: ManyMap<number>;

  static mapping = { version: false };
}

class Settings {
  @Property() enabled: boolean = true;
  @Property() retries: number = 3;
}

class Engine extends Domain {
  @Property({ type: 'float' }) litres!: number;
}

class Reading extends Domain {
  @Property() at!: Date;
  @Property() sensor!: bigint;
  @Embedded(() => Settings) settings!: Settings;
  @Reference(() => Engine, { cascade: 'all' }) engine!: One<Engine | null>;

  static mapping = { id: { composite: ['at', 'sensor'] } };
}

class Sample extends Domain {
  @Property({ type: 'json' }) data!: object;
  @Property() note!: string | null;
}

class Empty extends Domain {}

class Slug extends Domain<string> {
  @Property({ maxSize: 5 }) id!: string;

  static mapping = { id: { generator: 'assigned' } };
}

const domain = [Order, Entry, Reading, Engine, Empty, Sample, Slug];
const controller = domain.map((type) => {
  const name = `${type.name}Controller`;
  return Object.defineProperty(
    class extends Controller {
      static scaffold = type;
    },
    'name',
    { value: name },
  );
});

const site = useSite(() => ({ artefacts: { domain, controller }, config: { server: { contextPath: '/admin' } } }));
const post = (address: string, form: string) => site.client.post(`/admin/${address}`, { form });

async function create(name: string, form: string) {
  const { status, headers, text } = await post(`${name}/save`, form);
  expect([status, elementsOf(text, 'p').map((note) => note.text)]).toEqual([303, []]);
  return headers.location!;
}

it('shows forms for an object whose toString needs values that it does not have', async () => {
  await site.page('/admin/order/create');
  const address = await create('order', 'total=5');
  expect(rowsOf(await site.page('/admin/order'))).toEqual(['Order of 5.00']);

  expect((await post('order/save', 'total=')).status).toBe(422);
  expect((await site.client.post(address.replace('show', 'update'), { form: 'total=' })).status).toBe(422);
});

it("stores properties that have the names of a request's own parameters", async () => {
  const order = await site.add('Order', { total: 1 });
  const values = `action=delete&format=json&date=2024-01-31&lang=de&max=1&download=x&version=7&order.id=${order}&list[0]=4`;
  const address = await create('entry', values);

  expect((await post(address.replace('/admin/', '').replace('show', 'update'), 'version=8')).status).toBe(303);
  expect((await site.client.get(`${address}.json`)).json).toMatchObject({
    action: 'delete',
    format: 'json',
    date: '2024-01-31',
    lang: 'de',
    version: 8,
  });
  expect(linkOf(await site.page(address), 'Edit')).toBe(address.replace('show', 'edit'));
  expect(rowsOf(await site.page(`/admin/entry?sort=order&order=desc&filter.order=${order}`))).toEqual(['delete']);

  const { text } = await post('entry/save', 'format=stone&list[0]=4&list[1]=four');
  expect([controlOf(text, 'list[0]')?.attributes.value, controlOf(text, 'list[1]')?.attributes.value]).toEqual([
    '4',
    'four',
  ]);
});

it('shows the start of a long collection of plain values, and gives it no control', async () => {
  const numbers = Array.from({ length: 201 }, (_, index) => index + 1000);
  const values = { action: 'a', format: 'paper', date: '2024-01-31', lang: 'x', max: 1, download: 'x', version: 1 };
  const id = await site.add('Entry', {
    ...values,
    list: numbers,
    counts: Object.fromEntries(numbers.map((number) => [`k${number}`, number])),
  });
  const page = await site.page(`/admin/entry/edit/${id}`);

  expect(page.match(/and 191 more/g)).toHaveLength(2);
  expect(page).toContain('<li>1000</li>');
  expect(page).toMatch(/k1\d\d\d:/);
  expect(controlsOf(page).filter(({ attributes }) => /list|counts/.test(attributes.name))).toEqual([]);
});

it("starts a form with an embedded class's defaults, and leaves an untouched optional object out", async () => {
  const form = await site.page('/admin/reading/create');
  expect(controlOf(form, 'settings.retries')?.attributes.value).toBe('3');
  expect(controlOf(form, 'settings.enabled')?.attributes).toHaveProperty('checked');
  expect(controlOf(form, 'engine.litres')?.attributes).not.toHaveProperty('required');

  const address = await create(
    'reading',
    'at=2024-01-31T10:00:00.5&sensor=9007199254740993&settings.retries=3&engine.litres=&engine._litres=number',
  );
  expect((await site.client.get(`${address}?format=json`)).json).toMatchObject({
    sensor: '9007199254740993',
    engine: null,
  });

  await site.client.post(address.replace('show', 'update'), { form: 'engine.litres=1.5' });
  expect(controlOf(await site.page(address.replace('show', 'edit')), 'engine.litres')?.attributes.value).toBe('1.5');
});

it('manages a class with no properties', async () => {
  const address = await create('empty', '');
  expect(linkOf(await site.page('/admin/empty?q=1'), 'Empty 1')).toBe(address);
  expect(rowsOf(await site.page('/admin/empty?q=word'))).toEqual([]);
});

it('checks a declared id, and reaches one that a path cannot hold', async () => {
  expect((await post('slug/save', 'id=too-long')).status).toBe(422);

  for (const id of ['..', '.', 'a/..']) {
    const { pathname, search } = new URL(await create('slug', `id=${id}`), site.url);
    expect(elementsOf(await site.page(pathname + search), 'h1')[0].text).toBe(id);
  }
});

it('stores no "format" or "lang" that only chooses the answer', async () => {
  const address = await create('entry', 'action=a&format=paper&date=2024-01-31&lang=fi&max=1&download=x&version=1');
  const update = `${address.replace('show', 'update')}?format=json&lang=en`;

  expect((await site.client.post(update, { json: { max: 2 } })).json).toMatchObject({
    format: 'paper',
    lang: 'fi',
    max: 2,
  });
  expect((await site.client.post(update, { form: 'lang=sv' })).json).toMatchObject({ format: 'paper', lang: 'sv' });
});

it.each(['json', 'xml'])('changes nothing when a row is sent back in %s as it was read', async (format) => {
  const id = await site.add('Sample', { data: { id: 1, sizes: [2], on: true, off: null }, note: ' a\r\n' });
  const request = { headers: { 'content-type': `application/${format}` } };
  const { text } = await site.client.get(`/admin/sample/show/${id}.${format}`);
  const put = async (body: string) =>
    (await site.client.send('PUT', `/admin/sample/update/${id}`, { ...request, body })).text;

  expect(await put(text)).toBe(text);
  expect(await put(text.replace('true', 'false'))).toContain('false');
});
