import { temporaryFolder } from '@sangreal/test-support';
import { Command, Property } from '@sangreal/validation';
import { Controller } from '@sangreal/web';
import { multipart } from '../support/client';
import { served } from '../support/serve';

class LoginCommand extends Command {
  @Property({ secret: true }) pin?: string;
}

class EchoController extends Controller {
  say() {
    this.render(this.params.text as string);
  }
  go() {
    this.redirect(this.params.next as string);
  }
  back() {
    this.redirect({ uri: this.params.next as string });
  }
  index(next: string) {
    this.redirect({ uri: next });
  }
  retry(_login: LoginCommand) {
    this.redirect({ action: 'say', params: this.params });
  }
  sum(ids: number[]) {
    this.render({ json: ids });
  }
}

const web = served({ controllers: [EchoController], root: temporaryFolder({ 'private.txt': 'hidden' }) });

it.each([
  '/echo/say?text.file=private.txt',
  '/echo/say?text.text=<b>&text.contentType=text/html',
  '/echo/go?next.url=https://other.example',
  '/echo/go?next=/a&next=/b',
  '/echo/back?next=/a&next=/b',
  '/echo/back?next.url=https://other.example',
])('refuses %s, where the action expects one text', async (path) => {
  expect((await web.client.get(path)).status).toBe(400);
});

it.each([
  ['/echo/go?next=//other.example', '/other.example'],
  ['/echo/go?next=/%5Cother.example', '/%5Cother.example'],
  ['/echo/back?next=https://other.example', '/https://other.example'],
  ['/echo/back', '/echo'],
  ['/echo', '/echo'],
])('keeps %s on the site', async (path, location) => {
  expect((await web.client.get(path)).headers.location).toBe(location);
});

it("puts none of a form's secrets or files in the address when its parameters are passed on", async () => {
  const form = multipart(
    ['name', 'Ann'],
    ['token', 't'],
    ['user.password', 'a'],
    ['pin', '1'],
    ['photo', 'x', 'a.png'],
  );
  expect((await web.client.post('/echo/retry', form)).headers.location).toBe('/echo/say?name=Ann&token=t');
});

it('takes an XML element with one child as a list where one is declared', async () => {
  const request = { headers: { 'content-type': 'application/xml' }, body: '<sum><ids><long>7</long></ids></sum>' };
  expect((await web.client.post('/echo/sum', request)).json).toEqual([7]);
});
