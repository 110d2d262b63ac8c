import { currentLocale, Inject, type MessageSource } from '@sangreal/core';
import { temporaryFolder } from '@sangreal/test-support';
import { Controller } from '@sangreal/web';
import { served } from '../support/serve';

class HelloController extends Controller {
  @Inject() messageSource!: MessageSource;
  async index() {
    await Promise.resolve();
    this.render(`${currentLocale()} ${this.messageSource.getMessage('hello')}`);
  }
}

const web = served({
  root: temporaryFolder({
    'app/i18n/messages.properties': 'hello=Hello',
    'app/i18n/messages_de.properties': 'hello=Hallo',
    'app/i18n/messages_de_AT.properties': 'hello=Servus',
  }),
  controllers: [HelloController],
  mappings: (map) => {
    map('/', { controller: 'hello' });
    map('/$lang/hello', { controller: 'hello' });
  },
});

it.each([
  ['', 'en Hello'],
  ['de-AT,de;q=0.9', 'de-AT Servus'],
  ['de-CH', 'de-CH Hallo'],
  ['en;q=0.5,de', 'de Hallo'],
  ['ja,de;q=0.8,en;q=0.5', 'de Hallo'],
  ['fi,en;q=0.8,de;q=0.5', 'fi Hello'],
  ['*', 'en Hello'],
  ['<nonsense>;;', 'en Hello'],
])('reads Accept-Language %j as %s', async (header, text) => {
  expect(await web.client.get('/', { 'accept-language': header })).toMatchObject({
    text,
    headers: { vary: 'Accept-Language' },
  });
});

it.each(['/?lang=de_AT', '/de-at/hello'])('remembers the language of %s without a session', async (path) => {
  expect((await web.client.get(path, { 'accept-language': 'fr' })).text).toBe('de-AT Servus');
  expect((await web.client.get('/', { 'accept-language': 'fr' })).text).toBe('de-AT Servus');
  expect([...web.client.cookies.keys()]).toEqual(['sangreal.lang']);
});

it("ignores a lang that is no locale, or that is a form's own field", async () => {
  expect((await web.client.get('/?lang=../x')).text).toBe('en Hello');
  expect((await web.client.post('/', { form: 'lang=de' })).text).toBe('en Hello');
  expect(web.client.cookies.size).toBe(0);
});
