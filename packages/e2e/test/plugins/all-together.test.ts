import fs from 'node:fs';
import path from 'node:path';
import { serveBuild } from '../production/support';
import { CHECKOUT, createApp, eventually, type Server, type TestApplication } from '../support';

const PLUGINS = fs.readdirSync(path.join(CHECKOUT, 'packages')).flatMap((name) => /^plugin-(.+)/.exec(name)?.[1] ?? []);

const TOKEN = 't'.repeat(32);

// One note passes through them all: a guarded flow saves it, a job marks and mails it, and JSON-RPC finds it.
const FILES = {
  'app/conf/Config.ts': `import { defineConfig } from 'sangreal';
    export default defineConfig({ expose: { token: '${TOKEN}' }, mail: { deliver: false, from: 'shop@example.com' } });`,

  'app/conf/ApplicationResources.ts': `import { defineModules } from 'sangreal/resources';
    export default defineModules({ notes: { resources: ['js/notes.ts'] } });`,
  'public/js/notes.ts': `const title: string = 'From TypeScript'; document.title = title;`,

  'app/domain/Note.ts': `import { Domain, Property } from 'sangreal';
    export class Note extends Domain {
      static searchable = true;
      @Property() text!: string;
    }`,

  'app/services/NoteService.ts': `import { Cacheable } from 'sangreal/cache';
    import { Note } from '../domain/Note';
    export class NoteService {
      static expose = ['jsonrpc'];

      async mailStatus(words: string) {
        return (await Note.searchTop(words))?.propertySet.getString('mail');
      }

      @Cacheable('count')
      async count() {
        return Note.count();
      }
    }`,

  'app/jobs/MailNoteJob.ts': `import { Job } from 'sangreal/jobs';
    import { sendMail } from 'sangreal/mail';
    import { Note } from '../domain/Note';
    export class MailNoteJob extends Job<{ id: number }> {
      async execute({ id }: { id: number }) {
        const note = (await Note.get(id))!;
        const { status } = await sendMail({ to: 'ann@example.com', subject: 'A note', text: note.text });
        await note.propertySet.setString('mail', status);
      }
    }`,

  'app/controllers/NoteController.ts': `import { Controller } from 'sangreal';
    import { Secured } from 'sangreal/security';
    import { runFlow } from 'sangreal/webflow';
    import { Note } from '../domain/Note';
    import { MailNoteJob } from '../jobs/MailNoteJob';

    @Secured('ROLE_USER')
    export class NoteController extends Controller {
      write() {
        return runFlow({ states: { ask: { on: { save: { to: 'done', run: () => this.save() } } }, done: { redirect: '/' } } });
      }

      private async save() {
        const note = await Note.bind(this.params).save({ failOnError: true });
        await MailNoteJob.enqueue({ id: note.id });
      }
    }`,
  'app/views/note/write/ask.ejs': `<html><head><meta name="layout" content="main"></head><body>
    <r:require modules="notes" /><g:form><g:textField name="text" /><g:submitButton name="save" /></g:form></body></html>`,
};

async function useEveryPlugin({ url }: Server) {
  let cookie = '';

  async function open(address: string, form?: Record<string, string>): Promise<Response> {
    const request = form && { method: 'POST', body: new URLSearchParams(form) };
    const response = await fetch(new URL(address, url), { ...request, headers: { cookie }, redirect: 'manual' });
    cookie = response.headers.getSetCookie()[0]?.split(';')[0] ?? cookie;

    const location = response.headers.get('location');
    return location ? open(location) : response;
  }

  async function call(method: string, ...params: unknown[]) {
    const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' };
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
    return (await (await fetch(`${url}/rpc/note`, { method: 'POST', headers, body })).json()).result;
  }

  expect((await open('/note/write')).status).toBe(401);
  expect(await call('count')).toBe(0);

  await open('/sign-up', { email: 'ann@example.com', password: 'a long enough password' });
  const page = await open('/note/write');
  const [script] = /\/_resources\/[^"]+\.js/.exec(await page.text())!;
  expect(await (await open(script)).text()).toContain('From TypeScript');

  await open(page.url, { text: 'Water the ferns', _eventId: 'save' });
  await eventually(async () => expect(await call('mailStatus', 'fern')).toBe('recorded'));

  // There is a note now, so this answer is the cached one.
  expect(await call('count')).toBe(0);
}

describe('every first-party plugin in one new application', () => {
  let app: TestApplication;
  let server: Server | undefined;

  beforeAll(async () => {
    app = await createApp();
    for (const name of PLUGINS) await app.run(`install-plugin ${name}`);
    await app.run('generate-auth');
  }, 180_000);
  afterEach(() => server?.stop());

  it('boots with no set-up, and no warning', async () => {
    server = await app.serve();

    expect((await fetch(`${server.url}/login`)).status).toBe(200);
    expect(JSON.parse(app.read('package.json')).sangreal.plugins).toEqual(expect.arrayContaining(PLUGINS));
    expect(server.stdout + server.stderr).not.toMatch(/WARN|ERROR/);
  }, 120_000);

  it('passes check, and works in development', async () => {
    app.write(FILES);
    expect((await app.run('check')).stdout).toContain('No problems');
    await useEveryPlugin((server = await app.serve()));
  }, 120_000);

  it('works from a production build', async () => {
    app.write(FILES);
    await app.run('build');
    await useEveryPlugin((server = await serveBuild(app.path('target/app'), { SANGREAL_HOME: app.path('home') })));
  }, 120_000);
});
