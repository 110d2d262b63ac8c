import { Logging, type LogRecord } from '../../src';
import { DEFAULT_LOG_SETTINGS } from '../../src/logging/logger';

const KEY = 'a-key-that-signs-cookies';

function logged(values: unknown[], settings = {}): LogRecord {
  let record!: LogRecord;
  const logging = new Logging(
    { ...DEFAULT_LOG_SETTINGS, ...settings, listener: (one) => (record = one) },
    { secretKey: KEY },
  );
  (logging.logger('shop').info as any)(...values);
  return record;
}

describe('secrets', () => {
  it('are hidden by name at any depth, without a change to the original', () => {
    const user = { name: 'Wren', Password: 'x', cards: [{ iban: 'x' }], headers: new Map([['authorization', 'x']]) };

    expect(logged([{ user, api_key: 'x' }, 'Saved'], { redact: ['IBAN'] })).toMatchObject({
      user: { name: 'Wren', Password: '***', cards: [{ iban: '***' }], headers: { authorization: '***' } },
      api_key: '***',
    });
    expect(user.Password).toBe('x');
  });

  it('are hidden in a message, its values and an error', () => {
    const { msg, err } = logged([new Error('No postgres://shop:p@ss@db/shop'), `${KEY} %j`, { token: 'x' }]);

    expect(msg).toBe('*** {"token":"***"}');
    expect([err!.message, err!.stack!.split('\n')[0]]).toEqual([
      'No postgres://shop:***@db/shop',
      'Error: No postgres://shop:***@db/shop',
    ]);
  });

  it('stay out when an object leaves them out of its JSON, and a circle is no trouble', () => {
    const circle: any = { card: { pin: 1234, toJSON: () => ({ id: 1 }) }, at: new Date(0) };
    circle.self = circle;

    expect(logged([{ circle }]).circle).toEqual({
      card: { id: 1 },
      at: '1970-01-01T00:00:00.000Z',
      self: '[Circular]',
    });
  });
});

describe('a stack trace', () => {
  const own = '    at StoreService.buy (/shop/app/services/StoreService.ts:3:9)';
  const others = [
    `    at save (${__dirname}/save.js:1:1)`,
    '    at a (/shop/node_modules/x/a.js:1:1)',
    '    at b (node:net:1:1)',
  ];
  const failure = (frames: string[], cause?: unknown) =>
    Object.assign(new Error('Failed', { cause }), { stack: ['Error: Failed', ...frames].join('\n'), code: 'E_X' });

  it("shows the application's frames, and the causes", () => {
    expect(logged([failure([...others, own], failure(others))]).err).toEqual({
      type: 'Error',
      code: 'E_X',
      message: 'Failed',
      stack: `Error: Failed\n${own}\nCaused by Error: Failed`,
    });
  });

  it('is whole when asked, or when nothing would be left', () => {
    expect(logged([failure([own, ...others])], { fullStackTraces: true }).err!.stack!.split('\n')).toHaveLength(5);
    expect(logged([failure(others)]).err!.stack!.split('\n')).toHaveLength(4);
  });

  it('is kept when the error comes after the message', () => {
    expect(logged(['Could not buy', failure([own])])).toMatchObject({ msg: 'Could not buy', err: { code: 'E_X' } });
  });
});
