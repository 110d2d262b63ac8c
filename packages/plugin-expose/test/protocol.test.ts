import { boot } from './support';

class SumsService {
  static expose = ['jsonrpc'];
  heard: string[] = [];

  subtract(minuend: number, subtrahend: number) {
    return minuend - subtrahend;
  }

  sum(...terms: number[]) {
    return terms.reduce((total, term) => total + term, 0);
  }

  async note(text: string) {
    this.heard.push(text);
  }
}

const INVALID = { jsonrpc: '2.0', id: null, error: { code: -32600, message: 'Invalid Request' } };

describe('JSON-RPC 2.0', () => {
  let app, client, heard;

  beforeAll(async () => {
    app = await boot({ artefacts: { service: [SumsService] }, config: { limits: { bodySize: 20_000 } } });
    client = app.clientOf('/rpc/sums');
    heard = app.application.beans.get('sumsService').heard;
  });
  beforeEach(() => heard.splice(0));
  afterAll(() => app.application.stop());

  it.each([
    ['subtract', [42, 23], 19],
    ['subtract', { subtrahend: 23, minuend: 42 }, 19],
    ['sum', [1, 2, 4], 7],
    ['sum', { terms: [1, 2] }, 3],
    ['sum', undefined, 0],
    ['note', ['a'], null],
  ])('answers %s(%j) with %j', async (method, params, result) => {
    expect(await client.request(method, params, 'a')).toEqual({ jsonrpc: '2.0', id: 'a', result });
  });

  it.each([0, '', 1.5, null])('takes the id %j for a call', async (id) => {
    const { json } = await app.post('/rpc/sums', JSON.stringify({ jsonrpc: '2.0', method: 'sum', id }));
    expect(json).toEqual({ jsonrpc: '2.0', id, result: 0 });
  });

  it('runs a notification, and never answers one', async () => {
    const notice = (method, params) => client.request(method, params, null, false);

    expect(await client.request('note', ['a'], null)).toBeUndefined();
    expect(
      await app.post('/rpc/sums', JSON.stringify([notice('note', ['b']), notice('none'), notice('note', [])])),
    ).toEqual({
      status: 204,
    });
    expect(heard).toEqual(['a', 'b']);
  });

  it('answers each call of a batch for itself', async () => {
    const replies = await client.request([
      client.request('sum', [1, 2], 1, false),
      client.request('note', ['a'], null, false),
      { foo: 'boo' },
      client.request('none', [], 2, false),
      client.request('subtract', ['x', 1], 3, false),
      client.request('subtract', [2, 1], 4, false),
    ]);

    expect(replies.map(({ id, result, error }) => [id, result ?? error.code])).toEqual([
      [1, 3],
      [null, -32600],
      [2, -32601],
      [3, -32602],
      [4, 1],
    ]);
    expect(heard).toEqual(['a']);
  });

  it.each(['{"jsonrpc": "2.0", "method": "sum, "id": 1]', '[{"jsonrpc": "2.0"', ' ', ''])(
    'gives a parse error for %j',
    async (body) => {
      expect(await app.post('/rpc/sums', body)).toEqual({
        status: 200,
        json: { jsonrpc: '2.0', id: null, error: { code: -32700, message: 'Parse error' } },
      });
    },
  );

  it.each([
    ['[]', INVALID],
    ['null', INVALID],
    ['"sum"', INVALID],
    ['[1, []]', [INVALID, INVALID]],
    ['{"jsonrpc": "2.0", "method": 1}', INVALID],
    ['{"jsonrpc": "2.0", "method": "sum", "params": null}', INVALID],
    ['{"jsonrpc": "2.0", "method": "sum", "id": {}}', INVALID],
    ['{"jsonrpc": "1.0", "method": "sum", "id": 7}', { ...INVALID, id: 7 }],
  ])('refuses %s', async (body, json) => {
    expect(await app.post('/rpc/sums', body)).toEqual({ status: 200, json });
  });

  it('runs nothing of a batch or a body that is too large', async () => {
    const batch = Array(101).fill(client.request('note', ['a'], 1, false));
    expect((await client.request(batch)).error).toEqual({ code: -32600, message: expect.stringMatching(/maxBatch/) });

    await expect(client.request('note', ['a'.repeat(20_000)])).rejects.toMatchObject({ code: 413 });
    expect(heard).toEqual([]);
  });
});
