import fs from 'node:fs';
import { CHECKOUT, copyExamples } from '../support';

describe('the music store', () => {
  it('runs as cloned, with no install of its own, and seeds its catalogue once', async () => {
    const app = copyExamples()('music-store');
    await app.run('console');
    const server = await app.serve();

    expect((await fetch(`${server.url}/song.json`)).headers.get('x-total-count')).toBe('15');
    expect(await (await fetch(`${server.url}/album`)).text()).toMatch(/Windfall Hymns[^]*The Tin Orchard Choir/);
    expect(fs.realpathSync(app.path('node_modules/sangreal'))).toBe(CHECKOUT);
  });
});
