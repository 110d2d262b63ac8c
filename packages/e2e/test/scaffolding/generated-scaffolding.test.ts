import fs from 'node:fs';
import path from 'node:path';
import { CHECKOUT, createApp, Program, type TestApplication } from '../support';

const LIBRARY = path.join(CHECKOUT, 'packages/scaffolding/test/support/library');
const CONCRETE = 'Anthology Author Biography Book Card Edition Piece Publisher Student Teacher Topic'.split(' ');

describe("an application after generate-all '*'", () => {
  let app: TestApplication;
  const tool = (file: string, ...args: string[]) =>
    new Program(process.execPath, [path.join(CHECKOUT, 'node_modules', file), ...args], { cwd: app.root }).finish();

  beforeAll(async () => {
    app = await createApp({ 'app/domain/Mood.ts': "export type Mood = 'calm';" });
    fs.cpSync(LIBRARY, app.root, { recursive: true });
    await app.run('generate-all *');
  });

  it('has a controller for each class that can have rows', () => {
    const files = fs.readdirSync(app.path('app/controllers')).filter((file) => file.endsWith('.ts'));
    expect(files).toEqual(CONCRETE.map((name) => `${name}Controller.ts`));
  });

  it('type-checks under strict, also for an abstract class and one named by a reserved word', async () => {
    await app.run('create-domain-class Package weight:float owner:Author sender:Author');
    await app.run('generate-all Member Package');
    expect(await tool('typescript-native/bin/tsc')).toMatchObject({ status: 0, output: '' });
  });

  it('passes its generated tests, which fail once an action is wrong', async () => {
    const { output } = await app.run('test-app');

    // No values can be worked out for a member, which needs a card, or for a card, which needs a member.
    expect(output).toMatch(/Tests: +4 todo, [5-9]\d passed/);

    app.edit('app/controllers/TopicController.ts', 'this.scaffold.notSaved', 'this.scaffold.saved');
    expect((await app.attempt('test-app TopicController')).status).toBe(1);
  }, 300_000);

  it('replaces a controller where it is, only with --force, and even if it does not load', async () => {
    const file = 'app/controllers/admin/TopicController.ts';
    fs.rmSync(app.path('app/controllers/TopicController.ts'));
    app.write({ [file]: 'export class {' });

    expect(await app.attempt('generate-controller topic')).toMatchObject({
      status: 1,
      output: expect.stringContaining('--force'),
    });
    expect(app.read(file)).toBe('export class {');

    expect((await app.run('generate-controller topic --force')).output).toContain('the application does not load');
    expect(app.read(file)).toContain("import { Topic } from '../../domain/Topic';");
  });

  it('writes a valid OpenAPI document, opens no database, and replaces no file of yours', async () => {
    await app.run('openapi');
    const validator = '@seriousme/openapi-schema-validator/bin/validate-api-cli.js';
    expect(await tool(validator, 'target/openapi.json')).toMatchObject({
      status: 0,
      output: expect.stringContaining('"valid": true'),
    });

    const document = app.read('target/openapi.json');
    expect(JSON.parse(document).paths).toHaveProperty(['/book/update/{id}', 'put']);
    expect([(await app.run('openapi -')).stdout, app.has('db')]).toEqual([document, false]);
    expect((await app.attempt('openapi package.json')).status).toBe(1);
  });
});
