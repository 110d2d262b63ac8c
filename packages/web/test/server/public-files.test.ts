import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import type { PublicFiles } from '@sangreal/web';
import { echoController } from '../support/echo';
import { served } from '../support/serve';

const root = temporaryFolder({
  'public/css/main.css': 'own',
  'public/a b%.txt': '0123456789',
  'public/LICENSE': 'licence',
  'public/help/index.html': 'help',
  'public/.env': 'hidden',
  'public/.well-known/proof': 'proof',
  'public/page/show/2.json': '"file"',
  'public-not/secret.txt': 'hidden',
  'secret.txt': 'hidden',
  'library.js': 'library',
});
const plugin = {
  name: 'theme',
  root: temporaryFolder({ 'public/css/main.css': 'theirs', 'public/theme.js': 'theme' }),
};
const web = served({
  root,
  plugins: [plugin],
  controllers: [echoController('PageController')],
  config: { server: { staticMaxAge: 60 } },
});

it.each([
  ['/css/main.css?v=2', 'own', 'text/css'],
  ['/theme.js', 'theme', 'text/javascript'],
  ['/a%20b%25.txt', '0123456789', 'text/plain'],
  ['/LICENSE', 'licence', 'application/octet-stream'],
  ['/help/', 'help', 'text/html'],
  ['/.well-known/proof', 'proof', 'application/octet-stream'],
  ['/page/show/2.json', '"file"', 'application/json'],
])('serves %s', async (url, text, type) => {
  const headers = {
    'content-type': expect.stringContaining(type),
    'cache-control': 'public, max-age=60',
    'x-content-type-options': 'nosniff',
  };
  expect(await web.client.get(url)).toMatchObject({ status: 200, text, headers });
});

it('leaves other URLs with an extension to the mappings', async () => {
  expect((await web.client.get('/page/show/1.json')).json.at).toBe('page.show');
});

it.each([
  '/.env',
  '/%2Eenv',
  '/../secret.txt',
  '/%2e%2e/secret.txt',
  '/css/..%2f..%2fsecret.txt',
  '/..%5csecret.txt',
  '/../public-not/secret.txt',
  '/css',
  '/css/',
  '/css/main.css/a.css',
])('has nothing at %s', async (url) => {
  expect((await web.client.get(url)).status).toBe(404);
});

it('answers ranges, validators and HEAD, and no POST', async () => {
  const url = '/a%20b%25.txt';
  const { headers, text } = await web.client.send('HEAD', url);

  expect([text, headers['content-length']]).toEqual(['', '10']);
  expect(await web.client.get(url, { range: 'bytes=1-2' })).toMatchObject({ status: 206, text: '12' });
  expect((await web.client.get(url, { 'if-none-match': headers.etag! })).status).toBe(304);
  expect((await web.client.post(url)).status).toBe(404);
});

it('serves a file that a plugin adds from elsewhere', async () => {
  web.application.beans.get<PublicFiles>('publicFiles').add('/vendor/library.js', path.join(root, 'library.js'));
  expect((await web.client.get('/vendor/library.js')).text).toBe('library');
});
