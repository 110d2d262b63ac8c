import { spawnSync } from 'node:child_process';
import { openApiDocument } from '@sangreal/scaffolding';
import Ajv from 'ajv/dist/2020';
import { libraryFolder, useSite } from '../support/site';

const FILES = {
  'app/conf/ApiUrlMappings.ts': `
    import { urlMappings } from 'sangreal';
    export default urlMappings((map) => {
      map('/api/authors', { resources: 'author', excludes: ['delete'] }, (inner) => inner('/books', { resources: 'book' }));
      map('/orders/$year', { controller: 'order', action: { GET: 'list', POST: 'place' }, constraints: { year: { matches: /\\d{4}/ } } });
      map('/about', { controller: 'order', action: 'about' });
    });`,
  'app/controllers/OrderController.ts': `
    import { Command, Controller, Property } from 'sangreal';
    class OrderCommand extends Command {
      @Property({ min: 1 }) quantity!: number;
      @Property() gift: boolean = false;
    }
    export class OrderController extends Controller {
      list(year: string, limit?: number) {}
      place(order: OrderCommand) {}
      about() {}
    }`,
};

// The validator is an ES module, which Jest cannot load.
function validate(document: unknown) {
  const program = `
    import fs from 'node:fs';
    import { Validator } from '@seriousme/openapi-schema-validator';
    console.log(JSON.stringify(await new Validator().validate(JSON.parse(fs.readFileSync(0, 'utf8')))));`;
  const options = { cwd: __dirname, input: JSON.stringify(document), encoding: 'utf8' } as const;
  return JSON.parse(spawnSync(process.execPath, ['--input-type=module', '--eval', program], options).stdout);
}

describe('the OpenAPI document', () => {
  const site = useSite(async () => ({ root: await libraryFolder('dynamic', FILES) }));
  let document: any;
  beforeAll(async () => void (document = await site.unit(() => openApiDocument(site.application))));

  function problemsWith(schema: object, value: unknown) {
    const check = new Ajv({ strict: false, validateFormats: false }).compile({
      ...schema,
      components: document.components,
    });
    return check(value) ? [] : check.errors!.map(({ instancePath, message }) => `${instancePath} ${message}`);
  }

  it('passes an independent validator, which can also refuse one', () => {
    expect([document.openapi, validate(document)]).toEqual(['3.1.0', { valid: true }]);
    expect(validate({ ...document, components: {} }).valid).toBe(false);
  });

  it('follows the mappings, and prefers written ones to the default', () => {
    const routes = Object.entries<object>(document.paths).map(([path, item]) => `${Object.keys(item).sort()} ${path}`);

    expect(routes.filter((route) => /author|book|topic|order|about/.test(route)).sort()).toEqual([
      'delete /author/delete/{id}',
      'delete /topic/delete/{id}',
      'delete,get,patch,put /api/authors/{authorId}/books/{id}',
      'get /topic',
      'get /topic/show/{id}',
      'get,patch,put /api/authors/{id}',
      'get,post /api/authors',
      'get,post /api/authors/{authorId}/books',
      'get,post /orders/{year}',
      'patch,put /topic/update/{id}',
      'post /topic/save',
    ]);
  });

  it('states the constraints, and what may be read or written', () => {
    const {
      Book,
      Author,
      'Book.Create': create,
      'Author.Create': newAuthor,
      'Edition.Update': edition,
    } = document.components.schemas;

    expect(create.required).toEqual(['title', 'author', 'year']);
    expect(create.properties).toMatchObject({
      title: { type: 'string', minLength: 1, maxLength: 120 },
      year: { type: 'integer', minimum: 1450, maximum: 2100 },
      genre: { type: ['string', 'null'], enum: ['Novel', 'Poetry', 'Essay', null] },
      isbn: { pattern: '^(?:\\d{13})$' },
      topics: { type: 'array', items: { properties: { id: { type: 'string' } } } },
    });
    expect(
      Object.keys(Book.properties)
        .filter((name) => !(name in create.properties))
        .sort(),
    ).toEqual(['dateCreated', 'featured', 'freeFrom', 'id', 'lastUpdated', 'version']);
    expect([Author.properties.password, newAuthor.properties.password.writeOnly]).toEqual([undefined, true]);
    expect(Object.keys(edition.properties)).toEqual(['copies', 'version']);
    expect(JSON.stringify(document.paths)).not.toMatch(/password|vaultCode/);
  });

  it("describes the arguments of the application's own actions", () => {
    const { get, post } = document.paths['/orders/{year}'];

    expect(get.parameters).toEqual([
      { name: 'year', in: 'path', required: true, schema: { type: 'string', pattern: '^(?:\\d{4})$' } },
      { name: 'limit', in: 'query', schema: { type: expect.stringMatching(/integer|number/) } },
    ]);
    const { schema } = post.requestBody.content['application/json'];
    expect([problemsWith(schema, { quantity: 1 }), problemsWith(schema, { quantity: 0 })]).toEqual([
      [],
      ['/quantity must be >= 1'],
    ]);
  });

  it('agrees with what the server takes and sends', async () => {
    async function exchange(method: string, template: string, address: string, json?: object) {
      const { requestBody, responses } = document.paths[template][method];
      const answer = await site.client.send(method.toUpperCase(), address, {
        json,
        headers: { accept: 'application/json' },
      });

      if (json)
        expect(problemsWith(requestBody.content['application/json'].schema, json).length > 0).toBe(
          answer.status === 422,
        );
      const { content } = responses[answer.status];
      if (content) expect(problemsWith(content['application/json'].schema, answer.json)).toEqual([]);
      return answer;
    }

    const statusOf = async (...call: Parameters<typeof exchange>) => (await exchange(...call)).status;
    expect(
      await statusOf('post', '/api/authors', '/api/authors', { name: 'Ines', biography: { story: 'Born.' } }),
    ).toBe(201);
    expect(await statusOf('post', '/topic/save', '/topic/save', { id: 'sea', label: 'Sea' })).toBe(201);
    expect(
      await statusOf('post', '/member/save', '/member/save', {
        class: 'Student',
        name: 'Bo',
        school: 'Hill',
        card: { loanLimit: 1 },
      }),
    ).toBe(201);
    const publisher = (await exchange('post', '/publisher/save', '/publisher/save', { name: 'Heron' })).json.id;

    const books = ['/api/authors/{authorId}/books', '/api/authors/1/books'] as const;
    const book = ['/api/authors/{authorId}/books/{id}', '/api/authors/1/books/1'] as const;
    const least = { title: 'Blue', year: 1971, author: { id: 1 } };
    const most = {
      ...{
        ...least,
        genre: 'Essay',
        price: 9.5,
        publisher: { id: publisher },
        binding: 1,
        weight: 0.5,
        copiesSold: '12',
      },
      ...{
        publishedOn: '1971-06-22',
        lastLent: '2024-01-01T00:00:00Z',
        extras: [1],
        cover: 'aGk=',
        topics: [{ id: 'sea' }],
      },
      ...{ awards: ['A'], formats: ['print'], translations: { de: 'Blau' }, shelf: { room: 'Attic', row: 1 } },
    };

    const { status, json } = await exchange('post', ...books, most);
    expect([status, Object.keys(json).sort()]).toEqual([
      201,
      Object.keys(document.components.schemas.Book.properties).sort(),
    ]);
    expect([
      await statusOf('post', ...books, least),
      await statusOf('post', ...books, { ...least, year: 1 }),
      await statusOf('get', ...books),
      await statusOf('patch', ...book, { genre: null }),
      await statusOf('put', ...book, { version: 0 }),
      await statusOf('post', '/edition/save', '/edition/save', { book: { id: 2 }, language: 'en' }),
      await statusOf('delete', ...book),
      await statusOf('get', ...book),
    ]).toEqual([201, 422, 200, 200, 409, 201, 204, 404]);
  });
});
