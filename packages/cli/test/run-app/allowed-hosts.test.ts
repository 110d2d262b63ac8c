import { isAllowedHost } from '../../src/run-app/allowed-hosts';

const config: any = {
  server: { serverURL: 'https://shop.example.com/store' },
  http: { trustedOrigins: ['https://admin.example.com'] },
};

describe('the Host of a request in development', () => {
  it.each([
    'localhost:8080',
    'LOCALHOST.',
    'shop.localhost:8080',
    'shop.test',
    'web:8080',
    '127.0.0.1:8080',
    '192.168.1.20',
    '[::1]:8080',
    'shop.example.com',
    'admin.example.com:443',
    'box.example.org:8080',
  ])('may be %s', (host) => {
    expect(isAllowedHost(host, 'box.example.org', config)).toBe(true);
  });

  it.each([
    'example.com',
    'example.com.:8080',
    'localhost.example.com',
    '127.0.0.1.example.com',
    'other.shop.example.com',
    'localhost@example.com',
    'example.com/.test',
    '',
  ])('may not be "%s"', (host) => {
    expect(isAllowedHost(host, 'box.example.org', config)).toBe(false);
  });
});
