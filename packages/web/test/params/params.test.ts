import { isPlainObject } from '@sangreal/core';
import { Command, isUntrusted, Property } from '@sangreal/validation';
import { Controller } from '@sangreal/web';
import { multipart } from '../support/client';
import { served } from '../support/serve';

class EventCommand extends Command {
  @Property({ type: 'date' }) date!: string | null;
  @Property() action!: string | null;
  @Property() format!: string | null;
}

class ParamsController extends Controller {
  echo() {
    this.render({ json: { ...this.params } });
  }
  convert(method: string, pattern?: string) {
    const fallback = { int: 9, long: 9, float: 9.5, boolean: true, date: new Date(0), list: ['none'] }[method];
    const call = (...more: unknown[]) => (this.params as any)[method]('a.v', ...(pattern ? [pattern] : []), ...more);
    this.render({ json: [call(), call(fallback)] });
  }
  shape() {
    const { params } = this;
    params.added = 1;
    const facts = [isPlainObject(params), isUntrusted(params), isUntrusted(params.a), Object.keys(this.params)];
    this.render({ json: [...facts, ({} as any).polluted ?? 'clean', `${params.a}`] });
  }
  event(event: EventCommand, date: string) {
    this.render({ json: [event, date, this.params.action, this.params.date('date'), this.params.int('int')] });
  }
}

const web = served({ controllers: [ParamsController] });

describe.each([
  ['a query', (text: string) => web.client.get(`/params/echo?${text}`)],
  ['a form', (text: string) => web.client.post('/params/echo', { form: text })],
  ['a multipart form', (text: string) => web.client.post('/params/echo', multipart(...new URLSearchParams(text)))],
])('params from %s', (_, send) => {
  it.each([
    ['a=1&b=x+y%2B%C3%A9&c', { a: '1', b: 'x y+é', c: '' }],
    ['a.b.c=1&a.d=2&a[e]=3&a[f.g]=4', { a: { b: { c: '1' }, d: '2', e: '3', 'f.g': '4' } }],
    ['songs[1].title=B&songs[0].title=A&songs[0].track=1', { songs: [{ title: 'A', track: '1' }, { title: 'B' }] }],
    ['a[9]=y&a[5]=x&b[1000]=z', { a: ['x', 'y'], b: ['z'] }],
    ['tags[]=1&tags[]=2&one[]=1', { tags: ['1', '2'], one: ['1'] }],
    ['a[=1&.b=2&c..d=3', { 'a[': '1', '.b': '2', 'c..d': '3' }],
    ['__proto__.polluted=1&a.constructor.prototype.polluted=1&a[__proto__]=1&b=1', { b: '1' }],
  ])('reads %s', async (text, expected) => {
    expect((await send(text)).json).toEqual(expected);
  });

  it('keeps 1,500 repeats as a list', async () => {
    expect((await send('a=1&'.repeat(1500))).json.a).toEqual(Array(1500).fill('1'));
  });

  it.each(['a=1&a.b=2', 'a.b=1&a=2', 'a[0]=1&a.b=2', 'a=%00'])('answers %s with 400', async (text) => {
    expect((await send(text)).status).toBe(400);
  });
});

it('lets the body win over the query, and the URL over both', async () => {
  const { json } = await web.client.post('/params/echo/1?id=2&a=query&b=query', { form: 'id=3&a=body' });
  expect(json).toEqual({ id: '1', a: 'body', b: 'query' });
});

it('is one plain, untrusted object, in which no name harms another object', async () => {
  const { json } = await web.client.get('/params/shape?a.b=1&a.toString=1&__proto__[polluted]=1');
  expect(json).toEqual([true, true, true, ['a', 'added'], 'clean', '[object Object]']);
});

const day = (text: string) => new Date(text).toJSON();

it.each([
  ['int&a.v=+42', [42, 42]],
  ['int&a.v=3x', [null, 9]],
  ['int&a.v=1.5', [null, 9]],
  ['int&a.v=1&a.v=2', [null, 9]],
  ['int', [null, 9]],
  ['long&a.v=9007199254740993', ['9007199254740993', '9007199254740993']],
  ['long', [null, '9']],
  ['float&a.v=6.6', [6.6, 6.6]],
  ['float&a.v=6,6&lang=de', [6.6, 6.6]],
  ['boolean&a.v=false', [false, false]],
  ['boolean&a.v=maybe', [null, true]],
  ['date&a.v=2020-02-29', [day('2020-02-29'), day('2020-02-29')]],
  ['date&a.v=2021-02-29', [null, day('1970-01-01')]],
  ['date&a.v=1/2/2020+13:05&pattern=d/M/yyyy+HH:mm', [day('2020-02-01T13:05Z'), day('2020-02-01T13:05Z')]],
  ['date&a.v=30.02.2020&pattern=dd.MM.yyyy', [null, day('1970-01-01')]],
  ['list&a.v=1', [['1'], ['1']]],
  ['list', [[], ['none']]],
])('converts with %s', async (query, expected) => {
  expect((await web.client.get(`/params/convert?method=${query}`)).json).toEqual(expected);
});

it('binds fields named like its methods or like routing values, and keeps both working', async () => {
  const { json } = await web.client.post('/params/event.json', { form: 'date=2020-01-02&action=sell&format=LP&int=3' });
  expect(json).toEqual([
    { date: '2020-01-02', action: 'sell', format: 'LP' },
    '2020-01-02',
    'event',
    day('2020-01-02'),
    3,
  ]);
});

it('never binds the action or the extension', async () => {
  expect((await web.client.post('/params/event.json')).json[0]).toEqual({});
});
