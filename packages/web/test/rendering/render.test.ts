import path from 'node:path';
import { Readable } from 'node:stream';
import { temporaryFolder } from '@sangreal/test-support';
import { Validateable } from '@sangreal/validation';
import { Controller } from '@sangreal/web';
import { served } from '../support/serve';

const root = temporaryFolder({ 'files/100% a.txt': '0123456789', 'secret.txt': 'secret' });

class Album extends Validateable {
  constructor(
    public id?: number,
    public title?: string,
  ) {
    super();
  }
  static async get(id: number) {
    return new Album(id, 'Loaded again');
  }
}

let act: (controller: Controller) => unknown;

class PageController extends Controller {
  static allowedMethods = { write: 'POST' };
  index() {
    return act(this);
  }
  target(id: number) {
    return {
      id,
      a: this.params.a,
      b: this.params.b,
      action: this.actionName,
      chained: Object.keys(this.chainModel ?? {}),
    };
  }
  again() {
    this.chain({ action: 'target', model: { second: 2 } });
  }
  write() {}
}

const web = served({
  root,
  controllers: [PageController],
  plugins: [{ name: 'data', artefactTypes: [{ name: 'domain', folder: 'domain', suffix: '' }] }],
  artefacts: { domain: [Album] },
});

function run(action: typeof act, headers = {}, method = 'GET') {
  act = action;
  return web.client.send(method, '/page?a=1', { headers });
}

describe('render', () => {
  const XML = '<?xml version="1.0" encoding="UTF-8"?>';

  it.each([
    ['<é>', '<é>', 'text/plain'],
    [{ text: 0 }, '0', 'text/plain'],
    [{ text: 'a,b', contentType: 'text/csv' }, 'a,b', 'text/csv'],
    [{ json: { big: 2n ** 64n, none: undefined } }, '{"big":"18446744073709551616"}', 'application/json'],
    [{ json: null }, 'null', 'application/json'],
    [{ xml: '<ready/>' }, '<ready/>', 'application/xml'],
    [
      { xml: [new Album(1, 'A & <B>\x01')] },
      `${XML}<list><album id="1"><title>A &amp; &lt;B&gt;\uFFFD</title></album></list>`,
      'application/xml',
    ],
    [
      { xml: { 'a b': null, songs: [1], on: new Date(0) } },
      `${XML}<map><entry key="a b"/><songs><song>1</song></songs><on>1970-01-01T00:00:00.000Z</on></map>`,
      'application/xml',
    ],
    [
      { view: 'other', model: { a: 1 }, layout: false },
      '{"view":"/page/other","model":{"a":1},"layout":false}',
      'text/html',
    ],
    [{ view: '/shared/x' }, '{"view":"/shared/x","model":{}}', 'text/html'],
    [{ model: { a: 1 } }, '{"view":"/page/index","model":{"a":1}}', 'text/html'],
    [{ template: 'row', collection: [1] }, '{"template":"/page/row","collection":[1]}', 'text/html'],
  ])('sends case %#', async (what, text, type) => {
    const answer = await run((c) => c.render(what as never));
    expect([answer.status, answer.text, answer.headers['content-type']]).toEqual([200, text, `${type}; charset=utf-8`]);
  });

  it('sends a status, with or without a body', async () => {
    expect(await run((c) => c.render({ view: 'edit', status: 422 }))).toMatchObject({
      status: 422,
      json: { view: '/page/edit' },
    });
    expect(await run((c) => c.render({ status: 404 }))).toMatchObject({ status: 404, text: '' });
    expect((await run((c) => c.render({ text: 'x', status: 204 }))).headers['content-length']).toBeUndefined();
  });

  it('encodes text in the charset that its type names', async () => {
    const { bytes } = await run((c) => c.render({ text: 'é€', contentType: 'text/csv; charset=windows-1252' }));
    expect([...bytes]).toEqual([0xe9, 0x80]);
  });

  it('adds up pieces of text', async () => {
    expect((await run((c) => ['a', 'b'].forEach((piece) => c.render(piece)))).text).toBe('ab');
  });

  it.each([
    [(c: any) => c.render({ veiw: 'x' }), 'Did you mean "view"?'],
    [(c: any) => c.render({ json: 1, text: 'x' }), 'both "json" and "text"'],
    [(c: any) => c.render({}), 'nothing to send'],
    [(c: any) => c.render({ json: Promise.resolve(1) }), 'Write "await"'],
    [(c: any) => c.render({ status: 42 }), 'not the status'],
    [(c: any) => [c.redirect('/a'), c.render('x')], 'already been answered'],
    [(c: any) => c.forward({ action: 'targte' }), 'Did you mean "target"?'],
    [(c: any) => c.forward({ action: 'index' }), 'keep forwarding'],
  ])('explains mistake %#', async (mistake, message) => {
    const { status, headers } = await run(mistake);
    expect([status, headers.location, web.logs[0].err?.message]).toEqual([
      500,
      undefined,
      expect.stringContaining(message),
    ]);
  });
});

describe('render of a file', () => {
  const file = 'files/100% a.txt';

  describe.each([
    ['a path', file],
    ['an absolute path', path.join(root, file)],
    ['bytes', Buffer.from('0123456789')],
  ])('from %s', (_, source) => {
    const get = (headers = {}) => run((c) => c.render({ file: source, contentType: 'audio/mpeg' }), headers);

    it('sends all of it, to no shared cache', async () => {
      const headers = {
        'content-type': 'audio/mpeg',
        'content-length': '10',
        'accept-ranges': 'bytes',
        'cache-control': 'private, no-cache',
      };
      expect(await get()).toMatchObject({ status: 200, text: '0123456789', headers });
    });

    it.each([
      ['2-4', 206, '2-4', '234'],
      ['-2', 206, '8-9', '89'],
      ['8-99', 206, '8-9', '89'],
      ['10-', 416, '*', expect.not.stringContaining('9')],
    ])('answers the range %s', async (range, status, sent, text) => {
      expect(await get({ range: `bytes=${range}` })).toMatchObject({
        status,
        text,
        headers: { 'content-range': `bytes ${sent}/10` },
      });
    });
  });

  it('finds its type, and answers 304 while it is unchanged', async () => {
    const { headers } = await run((c) => c.render({ file }));

    expect(headers['content-type']).toBe('text/plain; charset=utf-8');
    expect((await run((c) => c.render({ file }), { 'if-none-match': headers.etag })).status).toBe(304);
  });

  it('sends a stream under a name that can hold anything', async () => {
    const { text, headers } = await run((c) =>
      c.render({ file: Readable.from(['a', 'b']), fileName: 'x/"é"\r\n.pdf' }),
    );

    expect([text, headers['content-type']]).toEqual(['ab', 'application/pdf']);
    expect(headers['content-disposition']).toBe(
      `attachment; filename="_____.pdf"; filename*=UTF-8''%22%C3%A9%22%0D%0A.pdf`,
    );
  });

  it('cuts the connection when a stream fails', async () => {
    async function* failing() {
      yield 'a';
      throw new Error('The disk is gone');
    }
    await expect(run((c) => c.render({ file: Readable.from(failing()) }))).rejects.toThrow();
    expect(web.logs[0].err?.message).toBe('The disk is gone');
  });

  it.each([
    { file: 'files/none' },
    { file: 'files' },
    { file: 'files/../secret.txt' },
    { file: '../secret.txt', root: 'files' },
  ])('answers %j with 404', async (options) => {
    expect((await run((c) => c.render(options))).status).toBe(404);
  });
});

describe('redirect', () => {
  it.each([
    ['GET', { action: 'target', id: 1, params: { a: 'x y' } }, 302, '/page/target/1?a=x%20y'],
    ['POST', { controller: 'page' }, 303, '/page'],
    ['GET', { uri: '/new', permanent: true }, 301, '/new'],
    ['POST', { url: 'https://example.com/', permanent: true }, 308, 'https://example.com/'],
    ['GET', '/path', 302, '/path'],
    ['POST', new Album(3), 303, '/album/show/3'],
    ['GET', { uri: '/a\r\nSet-Cookie: b=1' }, 302, '/a%0D%0ASet-Cookie:%20b=1'],
    ['GET', { uri: '/\\example.com' }, 302, '/%5Cexample.com'],
  ])('answers %s and %j with %i', async (method, target, status, location) => {
    expect(await run((c) => c.redirect(target), {}, method)).toMatchObject({ status, text: '', headers: { location } });
  });
});

describe('forward', () => {
  it('lets another action answer, with the parameters of both', async () => {
    const { json } = await run((c) => c.forward({ action: 'target', id: 5, params: { b: '2' } }));
    expect(json).toEqual({ view: '/page/target', model: { id: 5, a: '1', b: '2', action: 'target', chained: [] } });
  });

  it("keeps the other action's allowed methods", async () => {
    expect((await run((c) => c.forward({ action: 'write' }))).status).toBe(405);
  });
});

it('hands a model along a chain, once, and loads its saved objects again', async () => {
  const first = await run((c) => c.chain({ action: 'again', model: { album: new Album(3, 'Old'), first: 1n } }));
  const second = await web.client.get(first.headers.location!);
  const { model } = (await web.client.get(second.headers.location!)).json;

  expect(model).toMatchObject({
    album: { id: 3, title: 'Loaded again' },
    first: '1',
    second: 2,
    chained: ['album', 'first', 'second'],
  });
  expect((await web.client.get('/page/target')).json.model.chained).toEqual([]);
});
