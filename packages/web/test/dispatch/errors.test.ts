import { SangrealError, type Fault } from '@sangreal/core';
import { Command, Property, ValidationError } from '@sangreal/validation';
import { Controller, HttpError, paramsWithoutSecrets, type UrlMappings, type WebRequest } from '@sangreal/web';
import { serve, served } from '../support/serve';

class StockError extends Error {}
class SoldOutError extends StockError {}
class GoneError extends StockError {}

class Login extends Command {
  @Property() name!: string;
  @Property({ secret: true }) pin!: string | null;
}

class FailController extends Controller {
  plain(_login: Login) {
    this.response.setHeader('Content-Disposition', 'attachment').setHeader('Cache-Control', 'max-age=999');
    throw new Error('relation "internal_table" is locked');
  }
  nothing() {
    throw undefined;
  }
  fault(id: Fault) {
    throw new SangrealError('E_EXAMPLE', 'About internal_table', { fault: id });
  }
  invalid(login: Login) {
    throw new ValidationError(login.errors);
  }
  busy() {
    throw new HttpError(429, 'Slow <down>', { headers: { 'Retry-After': '5' } });
  }
  missing() {
    return this.notFound();
  }
  stock(id: string) {
    throw id === 'gone' ? new GoneError() : new SoldOutError('Sold out');
  }
  view() {
    this.render({ view: 'broken' });
  }
  header(value: string) {
    this.response.setHeader('X-Note', value);
    this.render('set');
  }
}

class ErrorsController extends Controller {
  stock() {
    this.render(`handled ${(this.webRequest.exception as Error).message}`);
  }
  override notFound() {
    this.render(`no ${this.request.path}`);
  }
}

const controllers = [FailController, ErrorsController];
const mappings: UrlMappings = (map) => {
  map('/$controller/$action?/$id?(.$format)?');
  map('/reset/$token', { controller: 'fail', action: 'plain' });
  map(500, { view: '/error' });
  map(500, { controller: 'errors', action: 'stock', exception: StockError });
  map(410, { view: '/gone', exception: GoneError });
  map(404, { controller: 'errors', action: 'notFound' });
  map(429, { view: '/broken' });
};

describe.each(['production', 'staging'])('errors in %s', (environment) => {
  const web = served({ controllers, environment, config: { secretKey: 'k'.repeat(64) } });

  it.each(['/fail/plain', '/fail/plain.json', '/fail/plain.xml', '/fail/view', '/fail/nothing'])(
    'show nothing of the code for %s, and are logged',
    async (path) => {
      const { status, text, headers } = await web.client.get(path);

      expect([status, headers['content-disposition'], headers['cache-control']]).toEqual([500, undefined, undefined]);
      expect(text).toContain('Internal Server Error');
      expect(text).not.toMatch(/internal_table|broken|\.ts|Controller/);
      expect(web.logs).toMatchObject([{ level: 'error', msg: `GET ${path} failed` }]);
    },
  );

  it.each([
    ['input', 400],
    ['missing', 404],
    ['conflict', 409],
    ['too-large', 413],
    ['unavailable', 503],
  ])('turn the fault %s into %i', async (fault, status) => {
    const answer = await web.client.get(`/fail/fault/${fault}.json`);
    expect([answer.status, answer.text.includes('internal_table')]).toEqual([status, false]);
  });

  it('answer an invalid object with its errors', async () => {
    const answer = await web.client.post('/fail/invalid', { json: {} });
    expect(answer).toMatchObject({ status: 422, json: { errors: [{ field: 'name', code: 'nullable' }] } });
  });

  it('show the message of an HttpError, escaped, and send its headers', async () => {
    const text = expect.stringContaining('<p>Slow &lt;down&gt;</p>');
    expect(await web.client.get('/fail/busy')).toMatchObject({ status: 429, text, headers: { 'retry-after': '5' } });
  });

  it.each(['a%0D%0ASet-Cookie:+b=1', 'a%0Ab', '%E2%82%AC'])("refuse a user's %s in a header", async (value) => {
    const { status, headers } = await web.client.get(`/fail/header?value=${value}`);
    expect([status, headers['set-cookie'], headers['x-note']]).toEqual([400, undefined, undefined]);
  });
});

describe('mapped errors', () => {
  const web = served({ controllers, mappings, environment: 'production', config: { secretKey: 'k'.repeat(64) } });

  it('render the view of the status, which gets no exception in production', async () => {
    const model = { status: 500, code: 'E_INTERNAL_SERVER_ERROR', message: 'Internal Server Error' };
    const { status, json } = await web.client.get('/fail/plain');
    expect([status, json]).toEqual([500, { view: '/error', model }]);
  });

  it('take the mapping of the nearest class', async () => {
    expect(await web.client.get('/fail/stock')).toMatchObject({ status: 500, text: 'handled Sold out' });
    expect(await web.client.get('/fail/stock/gone')).toMatchObject({ status: 410, json: { view: '/gone' } });
  });

  it.each(['/nowhere', '/fail/missing'])('run the action for 404 on %s', async (path) => {
    expect(await web.client.get(path)).toMatchObject({ status: 404, text: `no ${path}` });
  });

  it('give a client that wants JSON no page', async () => {
    expect((await web.client.get('/fail/plain.json')).json.errors).toHaveLength(1);
  });

  it('fall back to a plain page when their own page fails', async () => {
    expect(await web.client.get('/fail/busy')).toMatchObject({ status: 500, text: expect.stringContaining('<h1>500') });
    expect(web.logs[0].err?.message).toBe('The view is broken');
  });

  it('are logged without secrets', async () => {
    await web.client.post('/reset/hunter2?password=hunter2', { form: 'pin=hunter2' });
    expect([web.logs[0].msg, JSON.stringify(web.logs).includes('hunter2')]).toEqual([
      'POST /reset/$token failed',
      false,
    ]);
  });
});

describe('errors in development', () => {
  const errorPage = {
    render: (_: unknown, webRequest: WebRequest) => JSON.stringify(paramsWithoutSecrets(webRequest)),
  };
  const resources = (beans: any) => beans.value('errorPage', errorPage);

  it('show the message and the stack', async () => {
    const { client } = await serve({ controllers, environment: 'development' });
    expect((await client.get('/fail/plain')).text).toMatch(/internal_table[^]*errors\.test\.ts/);
  });

  it.each([
    ['/fial', 'Did you mean "fail"?'],
    ['/fail/plian', 'Did you mean "plain"?'],
    ['/a/b/c/d', 'url-mappings-report'],
  ])('say why nothing is at %s', async (path, hint) => {
    const { client } = await serve({ controllers, environment: 'development' });
    expect((await client.get(path, { accept: 'application/json' })).json.errors[0].message).toContain(hint);
  });

  it('go to the bean errorPage, which production never uses', async () => {
    const form = { form: 'name=ann&pin=1&user.newPassword=2' };
    const development = await serve({ controllers, mappings, resources, environment: 'development' });
    const production = await serve({
      controllers,
      mappings,
      resources,
      environment: 'production',
      config: { secretKey: 'k'.repeat(64) },
    });

    expect((await development.client.post('/fail/plain', form)).json).toEqual({
      name: 'ann',
      pin: '***',
      user: { newPassword: '***' },
    });
    expect((await production.client.post('/fail/plain', form)).json.view).toBe('/error');
  });
});
