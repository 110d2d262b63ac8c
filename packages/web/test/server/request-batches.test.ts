import { AsyncLocalStorage } from 'node:async_hooks';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { Controller } from '@sangreal/web';
import { RequestBatches } from '../../src/server/request-batches';
import { served } from '../support/serve';

describe('a batch', () => {
  async function stepsOf(count: number) {
    const batches = new RequestBatches();
    const steps: string[] = [];

    await Promise.all(
      Array.from({ length: count }, async () => {
        await batches.join();
        steps.push('a');
        await undefined;
        steps.push('b');
      }),
    );
    return steps.join('');
  }

  it('takes each step for all of its members before the next', async () => {
    expect(await stepsOf(3)).toBe('aaabbb');
  });

  it('holds at most 16', async () => {
    expect(await stepsOf(18)).toBe(`${'a'.repeat(16)}${'b'.repeat(16)}aabb`);
  });

  it('keeps the async context of each, as a tracing library needs', async () => {
    const [batches, trace] = [new RequestBatches(), new AsyncLocalStorage<number>()];
    const seen = [1, 2, 3].map((id) => trace.run(id, () => batches.join().then(() => trace.getStore())));
    expect(await Promise.all(seen)).toEqual([1, 2, 3]);
  });
});

describe('requests that arrive together', () => {
  class EchoController extends Controller {
    async index(word: string) {
      await undefined;
      if (word === 'fail') throw new Error('It fails');
      this.render(`[${word} ${String(this.params.word)}]`);
    }
    count() {
      this.render(`${this.request.raw!.socket.bytesWritten} written`);
    }
  }

  const app = served({ controllers: [EchoController] });
  const post = (word: string, connection = 'keep-alive') => {
    const body = JSON.stringify({ word });
    const headers = `Host: a\r\nConnection: ${connection}\r\nContent-Type: application/json\r\nContent-Length: ${body.length}`;
    return `POST /echo HTTP/1.1\r\n${headers}\r\n\r\n${body}`;
  };

  it('each get their own answer, in order, although one fails', async () => {
    const words = Array.from({ length: 40 }, (_, index) => (index === 7 ? 'fail' : `w${index}`));
    const socket = net.connect(app.port, '127.0.0.1');
    socket.write(words.map((word, index) => post(word, index === 39 ? 'close' : undefined)).join(''));

    const answers = (await text(socket)).match(/HTTP\/1.1 500|\[w\d+ w\d+\]/g);
    expect(answers).toEqual(words.map((word) => (word === 'fail' ? 'HTTP/1.1 500' : `[${word} ${word}]`)));
  });

  it('all run before the first is written, also when none has to wait', async () => {
    const request = (connection: string) => `GET /echo/count HTTP/1.1\r\nHost: a\r\nConnection: ${connection}\r\n\r\n`;
    const socket = net.connect(app.port, '127.0.0.1');
    socket.write(request('keep-alive') + request('keep-alive') + request('close'));

    expect((await text(socket)).match(/\d+ written/g)).toEqual(['0 written', '0 written', '0 written']);
  });

  it('are answered when the client has already closed its half of the connection', async () => {
    const socket = net.connect({ port: app.port, host: '127.0.0.1', allowHalfOpen: true });
    socket.end(post('last'));
    expect(await text(socket)).toContain('[last last]');
  });
});
