import { temporaryFolder } from '@sangreal/test-support';
import { Command, Property } from '@sangreal/validation';
import { Controller, Filters, type Filter } from '@sangreal/web';
import fc from 'fast-check';
import { multipart, type Answer } from '../support/client';
import { served } from '../support/serve';

class Line extends Command {
  @Property() title!: string;
}

class OrderCommand extends Command {
  @Property() title!: string;
  @Property() date!: Date | null;
  @Property() lines: Line[] = [];
  @Property() tags: number[] = [];
}

class BookController extends Controller {
  index(id: number, tags: string[]) {
    const { params } = this;
    const read = [params.int('a'), params.date('date'), params.list('list'), params.boolean('a.b'), `${params.a}`];
    this.respond({ id, tags, params, read, locale: this.webRequest.locale });
  }
  save(order: OrderCommand) {
    this.respond(order);
  }
  again() {
    this.redirect({ action: 'index', id: this.params.id, params: this.params });
  }
}

class OpenFilters extends Filters {
  filters: Filter[] = [{ uri: '/book/**', before: () => true }];
}

const web = served({
  root: temporaryFolder({ 'public/a/a.txt': 'a' }),
  controllers: [BookController],
  filters: [OpenFilters],
  mappings: (map) => {
    map('/$controller/$action?/$id?(.$format)?');
    map('/files/$path**.txt', { controller: 'book', action: 'again' });
    map('/a/$from-$to/$lang?', { controller: 'book' });
    map('/old/$rest**', { redirect: '/book/$rest' });
    map('/moved/$id', { redirect: { controller: 'book', action: 'index' } });
    map('/a/a', { resources: 'book' });
  },
});

const WORDS = [
  ...[
    'a',
    'b',
    'id',
    'title',
    'date',
    'int',
    'list',
    'lines',
    'tags',
    'order',
    'lang',
    'format',
    'controller',
    'action',
  ],
  ...[
    '__proto__',
    'constructor',
    'prototype',
    'toString',
    'toJSON',
    'then',
    'length',
    '_method',
    '_action_',
    '_action_save',
    '_tags',
  ],
  ...[
    '.',
    '[',
    ']',
    '[]',
    '[0]',
    '[999]',
    '[-1]',
    '[1e9]',
    '[99999999999999999999]',
    '1',
    'json',
    'de',
    'date.struct',
    'PUT',
  ],
];
const URL_PIECES = [
  ...[
    '/',
    '/',
    '/',
    'book',
    'files',
    'old',
    'moved',
    'again',
    'save',
    '..',
    '-',
    '.txt',
    '.json',
    '.xml',
    '?',
    '&',
    '=',
    '#',
    '\\',
    ';',
    '*',
  ],
  ...['%', '%2', '%2F', '%2e', '%00', '%0A', '%C3', '%C3%A9', '%ED%A0%80', '%FF', 'é', '+', 'x'.repeat(300)],
];

const joined = (pieces: string[], maxLength: number) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
const word = fc.oneof({ weight: 5, arbitrary: joined(WORDS, 3) }, fc.string({ unit: 'binary', maxLength: 4 }));
const pairs = fc.array(fc.tuple(word, word), { maxLength: 5 });
const action = fc.constantFrom('/book/index', '/book/index.xml', '/book/save', '/book/again', '/moved/1');

async function neverFails<T>(input: fc.Arbitrary<T>, send: (value: T) => Promise<Answer>) {
  const statuses = new Set<number>();
  const property = fc.asyncProperty(input, async (value) => {
    const { status } = await send(value);
    statuses.add(status);
    expect([status >= 500, web.logs.splice(0)]).toEqual([false, []]);
  });

  await fc.assert(property, { seed: Number(process.env.SEED ?? 4), numRuns: Number(process.env.RUNS ?? 600) });
  return [...statuses];
}

it('never answers a random URL with 500', async () => {
  const start = fc.constantFrom(
    '/',
    '/book/',
    '/book/again/',
    '/book/index?',
    '/files/',
    '/a/',
    '/a/a/',
    '/old/',
    '/moved/',
  );
  const request = fc.tuple(
    fc.constantFrom('GET', 'GET', 'POST'),
    start,
    joined([...URL_PIECES, ...URL_PIECES, ...WORDS], 6),
  );

  const statuses = await neverFails(request, ([method, first, rest]) => web.client.send(method, first + rest));
  expect(statuses).toEqual(expect.arrayContaining([200, 302, 400, 404]));
});

it('never answers random parameter names with 500, in a query, a form or a multipart body', async () => {
  const statuses = await neverFails(fc.tuple(action, pairs, fc.nat(2)), ([path, fields, kind]) => {
    const form = String(new URLSearchParams(fields));
    if (kind === 0) return web.client.get(`${path}?${form}`);
    return web.client.post(
      path,
      kind === 1
        ? { form }
        : multipart(...fields.map(([name, value], index) => [name, value, index % 2 ? 'f' : undefined] as never)),
    );
  });
  expect(statuses).toEqual(expect.arrayContaining([200, 303, 400, 422]));
});

it('never answers random JSON with 500', async () => {
  const value = fc.anything({
    key: word,
    values: [word, fc.double(), fc.constantFrom(null, true)],
    maxDepth: 3,
    maxKeys: 3,
  });
  const body = fc.oneof(value, fc.dictionary(word, value, { maxKeys: 4 }));

  const statuses = await neverFails(fc.tuple(action, body), ([path, json]) => web.client.post(path, { json }));
  expect(statuses).toEqual(expect.arrayContaining([200, 400, 422]));
});

it('never answers random headers with 500', async () => {
  const names = [
    'accept',
    'accept-language',
    'content-type',
    'cookie',
    'origin',
    'range',
    'if-range',
    'if-none-match',
    'referer',
  ];
  const pieces = [
    'application/json',
    'text/xml',
    'multipart/form-data',
    '*/*',
    ';',
    ',',
    'q=',
    'charset=',
    'boundary=',
    '"',
    '%',
    '=',
    '-',
    '0',
    'de',
    'utf-16',
    'x',
    'sangreal.sid=',
    'sangreal.lang=',
    'bytes=',
    'http://',
    'constructor',
  ];
  const headers = fc.dictionary(fc.constantFrom(...names), joined(pieces, 4), { maxKeys: 3 });

  const statuses = await neverFails(fc.tuple(fc.boolean(), headers), ([isFile, headers]) =>
    isFile ? web.visitor().get('/a/a.txt', headers) : web.visitor().post('/book/save', { headers, body: '{"a":1}' }),
  );
  expect(statuses).toEqual(expect.arrayContaining([200, 403, 415]));
});
