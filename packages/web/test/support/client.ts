import http from 'node:http';

export interface Answer {
  status: number;
  headers: http.IncomingHttpHeaders;
  bytes: Buffer;
  text: string;
  json: any;
}

export interface Options {
  headers?: Record<string, string>;
  body?: string | Buffer;
  form?: string | Record<string, string>;
  json?: unknown;
}

/** A client that keeps cookies, follows no redirect, and sends a path exactly as it is written. */
export class Client {
  cookies = new Map<string, string>();

  constructor(
    readonly port: number,
    private readonly agent?: http.Agent,
  ) {}

  get(path: string, headers: Record<string, string> = {}) {
    return this.send('GET', path, { headers });
  }

  post(path: string, options: Options = {}) {
    return this.send('POST', path, options);
  }

  /** Another client with the same cookies. */
  clone() {
    return Object.assign(new Client(this.port, this.agent), { cookies: new Map(this.cookies) });
  }

  send(method: string, path: string, options: Options = {}): Promise<Answer> {
    const [type, body] = bodyOf(options);
    const length = body !== undefined && !options.headers?.['transfer-encoding'] && Buffer.byteLength(body);
    const headers = { ...(type && { 'content-type': type }), ...(length && { 'content-length': String(length) }) };

    const { request, answer } = this.begin(method, path, { ...headers, ...options.headers });
    request.end(body);
    return answer;
  }

  /** Starts a request whose body the test writes. */
  begin(method: string, path: string, extra: Record<string, string> = {}) {
    const cookie = [...this.cookies].map(([name, value]) => `${name}=${value}`).join('; ');
    const headers = { ...(cookie && { cookie }), ...extra };
    const { port, agent = false } = this;
    const request = http.request({ host: '127.0.0.1', port, method, path, headers, agent });

    const answer = new Promise<Answer>((resolve, reject) => {
      request.on('error', reject).on('response', (response) => {
        const chunks: Buffer[] = [];
        this.keep(response.headers['set-cookie']);
        response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
        response.on('end', () => resolve(answerOf(response, Buffer.concat(chunks))));
      });
    });
    return { request, answer };
  }

  private keep(lines: string[] = []) {
    for (const line of lines) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line)!;
      if (line.includes('Max-Age=0')) this.cookies.delete(name);
      else this.cookies.set(name, value);
    }
  }
}

function bodyOf({ form, json, body }: Options): [string | undefined, string | Buffer | undefined] {
  if (json !== undefined) return ['application/json', JSON.stringify(json)];
  if (form === undefined) return [undefined, body];
  return ['application/x-www-form-urlencoded', typeof form === 'string' ? form : String(new URLSearchParams(form))];
}

function answerOf({ statusCode, headers }: http.IncomingMessage, bytes: Buffer): Answer {
  const text = bytes.toString();
  let json;
  try {
    json = JSON.parse(text);
  } catch {
    json = undefined;
  }
  return { status: statusCode!, headers, bytes, text, json };
}

export type Part = [name: string, value: string | Buffer, filename?: string, type?: string];

export function multipart(...parts: Part[]): Options & { body: Buffer; headers: Record<string, string> } {
  const pieces = parts.flatMap(([name, value, filename, type = 'application/octet-stream']) => {
    const file = filename === undefined ? '' : `; filename="${filename}"\r\nContent-Type: ${type}`;
    return [`--boundary\r\nContent-Disposition: form-data; name="${name}"${file}\r\n\r\n`, value, '\r\n'];
  });

  const body = Buffer.concat([...pieces, '--boundary--\r\n'].map((piece) => Buffer.from(piece)));
  return { headers: { 'content-type': 'multipart/form-data; boundary=boundary' }, body };
}
