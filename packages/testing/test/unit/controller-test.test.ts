import { Controller } from 'sangreal';
import { defineBeans, loadFixture, mockFor, replaceView, testFor } from 'sangreal/testing';
import { endTest } from '../../src/lifecycle/test-end';
import { failureOf, lineOf } from '../support/failures';
import { Album, AlbumController, albums, Artist, ArtistController, root, StoreService } from '../support/shop';

describe('testFor a controller', () => {
  const test = testFor(AlbumController, { root, fixtures: ['albums'] });
  const { call, params, request, response, session, flash } = test;

  it('binds arguments, and gives the view, its model and its page', async () => {
    const { blue } = await loadFixture(albums);
    await call('show', { id: blue.id });

    expect(test.view).toBe('/album/show');
    expect(test.model.album).toMatchObject({ title: 'Blue' });
    expect(response.text).toContain('<h1>Blue by Wren</h1>');
    expect(response.select('button')).toEqual([{ tagName: 'button', attributes: {}, text: 'Buy for 10' }]);
  });

  it('binds a command, runs the real service, and gives the redirect and the flash', async () => {
    request.method = 'POST';
    test.params = { albumId: 1, quantity: 2 };
    await call('buy');

    expect([response.status, response.redirectedUrl]).toEqual([303, '/records/1']);
    expect(test.redirectArgs).toEqual({ action: 'show', id: 1 });
    expect(flash.message).toBe('Paid 20');
    expect((await Album.get(1)).sold).toBe(2);
  });

  it.each([1, 2])('starts test %i with new rows, session and parameters, and without BootStrap', async () => {
    expect([await Artist.count(), (await Album.get(1)).sold, session, params]).toEqual([1, 0, {}, {}]);

    Object.assign(params, { albumId: 1, quantity: 1 });
    request.method = 'POST';
    await call('buy');
    await call('visit');
    expect(response.text).toBe('Visit 1');
  });

  it('gives what render was given', async () => {
    request.json = { albumId: 1, quantity: 'many' };
    await call('buy');

    expect(test.renderArgs).toEqual({ status: 422, text: expect.stringContaining('typeMismatch') });
    expect([test.view, test.model]).toEqual([undefined, {}]);
  });

  it('answers refusals as a server does', async () => {
    await call('buy');
    expect([response.status, response.headers.allow]).toEqual([405, 'POST']);

    await call('show', { id: 99 });
    expect([response.status, test.view, response.content]).toEqual([404, '/notFound', 'Nothing here']);

    request.json = '{"albumId":';
    await call('buy');
    expect(response.status).toBe(400);
  });

  it('throws an error that would be a 500, at the line of the action', async () => {
    const error = await failureOf(() => call('broken'));
    expect(lineOf(error)).toBe("throw new TypeError('The needle slipped');");
  });

  it('sends parameters as a form does', async () => {
    const { blue } = await loadFixture(albums);
    test.params = { n: 5, on: new Date(0), tags: ['a', 'b'], songs: [{ title: 'é&=' }], album: blue, none: null };
    const arrived = {
      n: '5',
      on: '1970-01-01T00:00:00.000Z',
      tags: ['a', 'b'],
      songs: [{ title: 'é&=' }],
      album: '1',
      none: '',
    };

    for (const method of ['GET', 'PUT']) {
      request.method = method;
      await call('echo');
      expect(response.json).toMatchObject({ method, path: '/album/echo', params: arrived });
    }
  });

  it('sends XML, files, headers, cookies and a locale', async () => {
    Object.assign(request, {
      xml: '<order><n>2</n></order>',
      headers: { 'X-Tag': 'a' },
      cookies: { c: 'x y' },
      locale: 'de',
    });
    await call('echo', { id: 7 });
    expect(response.json).toMatchObject({
      method: 'POST',
      params: { n: '2', id: '7' },
      tag: 'a',
      cookies: { c: 'x y' },
      locale: 'de',
    });

    test.reset();
    request.files.cover = { fileName: 'cover.txt', content: 'Art' };
    await call('echo', { n: 3 });
    expect(response.json).toMatchObject({ files: [['cover', 'cover.txt', 'Art']], params: { n: '3' }, locale: 'en' });
  });

  it('asks for a format, and reads JSON, XML and files', async () => {
    request.format = 'json';
    await call('index');
    expect(response.json).toMatchObject([{ title: 'Blue', year: 1971 }]);
    expect(() => response.xml).toThrow('The response (200, application/json) is not XML');

    request.format = 'xml';
    await call('index');
    expect(response.xml).toMatchObject([{ title: 'Blue', year: '1971' }]);
    expect(() => response.json).toThrow('is not JSON');

    await call('download');
    expect(response.bytes.toString()).toContain('export class AlbumController');
  });

  it('keeps the session between calls, with what the test sets and deletes', async () => {
    session.visits = 4;
    await call('visit');
    test.reset();
    await call('visit');
    expect(session.visits).toBe(6);

    delete session.visits;
    await call('visit');
    expect(session.visits).toBe(1);

    await call('logOut');
    await call('echo');
    expect(response.json.session).toEqual({});
  });

  it('refuses a session value that a real store could not keep', async () => {
    session.work = () => undefined;
    await expect(call('visit')).rejects.toThrow('session.work');
  });

  it('keeps a flash value for as long as a server does', async () => {
    flash.note = 'From before';
    request.method = 'POST';
    await call('buy', { albumId: 1, quantity: 1 });
    expect(flash).toEqual({ note: 'From before', message: 'Paid 10' });

    await call('echo');
    expect(response.json.flash).toEqual({ message: 'Paid 10' });
    await call('echo');
    expect(response.json.flash).toEqual({});
  });

  it('clears the flash, the parameters and the response on reset', async () => {
    request.method = 'POST';
    params.albumId = params.quantity = 1;
    await call('buy');
    test.reset();
    expect(() => response.status).toThrow('There is no response yet.');

    await call('echo');
    expect(response.json).toMatchObject({ method: 'GET' });
    expect([response.json.params, response.json.flash]).toEqual([{}, {}]);
  });

  it('gives a form token that works once', async () => {
    await call('once');
    expect(response.text).toBe('Again');

    await test.addFormToken();
    await call('once');
    expect(response.text).toBe('Done');
    await call('once');
    expect(response.text).toBe('Again');
  });

  it('runs filters only when asked, and does not hide a missing save', async () => {
    test.params = { id: 1, title: 'Red' };
    await call('rename');
    expect([test.view, test.model.album.title, (await Album.get(1)).title]).toEqual(['/album/row', 'Red', 'Blue']);

    await test.withFilters('rename');
    expect(response).toRedirectTo('/login');
  });

  it('follows a forward to another controller', async () => {
    await call('latest');
    expect([test.view, test.model.artistCount]).toEqual(['/artist/index', 1]);
  });

  it('renders a replaced view, and fails with it', async () => {
    replaceView('/album/show', 'Only <%= album.title %>');
    await call('show', { id: 1 });
    expect(response.text).toBe('Only Blue');

    replaceView('/album/show', '<%= album.label.name %>');
    await expect(call('show', { id: 1 })).rejects.toThrow("reading 'name'");
  });

  it('uses a mock that is set on the controller or defined as a bean', async () => {
    const store = mockFor(StoreService);
    store.demand.buy(async () => 7);
    test.controller.storeService = store.createMock();
    request.method = 'POST';

    await call('buy', { albumId: 1, quantity: 1 });
    expect(flash.message).toBe('Paid 7');

    defineBeans({ storeService: { buy: () => 8 } });
    await call('buy', { albumId: 1, quantity: 1 });
    expect(flash.message).toBe('Paid 8');
  });

  it('names a misspelt action, format or request field, at the line of the test', async () => {
    const error = await failureOf(() => call('shwo'));
    expect(error.message).toBe('The controller "album" has no action "shwo". Did you mean "show"?');
    expect(lineOf(error)).toContain("call('shwo')");

    expect(() => (request.JSON = {})).toThrow('JSON');
    request.format = 'jsn';
    await expect(call('index')).rejects.toThrow('Did you mean "json"?');
  });

  it('reports a forgotten await, on reading the response and when the test ends', async () => {
    void call('show', { id: 1 });
    expect(() => response.status).toThrow(`The test did not wait for call('show'). Write "await" before it.`);

    const error = await failureOf(endTest);
    expect([error.code, lineOf(error)]).toEqual(['E_MISSING_AWAIT', "void call('show', { id: 1 });"]);
  });
});

describe('testFor a scaffolded controller', () => {
  const test = testFor(ArtistController, { root });

  it('runs the actions that scaffolding adds', async () => {
    test.request.method = 'POST';
    await test.call('save', { name: '' });
    expect(test.response).toHaveStatus(422);

    await test.call('save', { name: 'Wren' });
    expect(test.response).toRedirectTo('/artist/show/1');
  });
});

describe('testFor a controller outside any application', () => {
  class GreetingController extends Controller {
    hello(name: string) {
      return `Hello, ${name} at ${this.request.path}`;
    }
  }
  const test = testFor(GreetingController, { config: { server: { contextPath: '/site' } } });

  it('runs it, below the context path', async () => {
    await test.call('hello', { name: 'Ada' });
    expect(test.response.text).toBe('Hello, Ada at /site/greeting/hello');
  });
});
