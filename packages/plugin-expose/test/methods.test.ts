import { Command, Decimal, Domain, HttpError, Inject, OptimisticLockingError, Property } from 'sangreal';
import { JsonRpcError } from 'sangreal/expose';
import { boot } from './support';

class Account extends Domain {
  @Property({ maxSize: 5 }) name!: string;
  @Property() passwordHash: string = 'hidden';
  @Property({ secret: true }) pin: string = 'hidden';
}

class OrderCommand extends Command {
  @Property({ min: 1 }) quantity!: number;
}

class Card {
  @Property() last: string = '4242';
  @Property({ secret: true }) code: string = 'hidden';
}

enum Size {
  Small = 1,
  Large = 2,
}

const CIRCLE: any = {};
CIRCLE.self = CIRCLE;

abstract class Base {
  inherited() {
    return 'inherited';
  }

  protected guarded() {}
}

class BankService extends Base {
  static expose = ['jsonrpc'];
  @Inject() application;
  arrow = () => 'arrow';

  static make() {}

  get getter() {
    return () => 'getter';
  }

  private hidden() {}

  override toString() {
    return 'bank';
  }

  typed(
    day: Date,
    big: bigint,
    price: Decimal,
    text: string,
    size: Size,
    flags: boolean[],
    note: string | null,
    max = 9,
  ) {
    return [day.getUTCFullYear(), big + 1n, price.times(3), text, size, flags, note, max];
  }

  find({ title }: { title: string }) {
    return title;
  }

  order(account: Account, order: OrderCommand) {
    return `${account.name} ${order.quantity}`;
  }

  create(values: Record<string, string>) {
    return Account.create(values);
  }

  async open(name: string, fails = false) {
    await Account.create({ name }).save({ failOnError: true });
    if (fails) throw new Error('hidden');
  }

  async scribble(account: Account) {
    return [account.name, (account.name = 'dirty')][0];
  }

  async give(what: string) {
    const account = await Account.first();
    const rich = { account, card: new Card(), map: new Map([['a', new Set([1n])]]), bytes: Buffer.from('hi') };
    const given = { rich: { ...rich, row: { password: 'hidden' } }, bean: this, promise: [Account.count()] };
    return { ...given, circle: CIRCLE, error: new Error('hidden'), number: NaN }[what];
  }

  fail(how: string) {
    throw {
      meant: new JsonRpcError(7, 'Sold out', { left: 0n, password: 'hidden' }),
      http: new HttpError(403, 'Not yours'),
      stale: Object.assign(Object.create(OptimisticLockingError.prototype), { code: 'E_STALE', fault: 'conflict' }),
      unsendable: new JsonRpcError(7, 'Sold out', this),
      lookalike: Object.assign(new Error('hidden'), { code: 7 }),
    }[how];
  }
}

describe('an exposed service', () => {
  let app, client;
  const call = (method, params?) => client.request(method, params).then(({ result, error }) => error ?? result);
  const faults = async (method, params) => {
    const { code, data } = await call(method, params);
    expect(code).toBe(-32602);
    return data.errors.map(({ field, code }) => `${field} ${code}`);
  };

  beforeAll(async () => {
    app = await boot({ artefacts: { service: [BankService], domain: [Account] } });
    client = app.clientOf('/rpc/bank');
    await Account.create({ name: 'ann' }).save({ failOnError: true });
  });
  afterAll(() => app.application.stop());

  it('has only the public methods that the application wrote', async () => {
    const names = 'hidden guarded getter arrow make application log constructor toString valueOf __proto__ rpc.list';
    for (const name of names.split(' ')) expect([name, (await call(name)).code]).toEqual([name, -32601]);
    expect(await call('inherited')).toBe('inherited');
  });

  it('converts parameters to their declared types, with every digit', async () => {
    const params = '["2024-03-10T00:00:00Z", 9007199254740993, 0.1, " a ", "Large", [true], null]';
    const { json } = await app.post('/rpc/bank', `{"jsonrpc": "2.0", "id": 1, "method": "typed", "params": ${params}}`);

    expect(json.result).toEqual([2024, '9007199254740994', '0.3', ' a ', 2, [true], null, 9]);
    expect(await call('find', { title: 'Blue' })).toBe('Blue');
    expect(await call('order', [1, { quantity: 2 }])).toBe('ann 2');
    expect(await call('order', { account: { id: 1, name: 'eve' }, order: { quantity: '3' } })).toBe('ann 3');
  });

  it('names each parameter that is wrong', async () => {
    expect(await faults('typed', ['soon', 1.5, '', ['a'], 3, [true, 'maybe', null], {}])).toEqual([
      ...['day', 'big', 'price', 'text', 'size', 'flags[1]'].map((name) => `${name} typeMismatch`),
      'flags[2] nullable',
      'note typeMismatch',
    ]);
    expect(await faults('order', [99, { quantity: 0 }])).toEqual(['account notFound', 'order.quantity min.notmet']);
    expect(await faults('order', [[1], 'x'])).toEqual(['account typeMismatch', 'order typeMismatch']);
    expect(await faults('open', {})).toEqual(['name nullable']);
    expect(await faults('open', { name: 'a', nmae: 'b' })).toEqual(['nmae unknown']);
    expect(await faults('open', ['a', false, 1])).toEqual(['null tooMany']);
    expect(await faults('open', ['too long'])).toEqual(['name maxSize.exceeded']);
  });

  it("does not let a caller's object pass for trusted values", async () => {
    expect(await call('create', [{ name: 'eve', passwordHash: 'mine' }])).toMatchObject({ code: -32603 });
  });

  it('gives each call of a batch its own transaction and session', async () => {
    const calls = [
      ['open', ['bob']],
      ['open', ['cat', true]],
      ['scribble', [1]],
      ['scribble', [1]],
    ];
    const replies = await client.request(
      calls.map(([method, params], id) => client.request(method, params, id, false)),
    );

    expect(replies.map(({ result, error }) => error?.code ?? result)).toEqual([null, -32603, 'ann', 'ann']);
    expect((await Account.list()).map(({ name }) => name)).toEqual(['ann', 'bob']);
  });

  it('sends results without secrets', async () => {
    expect(await call('give', ['rich'])).toEqual({
      account: { id: 1, version: 0, name: 'ann' },
      card: { last: '4242' },
      map: { a: ['1'] },
      bytes: 'aGk=',
      row: {},
    });
  });

  it.each([
    ['bean', 'class BankService'],
    ['error', 'class Error'],
    ['promise', 'Write "await"'],
    ['circle', 'contains itself'],
    ['number', 'NaN'],
  ])('tells only the log of a %s in a result', async (what, logged) => {
    expect(await call('give', [what])).toEqual({ code: -32603, message: 'Internal error' });
    expect(app.logs.at(-1)).toMatchObject({
      msg: 'BankService.give failed',
      err: { message: expect.stringContaining(logged) },
    });
  });

  it.each([
    ['meant', { code: 7, message: 'Sold out', data: { left: '0' } }],
    ['http', { code: -32000, message: 'Not yours', data: { code: 'E_FORBIDDEN' } }],
    ['stale', { code: -32000, message: 'The call was refused', data: { code: 'E_STALE' } }],
    ['unsendable', { code: -32603, message: 'Internal error' }],
    ['lookalike', { code: -32603, message: 'Internal error' }],
    ['undefined', { code: -32603, message: 'Internal error' }],
  ])('answers an error that is %s with %j', async (how, error) => expect(await call('fail', [how])).toEqual(error));
});
