import fs from 'node:fs';
import path from 'node:path';
import { Orm } from '@sangreal/orm';
import { temporaryFolder, writeFiles } from '@sangreal/test-support';
import { createApplication, type Application } from 'sangreal';
import { runInProcess } from '../../../cli/test/support/run-in-process';
import { succeed } from '../../../e2e/test/support/program';
import { SANGREAL } from '../../../e2e/test/support/test-application';
import { Client } from '../../../web/test/support/client';

export const LIBRARY = path.join(__dirname, 'library');
export const MANAGED = ['Anthology', 'Author', 'Biography', 'Book', 'Edition', 'Member', 'Publisher', 'Topic'];

export type Style = 'dynamic' | 'generated';
export const STYLES: Style[] = ['dynamic', 'generated'];

const started: Application[] = [];
afterAll(() => Promise.all(started.map((application) => application.stop())));

async function run(cwd: string, words: string) {
  expect(await runInProcess(cwd, words)).toMatchObject({ status: 0, stderr: '' });
}

/** A new application, as `create-app` makes it, with the library's classes scaffolded in one of the two ways. */
export async function libraryFolder(style: Style = 'dynamic', files: Record<string, string> = {}) {
  const parent = temporaryFolder();
  const root = path.join(parent, 'library');
  await run(parent, 'create-app library --skip-install');
  fs.cpSync(LIBRARY, root, { recursive: true });

  // This generator loads the application's code, which it cannot do inside Jest.
  if (style === 'generated') await succeed(process.execPath, [SANGREAL, 'generate-all', ...MANAGED], { cwd: root });
  else for (const name of MANAGED) await run(root, `create-scaffold-controller ${name}`);

  writeFiles(root, files);
  return root;
}

/** A running application, on a free port of this machine. */
export class Site {
  application!: Application;
  client!: Client;
  url!: string;

  async start(options: any) {
    const config = { log: { level: 'error' }, ...options.config };
    this.application = createApplication({ environment: 'test', variables: {}, ...options, config });
    started.push(await this.application.start());

    const { port } = await this.application.beans.get<any>('webServer').listen({ host: '127.0.0.1', port: 0 });
    this.client = new Client(port);
    this.url = `http://127.0.0.1:${port}`;
    return this;
  }

  /** The application's own copy of each domain class, by name. */
  get classes(): Record<string, any> {
    return Object.fromEntries(this.application.artefacts('domain').map(({ shortName, value }) => [shortName, value]));
  }

  unit<T>(work: (classes: Record<string, any>) => T) {
    return this.application.unitOfWork(() => work(this.classes));
  }

  /** Saves a row, and gives its id. */
  add(name: string, values: object): Promise<any> {
    return this.unit(async (classes) => (await classes[name].create(values).save({ failOnError: true })).id);
  }

  /** Saves many rows in one transaction. */
  addMany(name: string, count: number, values: (index: number) => object) {
    return this.unit(({ [name]: type }) =>
      type.withTransaction(async () => {
        for (let index = 0; index < count; index++) await type.create(values(index)).save({ failOnError: true });
      }),
    );
  }

  /** A row as it is stored now. */
  row(name: string, id: unknown): Promise<any> {
    return this.unit((classes) => classes[name].get(id));
  }

  async page(address: string, headers = {}) {
    const { status, text } = await this.client.get(address, headers);
    expect(`${address} ${status}`).toBe(`${address} 200`);
    return text;
  }

  async statements(work: () => Promise<unknown>) {
    let count = 0;
    const stop = Orm.of(this.application).database.onStatement(() => void count++);
    await work().finally(stop);
    return count;
  }
}

/** One site for a file or a group. */
export function useSite(options: () => object | Promise<object>): Site {
  const site = new Site();
  beforeAll(async () => void (await site.start(await options())));
  afterAll(() => site.application.stop());
  return site;
}
