import { Controller } from '@sangreal/web';
import { serve, served } from '../support/serve';

class BankController extends Controller {
  static allowCrossSite = ['hook'];
  pay() {
    this.render('paid');
  }
  hook(onward: boolean) {
    return onward ? this.forward({ action: 'pay' }) : this.render('heard');
  }
}

const web = served({
  controllers: [BankController],
  config: { http: { trustedOrigins: ['https://admin.example.com/'] } },
});
const CROSS_SITE = { 'sec-fetch-site': 'cross-site', origin: 'https://evil.example' };

it.each([
  [{}, 200],
  [{ 'sec-fetch-site': 'same-origin', origin: 'https://public.example.com' }, 200],
  [{ 'sec-fetch-site': 'none' }, 200],
  [{ origin: 'http://shop.example.com:8080' }, 200],
  [{ 'sec-fetch-site': 'same-site', origin: 'https://admin.example.com' }, 200],
  [CROSS_SITE, 403],
  [{ 'sec-fetch-site': 'same-site', origin: 'http://shop.example.com:8080' }, 403],
  [{ origin: 'http://shop.example.com:9090' }, 403],
  [{ origin: 'null' }, 403],
  [{ origin: 'https://evil.example', 'x-forwarded-host': 'evil.example' }, 403],
])('answers a write with %j with %i', async (headers, status) => {
  const answer = await web.client.post('/bank/pay', { headers: { host: 'shop.example.com:8080', ...headers } });
  expect(answer.status).toBe(status);
});

it('refuses every method that writes, and lets a link through', async () => {
  const methods = ['PUT', 'PATCH', 'DELETE', 'GET', 'HEAD'];
  const answers = await Promise.all(
    methods.map((method) => web.client.send(method, '/bank/pay', { headers: CROSS_SITE })),
  );
  expect(answers.map(({ status }) => status)).toEqual([403, 403, 403, 200, 200]);
});

it('opens only the action that opts out', async () => {
  const paths = ['/bank/hook', '/bank/hook?onward=true', '/bank/hook?_action_pay='];
  const answers = await Promise.all(paths.map((path) => web.client.post(path, { headers: CROSS_SITE })));
  expect(answers.map(({ status }) => status)).toEqual([200, 403, 403]);
});

it('guards routes that were added to Express, but for the paths and actions that are open', async () => {
  const middleware = [(req, res, next) => (req.path.startsWith('/bank') ? next() : res.end('written'))];
  const { client } = await serve({
    controllers: [BankController],
    config: { server: { middleware }, http: { crossSitePaths: ['/sso'] } },
  });

  const paths = ['/rpc', '/sso', '/sso/return', '/ssot', '/bank/hook', '/bank/pay', '/bank/hook?_action_pay=', '/%zz'];
  const answers = await Promise.all(paths.map((path) => client.post(path, { headers: CROSS_SITE })));
  expect(answers.map(({ status }) => status)).toEqual([403, 200, 200, 403, 200, 403, 403, 400]);
  expect([(await client.post('/rpc')).text, (await client.get('/rpc', CROSS_SITE)).text]).toEqual([
    'written',
    'written',
  ]);
});
