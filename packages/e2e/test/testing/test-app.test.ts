import fs from 'node:fs';
import { createApp, expectTypeErrors, succeed, type TestApplication } from '../support';

const plain = (title: string, ...tests: string[]) => `describe('${title}', () => { ${tests.join('\n')} });`;
const passes = (name: string) => `it('${name}', () => expect(1).toBe(1));`;

const FILES = {
  'app/domain/Note.ts': `import { Domain, Property } from 'sangreal';
    export class Note extends Domain {
      @Property({ unique: true }) text!: string;
    }`,
  'app/controllers/NoteController.ts': `import { Controller } from 'sangreal';
    import { Note } from '../domain/Note';
    export class NoteController extends Controller {
      static scaffold = Note;
      source() {
        return __filename;
      }
    }`,
  'app/controllers/HomeController.ts': `import { Controller } from 'sangreal';
    export class HomeController extends Controller {
      about() {
        return 'About';
      }
    }`,
  'app/services/TillService.ts': `export class TillService {
      async charge(amount: number): Promise<string> {
        return String(amount);
      }
    }`,
  'app/conf/BootStrap.ts': `import { Note } from '../domain/Note';
    export class BootStrap {
      async init() {
        await Note.create({ text: 'Seed' }).save();
      }
    }`,
  'test/fixtures/notes.ts': `import { defineFixture, mockDomain } from 'sangreal/testing';
    import { Note } from '../../app/domain/Note';
    export default defineFixture(() => mockDomain(Note, [{ text: 'Fixture' }]));`,
  'test/unit/Plain.test.ts': plain('Plain', passes('saves'), passes('lists')),
  'test/unit/Other.test.ts': plain('Other', passes('counts')),
};

const story = `import { functionalTest } from 'sangreal/testing';
  const { browser, usesOtherServer } = functionalTest({ fixtures: ['notes'] });

  it.each([1, 2])('adds a note to the seeded ones, round %i', async () => {
    await browser.get('/note/create');
    await browser.fill({ Text: 'Mine' }).click('Create');
    expect(browser).toHaveStatus(200);

    await browser.get('/note.json');
    expect(browser.json).toMatchObject([{ text: 'Seed' }, { text: 'Fixture' }, { text: 'Mine' }]);
    expect(usesOtherServer).toBe(Boolean(process.env.SANGREAL_TEST_BASE_URL));
    await browser.get('/note/source');
    expect(browser.text).toMatch(new RegExp(process.env.SOURCE ?? ''));
  });`;

describe('test-app', () => {
  let app: TestApplication;
  const reported = () =>
    [...app.read('target/test-reports/junit.xml').matchAll(/<testcase [^>]*? name="(.*?)"/g)].map(([, name]) => name);

  beforeAll(async () => {
    app = await createApp(
      { ...FILES, 'test/functional/One.test.ts': story, 'test/functional/Two.test.ts': story },
      'my shop',
    );
  });

  it('refuses what it cannot do, before it starts Jest', async () => {
    const refusals = {
      Plian: 'No test matches "Plian". Did you mean "Plain"?',
      '--rerun': 'There is no earlier run',
      '--base-url localhost:8080': '--base-url takes an address',
      'unit: --war': '--war is for the tests in test/functional',
      '--war --watch': 'cannot be combined',
    };

    for (const [words, message] of Object.entries(refusals)) {
      expect(await app.attempt(`test-app ${words}`)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(message),
      });
    }
    const env = { TEST_DATABASE_URL: 'sqlite:db/production.db' };
    expect((await app.attempt('test-app --war', { env })).stderr).toContain(
      'the database of the production environment',
    );
    expect(app.has('db')).toBe(false);
  }, 120_000);

  it('runs a test by name in one file, and all of another, with coverage', async () => {
    await app.run('test-app Plain.save Other --coverage');

    expect(reported()).toEqual(['Other counts', 'Plain saves']);
    expect(app.read('target/test-reports/index.html')).toContain('href="coverage/lcov-report/index.html"');
    expect(app.read('target/test-reports/coverage/lcov-report/index.html')).toContain('services');

    // The lines are the user's, and the compiler's additions count for nothing.
    const lines = /TillService\.ts\n([^]*?)end_of_record/.exec(app.read('target/test-reports/coverage/lcov.info'))[1];
    expect(lines.match(/^(DA:.*|FNF:.*)/gm)).toEqual(['FNF:1', 'DA:1,0', 'DA:3,0']);
  }, 120_000);

  it("exits with 1 when no test's name matches", async () => {
    const result = await app.attempt('test-app Plain.deletes Other');
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('No test matches "Plain.deletes".') });
  });

  it("reports failures at the user's line, and reruns them alone", async () => {
    app.write({
      'test/unit/Broken.test.ts': 'it(',
      'test/unit/Home.test.ts': `import { testFor } from 'sangreal/testing';
        import { HomeController } from '../../app/controllers/HomeController';
        const { call } = testFor(HomeController);
        it('is fine', () => call('about'));
        it('forgets (to wait)', () => {
          call('about');
        });`,
    });

    const { status, output } = await app.attempt('test-app unit:');
    expect([status, output]).toEqual([1, expect.stringMatching(/did not wait for call\('about'\)[^]*> 6 \|/)]);
    expect(output).toContain('> 1 | it(');
    expect(app.read('target/test-reports/junit.xml')).toContain('tests="6" failures="1" errors="1"');

    app.write({ 'test/unit/Broken.test.ts': passes('is mended') });
    app.edit('test/unit/Home.test.ts', "  call('about');", "return call('about');");
    await app.run('test-app --rerun');
    expect(reported()).toEqual(['is mended', 'forgets (to wait)']);

    expect((await app.run('test-app --rerun')).stdout).toContain('None of these tests failed');
  }, 180_000);

  it('runs again when a view changes, in watch mode', async () => {
    const watching = app.spawn('test-app Other --watch');
    await watching.waitFor(/1 passed[^]*Reports/);

    const seen = watching.output.length;
    fs.appendFileSync(app.path('app/views/index.ejs'), '\n');
    expect(await watching.waitFor(/Tests: +1 passed/, seen)).toBeTruthy();
    await watching.stop();
  }, 120_000);

  it('runs functional tests against a build, with fixtures and fresh data', async () => {
    const { output } = await app.run('test-app functional: --war', { env: { SOURCE: 'target.app.*\\.js$' } });

    expect(output).toMatch(/Tests: +4 passed/);
    expect(app.has('db')).toBe(false);
  }, 300_000);

  it('runs them against a server at a URL, whose database they may share', async () => {
    const env = { TEST_DATABASE_URL: 'sqlite:db/test.db' };
    const server = await app.serve('test run-app', { env });
    const words = `test-app One --base-url ${server.url}`;

    expect((await app.run(words, { env })).output).toMatch(/Tests: +2 passed/);
    expect(await (await fetch(`${server.url}/note.json`)).text()).toContain('Mine');
    expect((await app.attempt(words)).output).toContain(`cannot reach the data or beans of ${server.url}`);
    await server.stop();
  }, 180_000);

  it("lets Jest's workers take turns with one database", async () => {
    const jest = [require.resolve('jest/bin/jest'), 'functional', '--maxWorkers=2', '--workerIdleMemoryLimit=2GB'];
    const env = { TEST_DATABASE_URL: 'sqlite:db/shared.db', SANGREAL_ENV: 'development' };

    expect((await succeed(process.execPath, jest, { cwd: app.root, env })).output).toMatch(/Tests: +4 passed/);
    expect([app.has('db/shared.db'), app.has('db/development.db')]).toEqual([true, false]);
  }, 120_000);

  it('checks the use of the kit, with the generated types', async () => {
    for (const name of ['unit/Plain', 'unit/Other', 'unit/Home', 'unit/Broken'])
      fs.rmSync(app.path(`test/${name}.test.ts`), { force: true });
    app.write({
      'test/unit/Types.test.ts': `import { assertUrlMapping, loadFixture, mockDomain, mockFor, testFor } from 'sangreal/testing';
        import { HomeController } from '../../app/controllers/HomeController';
        import { NoteController } from '../../app/controllers/NoteController';
        import { Note } from '../../app/domain/Note';
        import { TillService } from '../../app/services/TillService';
        import notes from '../fixtures/notes';

        it('is only compiled', async () => {
          await testFor(NoteController).call('save');
          await testFor(NoteController).call('source');
          await testFor(NoteController).call('about'); // wrong
          await testFor(HomeController).call('save'); // wrong
          await testFor(HomeController).call('render'); // wrong
          testFor(HomeController).request.method = 'SEND'; // wrong
          await testFor(TillService).service.charge(1);
          await testFor(TillService).service.charge('1'); // wrong
          await testFor(Note).validate({ text: null });
          await testFor(Note).validate({ txet: 'x' }); // wrong

          const [note] = await mockDomain(Note, [{ text: 'x' }]);
          expect(note.text.length).toFailConstraint('text');
          await mockDomain(Note, [{ text: 1 }]); // wrong
          await mockDomain(Note, [{ text: 'x', txet: 'x' }]); // wrong
          await mockDomain(TillService, []); // wrong
          (await loadFixture(notes))[0].txet; // wrong

          const till = mockFor(TillService);
          till.demand.charge([1, 2], async (amount) => amount.toFixed(2)).charge(0);
          till.demand.charge(async () => 5); // wrong
          till.demand.charge(async (amount: string) => amount); // wrong
          till.demand.refund(async () => ''); // wrong
          till.createMock() satisfies TillService;
          mockFor(Note).demand.static.count(async () => 3).findByText(async (text) => (text ? note : null));
          mockFor(Note).demand.static.get(async () => note);
          mockFor(Note).demand.static.count(async () => 'three'); // wrong

          assertUrlMapping('/note', { controller: 'note', action: 'index' });
          assertUrlMapping('/note', { controller: 'nope' }); // wrong
        });`,
    });

    await app.run('stats');
    await expectTypeErrors(app, 'test/unit/Types.test.ts');
  });
});
