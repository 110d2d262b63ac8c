import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { Controller } from '@sangreal/web';
import { served } from '../support/serve';

class VisitController extends Controller {
  static allowedMethods = { save: ['POST', 'PUT'] };

  start(how: string) {
    this.session.user = 'ann';
    this.response.setHeader('X-Own', 'yes').setCookie('theme', 'dark');

    const raw = this.response.raw!;
    if (how === 'end') raw.end('done');
    else if (how === 'pipe') Readable.from(['done']).pipe(raw);
    else this.render('done');
  }
  read() {
    this.response.raw!.end(`${this.session.user} ${this.flash.message}`);
  }
  save() {
    this.flash.message = 'Saved';
    this.redirect({ action: 'read' });
  }
}

const web = served({ controllers: [VisitController] });

it.each(['end', 'pipe', 'render'])("sends headers and a new session's cookie once, with raw and %s", async (how) => {
  const { text, headers } = await web.client.get(`/visit/start?how=${how}`);

  expect([text, headers['x-own'], headers['set-cookie']?.length]).toEqual(['done', 'yes', 2]);
  expect((await web.client.get('/visit/read')).text).toBe('ann undefined');
});

it('starts no session for a raw answer that only reads it', async () => {
  expect((await web.client.get('/visit/read')).headers['set-cookie']).toBeUndefined();
});

it('answers OPTIONS with the allowed methods, and does not run the action', async () => {
  const { status, headers } = await web.client.send('OPTIONS', '/visit/save');
  expect([status, headers.allow, headers['set-cookie']]).toEqual([204, 'POST, PUT, OPTIONS', undefined]);
});

it('leaves the flash to the page when HEAD comes first', async () => {
  await web.client.post('/visit/save');
  await web.client.send('HEAD', '/visit/read');
  expect((await web.client.get('/visit/read')).text).toBe('undefined Saved');
});

describe.each([
  ['with middleware', [(_req: unknown, _res: unknown, next: () => void) => next()]],
  ['with none, where the router is passed by', []],
])("Express's request and response, %s", (_name, middleware) => {
  class RawController extends Controller {
    index() {
      const [req, res] = [this.request.raw!, this.response.raw!];
      const { originalUrl, baseUrl, params, path, query, hostname } = req;
      res.locals.user = 'ann';
      res.json({ originalUrl, baseUrl, params, path, query, hostname, locals: res.locals, isPaired: req.res === res });
    }
    async choose() {
      const res = this.response.raw!;
      res.format({ 'text/csv': () => res.send('a,b') });
      await finished(res);
    }
  }

  const app = served({ controllers: [RawController], config: { server: { middleware } } });

  it('have what Express gives a route', async () => {
    expect((await app.client.get('/raw?a=1')).json).toEqual({
      originalUrl: '/raw?a=1',
      baseUrl: '',
      params: {},
      path: '/raw',
      query: { a: '1' },
      hostname: '127.0.0.1',
      locals: { user: 'ann' },
      isPaired: true,
    });
  });

  it("pass an error of Express's own methods to the application", async () => {
    const answerTo = (accept: string) => app.client.get('/raw/choose', { accept });

    expect((await answerTo('text/csv')).text).toBe('a,b');
    expect(await answerTo('application/json')).toMatchObject({
      status: 406,
      json: { errors: [{ code: 'E_NOT_ACCEPTABLE' }] },
    });
  });
});
