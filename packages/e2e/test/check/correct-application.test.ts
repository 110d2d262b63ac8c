import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { CHECKOUT, copyExamples, createApp, eventually, sangreal, TestApplication } from '../support';
import { readBundles, withoutMistakes } from './marked-files';

const STRICTEST = [
  ...['noUncheckedIndexedAccess', 'noPropertyAccessFromIndexSignature', 'exactOptionalPropertyTypes'],
  ...['noUnusedLocals', 'noUnusedParameters'],
];

// Calls every finder that is declared. Without its arguments it fails, but not for its name.
const CALL_EVERY_FINDER = `
import fs from 'node:fs';
import type { Application } from 'sangreal';

export default async (application: Application) => {
  const folder = '.sangreal/types/conventions';
  for (const { shortName, value } of application.artefacts<Record<string, () => Promise<unknown>>>('domain')) {
    const file = fs.readdirSync(folder).find((name) => name.startsWith(shortName + '.'));
    const names = fs.readFileSync(folder + '/' + file, 'utf8').match(/(?<=const \\{[^}]* )\\w+/g) ?? [];
    for (const name of names) console.log(name, await value[name]!().then(() => 'ran', (error) => error.code));
  }
};`;

const expectNoProblems = async (app: TestApplication) =>
  expect(await app.attempt('check')).toMatchObject({ output: 'No problems.\n', status: 0 });

describe('the application without its mistakes', () => {
  let app: TestApplication;

  beforeAll(async () => {
    app = await createApp({
      ...withoutMistakes(readBundles('sources.txt', 'views.txt')),
      'src/call.ts': CALL_EVERY_FINDER,
    });
  });

  it('passes', () => expectNoProblems(app), 120_000);

  it('serves every page, and renews its types on a save', async () => {
    const server = await app.serve();
    const actions =
      'index show/1 buy/1 song/1 songs search search?q=blue row/1 cover tags plain exercise formats outcome outcome/1'.split(
        ' ',
      );

    for (const page of [
      ...actions.map((action) => `/album/${action}`),
      '/report/about',
      '/report/later',
      '/label/show/1',
    ]) {
      const response = await fetch(server.url + page, { headers: { accept: 'text/html' } });
      expect([page, response.ok || (await response.text())]).toEqual([page, true]);
    }

    const folder = '.sangreal/types/conventions';
    const file = fs.readdirSync(app.path(folder)).find((name) => name.startsWith('Label.'));
    app.edit('app/domain/Label.ts', 'name!: string;', 'name!: string;\n  @Property() country?: string;');
    await eventually(() => expect(app.read(`${folder}/${file}`)).toContain('findAllByCountryIlike'));
    await server.stop();
  }, 120_000);

  it('has no finder declared that the ORM would refuse', async () => {
    const lines = (await app.run('test run-script src/call.ts --no-bootstrap')).stdout.trim().split('\n');

    expect(lines.length).toBeGreaterThan(500);
    expect(lines.filter((line) => !/ (ran|E_FINDER_ARGUMENTS)$/.test(line))).toEqual([
      // The name is a finder's, but an embedded object has no order.
      'listOrderByAddress E_INVALID_QUERY',
    ]);
  });

  it("gets only a warning for a message, from a sub-folder and under the compiler's strictest options", async () => {
    app.edit(
      'tsconfig.json',
      '"strict": true,',
      `"strict": true, ${STRICTEST.map((name) => `"${name}": true,`).join('')}`,
    );
    app.edit('app/conf/VisitorFilters.ts', 'model.visitor', "model['visitor']");
    app.edit('app/views/album/index.ejs', '<%= first.title %>', '<%= first?.title %>');
    app.write({ 'app/views/warn.ejs': '<g:message code="nothing" />' });

    expect(await app.attempt('check', { cwd: app.path('app') })).toMatchObject({
      output: 'views/warn.ejs:1: warning: No message file defines "nothing".\n\nFound 1 warning.\n',
      status: 0,
    });
  }, 120_000);
});

describe('check reports nothing', () => {
  const example = copyExamples();

  it.each(fs.readdirSync(path.join(CHECKOUT, 'examples')))(
    'on the example %s',
    (name) => expectNoProblems(example(name)),
    120_000,
  );

  it('on a new plugin', async () => {
    const cwd = temporaryFolder();
    await sangreal('create-plugin notes --skip-install', { cwd });
    await expectNoProblems(new TestApplication(path.join(cwd, 'notes')));
  }, 120_000);

  it('on a new application, and on generated scaffolding, in which it still finds a mistake', async () => {
    const app = await createApp();
    await expectNoProblems(app);

    await app.run('create-domain-class shop/Package name weight:decimal sent:date?');
    await app.run('create-domain-class Album title notes:text? year:int live:boolean box:Package');
    await app.run('generate-all *');
    await expectNoProblems(app);

    app.write({ 'app/views/album/edit.ejs': `<%= album.titel %>\n${app.read('app/views/album/edit.ejs')}` });
    expect((await app.attempt('check')).stdout).toMatch(
      /^app\/views\/album\/edit.ejs:1: error: .*'title'\?\n\nFound 1 error/,
    );
  }, 180_000);
});
