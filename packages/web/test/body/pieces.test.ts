import net from 'node:net';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { Controller } from '@sangreal/web';
import { collect } from '../../src/body/limited-stream';
import { served } from '../support/serve';

class BodyController extends Controller {
  echo() {
    this.render({ json: this.request.body });
  }
}

const web = served({ controllers: [BodyController] });

describe('a body that has arrived in several pieces', () => {
  it.each([
    ['a form', 'application/x-www-form-urlencoded', ['a=1', '&b=2', '3']],
    ['JSON', 'application/json', ['{"a":"1"', ',"b":"2', '3"}']],
    ['XML', 'text/xml', ['<r a="1"', ' b="2', '3"/>']],
  ])('is read whole as %s', async (_, type, pieces) => {
    const headers = `Host: a\r\nConnection: close\r\nContent-Type: ${type}\r\nTransfer-Encoding: chunked`;
    const body = [...pieces, ''].map((piece) => `${piece.length.toString(16)}\r\n${piece}\r\n`).join('');
    const socket = net.connect(web.port, '127.0.0.1');
    socket.write(`POST /body/echo HTTP/1.1\r\n${headers}\r\n\r\n${body}`);

    expect(await text(socket)).toContain('{"a":"1","b":"23"}');
  });

  it('is read whole when the stream gives one piece at a time', async () => {
    // Object mode does on every Node what a request does from Node 26 on.
    const source = Object.assign(new Readable({ objectMode: true, read() {} }), { complete: true });
    for (const piece of ['a=1', '&b=2', '3']) source.push(Buffer.from(piece));
    source.push(null);

    expect(String(await collect(source, { bodySize: 100 } as never))).toBe('a=1&b=23');
  });
});
