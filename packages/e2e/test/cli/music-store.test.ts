import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { CHECKOUT, TestApplication } from '../support';

const EXAMPLE = path.join(CHECKOUT, 'examples', 'music-store');

describe('the music store', () => {
  it('runs as cloned, with no install of its own, and seeds its catalogue once', async () => {
    const app = new TestApplication(temporaryFolder());
    const ignored = ['node_modules', '.sangreal', 'db', 'target'].map((name) => path.join(EXAMPLE, name));
    fs.cpSync(EXAMPLE, app.root, { recursive: true, filter: (file) => !ignored.includes(file) });
    app.edit('package.json', '"file:../.."', JSON.stringify(`file:${CHECKOUT}`));

    await app.run('console');
    const server = await app.serve();

    expect((await fetch(`${server.url}/song.json`)).headers.get('x-total-count')).toBe('15');
    expect(await (await fetch(`${server.url}/album`)).text()).toMatch(/Windfall Hymns[^]*The Tin Orchard Choir/);
    expect(fs.realpathSync(app.path('node_modules/sangreal'))).toBe(CHECKOUT);
  });
});
