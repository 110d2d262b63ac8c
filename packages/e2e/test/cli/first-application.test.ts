import { describeWithBrowser } from '@sangreal/test-support';
import type { Page } from 'playwright-core';
import { createApp, type Server, type TestApplication } from '../support';

describeWithBrowser('from an empty folder to a CRUD application', (browser) => {
  let app: TestApplication;
  let server: Server;
  let page: Page;

  const submit = (name: RegExp) => Promise.all([page.waitForNavigation(), page.getByRole('button', { name }).click()]);
  const textAt = async (path: string) => {
    await page.goto(server.url + path);
    return page.locator('main').innerText();
  };

  beforeAll(async () => {
    app = await createApp();
    await app.run('create-domain-class Artist name:string');
    await app.run('create-domain-class Album title:string year:int artist:Artist');
    await app.run('create-scaffold-controller Artist');
    await app.run('create-scaffold-controller Album');
    await app.run('create-controller store');
    server = await app.serve();

    page = await browser().newPage();
  }, 120_000);

  it('lists the controllers on the welcome page', async () => {
    await page.goto(server.url);
    for (const path of ['/album', '/artist', '/store']) {
      expect(await page.locator(`main a[href="${path}"]`).count()).toBe(1);
    }
  });

  it('creates an artist and an album', async () => {
    await page.goto(`${server.url}/artist/create`);
    await page.getByLabel('Name').fill('Wren Alder');
    await submit(/^Create$/);

    await page.goto(`${server.url}/album/create`);
    await page.getByLabel('Title').fill('Salt & Cedar');
    await page.getByLabel('Year').fill('1998');
    await page.getByLabel('Artist').selectOption({ label: 'Wren Alder' });
    await submit(/^Create$/);

    expect(page.url()).toBe(`${server.url}/album/show/1`);
    expect(await page.locator('main').innerText()).toMatch(/Salt & Cedar[^]*1998[^]*Wren Alder/);
  });

  it('edits and lists it', async () => {
    await page.getByRole('link', { name: 'Edit' }).click();
    await page.getByLabel('Title').fill('Low Tide');
    await submit(/^Save$/);

    expect(await textAt('/album')).toMatch(/Low Tide\s+1998\s+Wren Alder/);
  });

  it('keeps it through a restart and a new property', async () => {
    await server.stop();
    app.edit('app/domain/Album.ts', /\}\s*$/, '  @Property() label!: string | null;\n}\n');
    server = await app.serve();

    await page.goto(`${server.url}/album/edit/1`);
    await page.getByLabel('Label').fill('Harbour Records');
    await submit(/^Save$/);

    expect(await textAt('/album/show/1')).toMatch(/Low Tide[^]*1998[^]*Wren Alder[^]*Harbour Records/);
  }, 120_000);

  it('deletes it, after asking', async () => {
    await page.getByRole('button', { name: 'Delete', exact: true }).click();
    await submit(/^Delete Album$/);

    expect(await textAt('/album')).not.toContain('Low Tide');
    expect((await page.goto(`${server.url}/album/show/1`))?.status()).toBe(404);
    expect(await textAt('/artist')).toContain('Wren Alder');
  });
});
