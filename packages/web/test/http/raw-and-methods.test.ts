import { Readable } from 'node:stream';
import { Controller } from '@sangreal/web';
import { served } from '../support/serve';

class VisitController extends Controller {
  static allowedMethods = { save: ['POST', 'PUT'] };

  start(how: string) {
    this.session.user = 'ann';
    this.response.setHeader('X-Own', 'yes').setCookie('theme', 'dark');

    const raw = this.response.raw!;
    if (how === 'end') raw.end('done');
    else if (how === 'pipe') Readable.from(['done']).pipe(raw);
    else this.render('done');
  }
  read() {
    this.response.raw!.end(`${this.session.user} ${this.flash.message}`);
  }
  save() {
    this.flash.message = 'Saved';
    this.redirect({ action: 'read' });
  }
}

const web = served({ controllers: [VisitController] });

it.each(['end', 'pipe', 'render'])("sends headers and a new session's cookie once, with raw and %s", async (how) => {
  const { text, headers } = await web.client.get(`/visit/start?how=${how}`);

  expect([text, headers['x-own'], headers['set-cookie']?.length]).toEqual(['done', 'yes', 2]);
  expect((await web.client.get('/visit/read')).text).toBe('ann undefined');
});

it('starts no session for a raw answer that only reads it', async () => {
  expect((await web.client.get('/visit/read')).headers['set-cookie']).toBeUndefined();
});

it('answers OPTIONS with the allowed methods, and does not run the action', async () => {
  const { status, headers } = await web.client.send('OPTIONS', '/visit/save');
  expect([status, headers.allow, headers['set-cookie']]).toEqual([204, 'POST, PUT, OPTIONS', undefined]);
});

it('leaves the flash to the page when HEAD comes first', async () => {
  await web.client.post('/visit/save');
  await web.client.send('HEAD', '/visit/read');
  expect((await web.client.get('/visit/read')).text).toBe('undefined Saved');
});
