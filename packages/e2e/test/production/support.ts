import http from 'node:http';
import { createApp, eventually, Program, type Server, type TestApplication } from '../support';

export const PRODUCTION = { SECRET_KEY: 'k'.repeat(64), HOST: '127.0.0.1', PORT: '0' };

export const SHOP = {
  'app/domain/Note.ts': `import { Domain, Property } from 'sangreal';
    export class Note extends Domain {
      @Property() text!: string;
    }`,

  'app/conf/BootStrap.ts': `import { setTimeout as pause } from 'node:timers/promises';
    import { Note } from '../domain/Note';
    export class BootStrap {
      async init() {
        if (process.env.SHOP_BROKEN) throw new Error('No seed');
        if ((await Note.countByText('seed')) > 0) return;
        await pause(300);
        await Note.create({ text: 'seed' }).save();
      }
      async destroy() {
        console.log('destroy saw ' + (await Note.countByText('held')));
      }
    }`,

  'app/controllers/NoteController.ts': `import fs from 'node:fs';
    import { setTimeout as pause } from 'node:timers/promises';
    import { Controller } from 'sangreal';
    import { Note } from '../domain/Note';
    export class NoteController extends Controller {
      async index() {
        this.render({ json: (await Note.list({ sort: 'id' })).map(({ text }) => text) });
      }
      async save(text: string) {
        await Note.create({ text }).save({ failOnError: true });
        this.render(text);
      }
      async hold(until: string) {
        this.log.info('Holding');
        while (!fs.existsSync(until)) await pause(20);
        await this.save('held');
      }
      pid() {
        this.render(String(process.pid));
      }
      forget() {
        void Promise.reject(new Error('Forgotten'));
        this.render('ok');
      }
      crash() {
        setImmediate(() => { throw new Error('In a timer'); });
        this.render('ok');
      }
    }`,

  'app/controllers/UserController.ts': `import { Controller } from 'sangreal';
    export class UserController extends Controller {
      index() {
        this.render({ json: { user: this.session.user ?? null, message: this.flash.message ?? null } });
      }
      login(name: string) {
        this.session.regenerate();
        this.session.user = name;
        this.flash.message = 'Welcome';
        this.redirect({ action: 'index' });
      }
      logout() {
        this.session.invalidate();
        this.render('bye');
      }
    }`,
};

export async function builtShop(files: Record<string, string> = {}): Promise<TestApplication> {
  const app = await createApp({ ...SHOP, ...files });
  await app.run('build');
  return app;
}

/** Runs a build with plain Node, and waits until it serves. */
export async function serveBuild(folder: string, env = {}, args: string[] = []): Promise<Server> {
  const server = new Program(process.execPath, ['server.js', ...args], { cwd: folder, env: { ...PRODUCTION, ...env } });
  const url = await server.waitFor(/(?<=Browse to )\S+(?=\s)/);
  return Object.assign(server, { url: url.replace('localhost', '127.0.0.1') });
}

/** One request, on a connection of its own unless there is an agent. */
export function send(url: string, options: http.RequestOptions = {}) {
  return new Promise<{ status: number; text: string; headers: http.IncomingHttpHeaders }>((resolve, reject) => {
    const request = http.request(url, { agent: false, ...options }, (response) => {
      let text = '';
      response.on('data', (chunk) => (text += chunk)).on('error', reject);
      response.on('end', () => resolve({ status: response.statusCode!, text, headers: response.headers }));
    });
    request.on('error', reject).end();
  });
}

export const notesAt = async ({ url }: Server): Promise<string[]> => JSON.parse((await send(`${url}/note`)).text);

const CLIENTS = 8;
const MOST_WRITES = 2000;

/** Writes from several connections, acts once they are well under way, and goes on until the server is gone. */
export async function underLoad({ url }: Server, act: () => Promise<unknown>) {
  const acknowledged: string[] = [];
  const endings: string[] = [];

  const clients = Array.from({ length: CLIENTS }, async (_, client) => {
    const agent = new http.Agent({ keepAlive: true });
    try {
      for (let write = 0; write < MOST_WRITES; write++) {
        const { status, text } = await send(`${url}/note/save?text=${client}-${write}`, { method: 'POST', agent });
        if (status !== 200) throw Object.assign(new Error(text), { code: String(status) });
        acknowledged.push(text);
      }
      endings.push('never interrupted');
    } catch (error) {
      endings.push(error.code);
    }
    agent.destroy();
  });

  await eventually(() => expect(acknowledged.length).toBeGreaterThan(100));
  await Promise.all([act(), ...clients]);
  return { acknowledged, endings: [...new Set(endings)] };
}

export function recordsOf({ stdout }: Program): any[] {
  return stdout.split('\n').flatMap((line) => (line.startsWith('{') ? JSON.parse(line) : []));
}
