import { BelongsTo, Controller, Domain, HasMany, HasOne, Property, Scaffold } from 'sangreal';
import type { Many, ManyMap, One } from 'sangreal';
import { controlOf, controlsOf, elementsOf } from '../support/markup';
import { useSite } from '../support/site';

class Line extends Domain {
  @Property() item!: string;
  @Property() price!: number | null;
}

class Note extends Domain {
  @Property() text!: string;
  @BelongsTo(() => Order) order!: One<Order>;
}

class Label extends Domain {
  @Property() text!: string;
  @BelongsTo(() => Order) order!: One<Order>;
}

class Tag extends Domain {
  @Property() name!: string;
}

class Order extends Domain {
  @HasMany(() => Line, { list: true, cascade: 'all-delete-orphan' }) lines!: Many<Line>;
  @HasMany(() => Note) notes!: ManyMap<Note>;
  @HasMany(() => Tag) tags!: Many<Tag>;
  @HasOne(() => Label) label!: One<Label>;
}

class OrderController extends Controller {
  static scaffold = Order;

  async limited(exclude: string) {
    const scaffold = new Scaffold(Order, this);
    this.render(String(await scaffold.save(await scaffold.bind(await scaffold.find(), { exclude }))));
  }
}

const site = useSite(() => ({ artefacts: { domain: [Order, Line, Note, Label, Tag], controller: [OrderController] } }));

const create = () =>
  site.add('Order', { lines: [{ item: 'Tea', price: 2 }], notes: { door: { text: 'Red' } }, label: { text: 'A' } });

const stored = (id: number) =>
  site.unit(async () => {
    const order = (await Order.get(id))!;
    const lines = (await order.lines).map(({ item, price }) => `${item} ${price}`);
    return [...lines, ...[...(await order.notes)].map(([key, { text }]) => `${key} ${text}`)];
  });

/** What a browser would send from a page, with no box ticked. */
function formIn(page: string): Record<string, string> {
  const sent = controlsOf(page).filter(({ attributes }) => attributes.type !== 'checkbox');
  return Object.fromEntries(sent.map(({ attributes }) => [attributes.name, attributes.value ?? '']));
}

const formOf = async (id: number) => formIn(await site.page(`/order/edit/${id}`));

it("shows a member's errors once, beside its fields and with what was typed", async () => {
  const id = await create();
  const form = { ...(await formOf(id)), 'lines.0.price': 'two', 'lines.1.item': '' };
  const { status, text } = await site.client.post(`/order/update/${id}`, { form });

  expect([status, controlOf(text, 'lines.0.price')?.attributes.value]).toEqual([422, 'two']);
  expect(elementsOf(text, 'p').flatMap(({ attributes, text }) => (attributes.class === 'error' ? text : []))).toEqual([
    'Price must be a whole number',
    'Item cannot be blank',
  ]);
  expect(await stored(id)).toEqual(['Tea 2', 'door Red']);
});

it('adds to a map whose members point back, and takes none out of it', async () => {
  const id = await create();
  const form = { ...(await formOf(id)), 'notes.0.__remove': 'on', 'notes.1.__key': 'bell', 'notes.1.text': 'Loud' };

  expect((await site.client.post(`/order/update/${id}`, { form })).status).toBe(303);
  expect((await stored(id)).sort()).toEqual(['Tea 2', 'bell Loud', 'door Red']);
});

it("never edits or takes another owner's member", async () => {
  const [id, other] = [await create(), await create()];
  const form = { ...(await formOf(id)), 'lines.0.id': (await formOf(other))['lines.0.id'], 'lines.0.item': 'Mine' };
  await site.client.post(`/order/update/${id}`, { form });

  expect([(await stored(id))[0], (await stored(other))[0]]).toEqual(['Mine 2', 'Tea 2']);
});

it.each(['lines.0.item', 'label.text'])('refuses a form that would undo a later change to %s, once', async (name) => {
  const id = await create();
  const form = await formOf(id);
  await site.client.post(`/order/update/${id}`, { form: { ...form, [name]: 'Theirs' } });

  // The owner's own version is left out, so that only the member's can tell.
  const { status, text } = await site.client.post(`/order/update/${id}`, { form: { ...form, version: '' } });
  expect([status, (await formOf(id))[name]]).toEqual([409, 'Theirs']);
  expect((await site.client.post(`/order/update/${id}`, { form: formIn(text) })).status).toBe(303);
});

it.each([
  ['lines', 'Tea 2'],
  ['lines.price', 'Jam 2'],
])('keeps to an exclude of %s', async (exclude, line) => {
  const id = await create();
  const form = { ...(await formOf(id)), 'lines.0.item': 'Jam', 'lines.0.price': '0', 'lines.1.item': 'More' };

  expect((await site.client.post(`/order/limited/${id}?exclude=${exclude}`, { form })).text).toBe('true');
  expect(await stored(id)).toEqual([line, 'door Red']);
});

it.each([
  '<lines><line><item>Tea</item><price>2</price></line></lines>',
  '<lines><position><item>Tea</item><price>2</price></position></lines>',
  '<lines><item>Tea</item><price>2</price></lines>',
])('binds %s as one member', async (lines) => {
  const body = `<order>${lines}<label><text>A</text></label></order>`;
  const { headers } = await site.client.post('/order/save', { headers: { 'content-type': 'text/xml' }, body });
  expect(await stored(Number(headers.location?.split('/').at(-1)))).toEqual(['Tea 2']);
});

it('adds to collections that are too large for a form, and keeps what they have', async () => {
  const many = (count: number, key: string) => Array.from({ length: count }, (_, index) => ({ [key]: `${index}` }));
  const id = await site.add('Order', { lines: many(51, 'item'), tags: many(201, 'name'), label: { text: 'A' } });
  const tag = String(await site.add('Tag', { name: 'urgent' }));
  const post = (form: Record<string, string>) => site.client.post(`/order/update/${id}`, { form });

  const form = await formOf(id);
  expect([(await post(form)).status, (await site.row('Order', id)).version]).toEqual([303, 0]);

  const { text } = await post({ ...form, __redisplay: '__more.lines', '__search.__more.tags': 'urgent' });
  expect(controlOf(text, '__more.tags')?.attributes.value).toBe(tag);
  expect(controlOf(text, '__more.lines.0.item')).toBeDefined();

  const refused = await post({ ...formIn(text), '__more.tags': tag });
  expect([refused.status, controlOf(refused.text, '__more.tags')?.attributes.checked]).toEqual([422, '']);

  await post({ ...formIn(refused.text), '__more.lines.0.item': 'Last', '__more.tags': tag });
  const lines = await stored(id);
  expect([lines.length, lines[0], lines.at(-1)]).toEqual([52, '0 null', 'Last null']);
  expect(await site.unit(async () => (await (await Order.get(id))!.tags).length)).toBe(202);
});
