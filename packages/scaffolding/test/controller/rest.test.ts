import { libraryFolder, STYLES, useSite } from '../support/site';

const MAPPINGS = `
import { urlMappings } from 'sangreal';
export default urlMappings((map) => {
  map('/api/authors', { resources: 'author' }, () => {
    map('/books', { resources: 'book' });
  });
});`;

describe.each(STYLES)('the API of a %s controller', (style) => {
  const site = useSite(async () => ({ root: await libraryFolder(style, { 'app/conf/ApiUrlMappings.ts': MAPPINGS }) }));
  const send = (method: string, path: string, json?: unknown) =>
    site.client.send(method, path, { json, headers: { accept: 'application/json' } });

  it('creates, reads, changes and deletes in JSON', async () => {
    const created = await send('POST', '/api/authors', { name: 'Ines', password: 'long-enough' });
    const address = created.headers.location!;
    const { id } = created.json;

    expect([created.status, address]).toEqual([201, `/api/authors/${id}`]);
    expect((await send('GET', address)).json).toEqual({ id, version: 0, name: 'Ines', email: null });
    expect(await send('PUT', address, { name: 'Inès', version: 0 })).toMatchObject({
      status: 200,
      json: { version: 1 },
    });
    expect((await send('PATCH', address, { email: 'i@example.com' })).json).toMatchObject({ name: 'Inès', version: 2 });
    expect(await send('DELETE', address)).toMatchObject({ status: 204, text: '' });

    const missing = await send('GET', address);
    expect([missing.status, missing.json.errors[0].message]).toEqual([404, `There is no Author with the id ${id}.`]);
  });

  it('lists an array with the total in a header, and a to-one as its id', async () => {
    const author = await site.add('Author', { name: 'Lister' });
    await site.addMany('Book', 3, (index) => ({ title: `Listed ${index}`, year: 2000, author }));
    const { json, headers } = await site.client.get('/book.json?q=listed&max=2&offset=1');

    expect(headers['x-total-count']).toBe('3');
    expect(json).toMatchObject([{ title: 'Listed 1', author: { id: author } }, { title: 'Listed 2' }]);
  });

  it("chooses the format by extension, Accept or the body's type", async () => {
    const id = await site.add('Author', { name: 'A & B' });
    const xml = `<?xml version="1.0" encoding="UTF-8"?><author id="${id}"><version>0</version><name>A &amp; B</name><email/></author>`;
    expect(await site.page(`/author/show/${id}.xml`)).toBe(xml);
    expect(await site.page(`/author/show/${id}`, { accept: 'application/xml' })).toBe(xml);

    const body = '<author><name>From XML</name></author>';
    const created = await site.client.post('/author/save', { body, headers: { 'content-type': 'application/xml' } });
    expect([created.status, created.text]).toEqual([201, expect.stringContaining('<name>From XML</name>')]);
    expect((await site.client.post('/author/save', { json: { name: 'From JSON' } })).json.name).toBe('From JSON');
  });

  it('answers 422 with each error, in JSON and XML', async () => {
    expect(await send('POST', '/api/authors', { name: '', email: 'no' })).toMatchObject({
      status: 422,
      json: {
        errors: [
          { field: 'name', code: 'blank', message: 'Name cannot be blank' },
          { field: 'email', code: 'email.invalid', message: 'Email must be an email address' },
        ],
      },
    });
    const xml = await site.client.post('/author/save.xml', { json: { name: '' } });
    expect([xml.status, xml.text]).toEqual([422, expect.stringContaining('<code>blank</code>')]);
  });

  it('answers 409 for a stale version and for a row in use', async () => {
    const publisher = await site.add('Publisher', { name: 'Heron' });
    const author = await site.add('Author', { name: 'Stale', books: [{ title: 'T', year: 2000, publisher }] });

    const stale = await send('PUT', `/api/authors/${author}`, { name: 'Late', version: 4 });
    expect(stale).toMatchObject({ status: 409, json: { errors: [{ field: 'version', code: 'stale' }] } });
    expect(await send('DELETE', `/api/authors/${author}?version=4`)).toMatchObject({
      status: 409,
      json: { errors: [{ code: 'stale' }] },
    });
    expect(await send('DELETE', `/publisher/delete/${publisher}`)).toMatchObject({
      status: 409,
      json: { errors: [{ code: 'inUse' }] },
    });
    expect((await site.row('Author', author)).name).toBe('Stale');
  });

  it('stores nothing when it cannot read the body or give the format', async () => {
    const before = (await send('GET', '/api/authors')).headers['x-total-count'];
    const post = async (body: string, headers: Record<string, string>) =>
      (await site.client.post('/api/authors', { body, headers })).status;

    expect(await post('name=Plain', { 'content-type': 'text/plain' })).toBe(415);
    expect(await post('{"name":', { 'content-type': 'application/json' })).toBe(400);
    expect(await post('[]', { 'content-type': 'application/json' })).toBe(400);
    expect(await post('{"name":"Csv"}', { 'content-type': 'application/json', accept: 'text/csv' })).toBe(406);
    expect((await send('GET', '/api/authors')).headers['x-total-count']).toBe(before);
  });

  it("saves a JSON body that happens to hold the names of a form's buttons", async () => {
    expect((await send('POST', '/api/authors', { name: 'Buttons', __redisplay: 'x' })).status).toBe(201);
  });

  it('keeps a nested resource to its parent', async () => {
    const [own, other] = [await site.add('Author', { name: 'Own' }), await site.add('Author', { name: 'Other' })];
    const { json, headers } = await send('POST', `/api/authors/${own}/books`, {
      title: 'Nested',
      year: 2001,
      author: { id: other },
    });

    expect([json.author, headers.location]).toEqual([{ id: own }, `/api/authors/${own}/books/${json.id}`]);
    expect((await send('GET', `/api/authors/${own}/books`)).json).toHaveLength(1);
    expect((await send('GET', headers.location!)).status).toBe(200);
    expect((await send('GET', `/api/authors/${other}/books`)).json).toEqual([]);
    for (const method of ['GET', 'PUT', 'DELETE']) {
      expect((await send(method, `/api/authors/${other}/books/${json.id}`, {})).status).toBe(404);
    }
  });

  it('has forms that work under a resources mapping', async () => {
    const id = await site.add('Author', { name: 'Mapped' });
    const form = await site.page(`/api/authors/${id}/edit`);
    expect(form).toContain(`action="/api/authors/${id}"`);
    expect(form).toContain('name="_method" value="PUT"');
    expect(await site.page(`/api/authors/${id}`)).toContain('name="_method" value="DELETE"');
  });
});
