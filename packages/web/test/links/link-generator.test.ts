import { Controller, type LinkGenerator, type UrlMappings } from '@sangreal/web';
import fc from 'fast-check';
import { echoController, REST_ACTIONS } from '../support/echo';
import { serve, served } from '../support/serve';

class HereController extends Controller {
  static defaultAction = 'list';
  list() {
    const links = this.webRequest.application.beans.get<LinkGenerator>('linkGenerator');
    this.render({
      json: [links.link({ action: 'list', params: this.params }), links.link({ uri: '/a', absolute: true })],
    });
  }
  go() {
    this.session.seen = true;
    this.redirect({ action: 'list' });
  }
}

class Book {
  id = 7;
}

const controllers = [
  HereController,
  echoController('BookController', REST_ACTIONS),
  echoController('AuthorController', REST_ACTIONS),
  echoController('NoteController'),
  echoController('BlogController', ['index', 'show', 'list', 'file', 'span', 'item', 'genre']),
];

const mappings: UrlMappings = (map) => {
  map('/$controller/$action?/$id?(.$format)?');
  map('/posts/$entry/$year?/$day?', { name: 'post', controller: 'blog', action: 'show' });
  map('/archive', { controller: 'blog', action: 'list' });
  map('/archive/$year', { controller: 'blog', action: 'list', constraints: { year: { matches: /\d{4}/ } } });
  map('/first', { controller: 'blog', action: 'item', params: { id: 1 } });
  map('/small/$id', { controller: 'blog', action: 'item', constraints: { id: { max: 9 } } });
  map('/home', { controller: 'blog' });
  map('/files/$path**(.$format)?', { controller: 'blog', action: 'file' });
  map('/span/$from-$to.txt', { controller: 'blog', action: 'span' });
  map('/fiction', { controller: 'blog', action: 'genre', params: { genre: 'fiction' } });
  map('/about', { name: 'about', view: '/about' });
  map('/books', { resources: 'book' }, () => map('/authors', { resources: 'author' }));
};

describe('links', () => {
  const web = served({ controllers, mappings });
  const links = () => web.application.beans.get<LinkGenerator>('linkGenerator');
  const blog = (action: string, params = {}) => ({ controller: 'blog', action, params });

  it.each([
    [{ controller: 'note' }, '/note'],
    [{ controller: 'note', id: 1 }, '/note?id=1'],
    [{ controller: 'note', action: 'show', id: 0, fragment: 'a b' }, '/note/show/0#a%20b'],
    [{ controller: 'note', action: 'show', id: 1, params: { format: 'json' } }, '/note/show/1.json'],
    [{ controller: 'note', action: 'show', params: { format: 'vinyl' } }, '/note/show?format=vinyl'],
    [{ controller: 'note', action: 'show', id: '..' }, '/note/show?id=..'],
    [{ controller: 'note', action: 'show', params: { action: 'x' } }, '/note/show?action=x'],
    [{ controller: 'note', params: { a: [1, 2], b: { c: '&' }, d: null, e: new Book() } }, '/note?a=1&a=2&b.c=%26&e=7'],
    [{ controller: 'note', params: { on: new Date(0) } }, '/note?on=1970-01-01T00%3A00%3A00.000Z'],
    [blog('show', { entry: 'x', day: 24 }), '/posts/x?day=24'],
    [blog('show', { year: 2020 }), '/blog/show?year=2020'],
    [blog('list'), '/archive'],
    [blog('list', { year: 2020 }), '/archive/2020'],
    [blog('list', { year: 'old' }), '/archive?year=old'],
    [{ controller: 'blog', action: 'item', id: 1 }, '/first'],
    [{ controller: 'blog', action: 'item', id: 9 }, '/small/9'],
    [{ controller: 'blog', action: 'item', id: 10 }, '/blog/item/10'],
    [{ controller: 'note', action: 'index' }, '/note/index'],
    [blog('index'), '/home'],
    [{ controller: 'blog' }, '/home'],
    [blog('file', { path: 'a b/c.png' }), '/files/a%20b/c.png'],
    [blog('genre', { genre: 'fiction' }), '/fiction'],
    [blog('genre', { genre: 'crime' }), '/blog/genre?genre=crime'],
    [{ mapping: 'post', params: { entry: 'x', year: 2020, page: 2 } }, '/posts/x/2020?page=2'],
    [{ mapping: 'about' }, '/about'],
    [{ controller: 'book' }, '/books'],
    [{ controller: 'book', action: 'edit', id: 1 }, '/books/1/edit'],
    [{ controller: 'book', action: 'update', id: 1, method: 'post' }, '/book/update/1'],
    [{ controller: 'author', action: 'show', id: 2, params: { bookId: 1 } }, '/books/1/authors/2'],
    [{ resource: new Book() }, '/books/7'],
    [{ resource: new (class Novel extends Book {})() }, '/books/7'],
    [{ resource: 'book/author', method: 'POST', params: { bookId: 1 } }, '/books/1/authors'],
    [{ uri: 'a b?c=1#d', params: { e: 2 } }, '/a%20b?c=1&e=2#d'],
    [{ uri: '//example.com' }, '/example.com'],
    [{ url: 'https://example.com/ü?a=%20' }, 'https://example.com/%C3%BC?a=%20'],
    [{ controller: 'note', base: 'https://cdn.example.com/' }, 'https://cdn.example.com/note'],
  ])('makes %j into %s', (target, link) => {
    expect(links().link(target as never)).toBe(link);
  });

  it('tells the method that a mapping asks for', () => {
    const methods = ['update', 'delete', 'save'].map((action) =>
      links().methodFor({ controller: 'book', action, id: 1 }),
    );
    expect([...methods, links().methodFor({ controller: 'note' })]).toEqual(['PUT', 'DELETE', 'POST', undefined]);
  });

  it.each([
    [{ mapping: 'psot' }, 'Did you mean "post"?'],
    [{ mapping: 'post' }, 'lacks a value'],
    [{ action: 'show' }, 'names no controller'],
  ])('refuses %j', (target, message) => {
    expect(() => links().link(target)).toThrow(message);
  });

  it('defaults to the current controller, and never takes the host from the request', async () => {
    const { json } = await web.client.get('/here?max=5&date=today&_action_list=&_method=PUT', {
      host: 'elsewhere.example',
    });
    expect(json).toEqual(['/here/list?date=today&max=5', `http://localhost:${web.port}/a`]);
  });

  it('makes links that map back to the same parameters', async () => {
    const awkward = [
      '.',
      '..',
      '/',
      '-',
      '.json',
      '.txt',
      '%',
      '%2F',
      '?',
      '#',
      '&',
      '=',
      '+',
      ' ',
      '\\',
      'é',
      '🎵',
      ';',
      '\n',
    ];
    const text = fc.oneof(
      fc.string({ unit: fc.constantFrom('a', '1', ...awkward), maxLength: 5 }),
      fc.string({ unit: 'binary', maxLength: 8 }).filter((value) => !value.includes('\0')),
    );
    const value = fc.oneof(
      text,
      fc.array(text, { minLength: 2, maxLength: 3 }),
      fc.record({ a: text, b: fc.tuple(fc.record({ c: text })) }),
    );
    const names = ['id', 'entry', 'year', 'day', 'path', 'from', 'to', 'bookId', 'date'];
    const params = fc.record(
      { ...Object.fromEntries(names.map((name) => [name, text])), q: value },
      { requiredKeys: [] },
    );
    const actions = [
      'note.show',
      'note.index',
      'book.show',
      'book.edit',
      'author.show',
      'blog.show',
      'blog.list',
      'blog.file',
      'blog.span',
    ];

    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...actions), params, async (at, params) => {
        const [controller, action] = at.split('.');
        // A browser reads the link first, and resolves what looks like "..".
        const url = new URL(links().link({ controller, action, params }), 'http://localhost/');
        expect((await web.client.get(url.pathname + url.search)).json).toEqual({ at, params });
      }),
      { seed: 4, numRuns: 1500 },
    );
  });
});

it('puts everything under contextPath, and starts absolute links with serverURL', async () => {
  const config = { server: { contextPath: '/shop/', serverURL: 'https://example.com' } };
  const { client, application } = await serve({ controllers, mappings, config });
  const links = application.beans.get<LinkGenerator>('linkGenerator');

  expect((await client.get('/shop/here')).json).toEqual(['/shop/here/list', 'https://example.com/shop/a']);
  expect([(await client.get('/here')).status, (await client.get('/shophere')).status]).toEqual([404, 404]);
  expect(links.resource({ dir: 'css', file: 'a b.css' })).toBe('/shop/css/a%20b.css');

  const { headers } = await client.get('/shop/here/go');
  expect(headers.location).toBe('/shop/here/list');
  expect(headers['set-cookie']![0]).toMatch(/; Path=\/shop; HttpOnly; Secure; SameSite=Lax$/);
});
