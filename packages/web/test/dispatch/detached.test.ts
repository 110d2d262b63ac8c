import { Controller, dispatch, WebRequest } from '@sangreal/web';
import { boot } from '../support/serve';

// A script or a unit test boots the application, but must not pay for loading Express.
jest.mock('express', () => {
  throw new Error('Express was loaded');
});

class NoteController extends Controller {
  show(id: number, title: string) {
    return { id, title };
  }
  save() {
    this.flash.message = this.params.title;
    this.redirect({ action: 'show', id: 1 });
  }
  ping() {
    this.render({ json: 'pong' });
  }
}

it('dispatches a request that has no socket', async () => {
  const { application } = await boot({ controllers: [NoteController] });
  const headers = { 'content-type': 'application/json' };
  const webRequest = WebRequest.detached(application, {
    method: 'POST',
    url: '/note/show/7',
    headers,
    body: '{"title":"A"}',
  });

  await webRequest.run(() => dispatch(webRequest));
  expect(webRequest.outcome).toMatchObject({ kind: 'view', view: '/note/show', model: { id: 7, title: 'A' } });
});

it('makes no promise for an action that waits for nothing', async () => {
  const { application } = await boot({ controllers: [NoteController] });
  const webRequest = WebRequest.detached(application, { url: '/note/ping?a=1' });

  expect([webRequest.run(() => dispatch(webRequest)), webRequest.response.body]).toEqual([undefined, '"pong"']);
});

it('lets a test call an action as a method', async () => {
  const { application } = await boot({ controllers: [NoteController] });
  const webRequest = WebRequest.detached(application);
  webRequest.enter('note', 'save');
  webRequest.params.title = 'A';

  webRequest.run(() => new NoteController().save());
  expect([webRequest.redirectArgs, webRequest.response.getHeader('Location'), webRequest.flash.message]).toEqual([
    { action: 'show', id: 1 },
    '/note/show/1',
    'A',
  ]);
  expect(() => new NoteController().params).toThrow('No request is being answered');
});
