import { Command, Property } from '@sangreal/validation';
import { Controller } from '@sangreal/web';
import { served } from '../support/serve';

class Album extends Command {
  @Property() title: string = 'Blue';
  @Property() year: number = 1971;
  @Property() password: string = 'hunter2';
}

class AlbumController extends Controller {
  show(id: number) {
    this.respond(id === 1 ? new Album() : null, { model: { more: true } });
  }
  index() {
    this.respond([new Album()], { excludes: ['year'] });
  }
  save(album: Album) {
    this.respond(album, { status: 201, view: 'create' });
  }
  data() {
    return [1];
  }
  list() {
    return this.withFormat({
      html: () => ({ page: true }),
      json: () => this.render({ json: this.webRequest.format }),
      csv: () => this.render('a,b'),
    });
  }
  open() {
    return this.withFormat({ html: () => 'page', '*': () => 'other' });
  }
}

class ApiController extends Controller {
  static responseFormats = ['xml', 'json'];
  index() {
    this.respond({ a: 1 });
  }
}

const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8';
const web = served({ controllers: [AlbumController, ApiController], views: ['/album/show', '/album/index'] });

it.each([
  ['/album/show/1', BROWSER, 'text/html'],
  ['/album/show/1', '*/*', 'text/html'],
  ['/album/show/1', 'application/json, text/plain, */*', 'application/json'],
  ['/album/show/1', 'application/json; charset=utf-8', 'application/json'],
  ['/album/show/1', 'application/json;q=0.5, text/xml', 'application/xml'],
  ['/album/show/1.xml', 'application/json', 'application/xml'],
  ['/album/show/1?format=json', BROWSER, 'application/json'],
  ['/album/data', BROWSER, 'application/json'],
  ['/api', '*/*', 'application/xml'],
  ['/album/list.csv', BROWSER, 'text/csv'],
  ['/album/list', 'text/csv', 'text/csv'],
])('answers %s for %s as %s', async (path, accept, type) => {
  expect(await web.client.get(path, { accept })).toMatchObject({
    status: 200,
    headers: { 'content-type': `${type}; charset=utf-8` },
  });
});

it('follows the type of the body when the client takes anything', async () => {
  const answer = await web.client.post('/album/save', { headers: { accept: '*/*' }, json: { year: 2000 } });
  expect(answer).toMatchObject({ status: 201, json: { title: 'Blue', year: 2000 }, headers: { vary: 'Accept' } });
});

it('names the model after the class', async () => {
  const album = { title: 'Blue', year: 1971 };

  expect((await web.client.get('/album/show/1')).json).toEqual({ view: '/album/show', model: { album, more: true } });
  expect((await web.client.get('/album')).json.model).toEqual({ albumList: [album] });
});

it('leaves out secrets and excluded properties', async () => {
  expect((await web.client.get('/album.json')).json).toEqual([{ title: 'Blue' }]);
  expect((await web.client.get('/album.xml')).text).toMatch(/\?><list><album><title>Blue<\/title><\/album><\/list>$/);
});

it('answers 422 for an invalid object, in each format', async () => {
  const [json, xml, html] = await Promise.all(
    ['.json', '.xml', ''].map((end) => web.client.post(`/album/save${end}`, { form: 'title=' })),
  );

  expect([json.status, xml.status, html.status]).toEqual([422, 422, 422]);
  expect(json.json).toEqual({ errors: [{ field: 'title', code: 'blank', message: 'Title cannot be blank' }] });
  expect(xml.text).toContain(
    '<errors><error><field>title</field><code>blank</code><message>Title cannot be blank</message></error></errors>',
  );
  expect(html.json.view).toBe('/album/create');
});

it('answers 404 for null, in the format that was asked for', async () => {
  const answer = await web.client.get('/album/show/2.json');
  expect(answer).toMatchObject({
    status: 404,
    json: { errors: [{ field: null, code: 'E_NOT_FOUND', message: 'Not Found' }] },
  });
});

it.each([
  ['/album/show/1.csv', '*/*'],
  ['/album/show/1', 'image/png'],
  ['/album/list.xml', '*/*'],
  ['/api.html', '*/*'],
])('answers %s for %s with 406', async (path, accept) => {
  expect((await web.client.get(path, { accept })).status).toBe(406);
});

it('runs the handler of the format, or the fallback', async () => {
  expect((await web.client.get('/album/list', { accept: BROWSER })).json).toEqual({
    view: '/album/list',
    model: { page: true },
  });
  expect((await web.client.get('/album/list.json')).json).toBe('json');

  const accepts = [BROWSER, 'application/json, */*', 'image/png'];
  const answers = await Promise.all(accepts.map((accept) => web.client.get('/album/open', { accept })));
  expect(answers.map(({ text }) => text)).toEqual(['page', 'other', 'other']);
});
