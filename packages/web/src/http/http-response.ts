import type { Readable } from 'node:stream';
import { SangrealError } from '@sangreal/core';
import type { Response } from 'express';
import { formatCookie, type CookieOptions } from './cookies';

/** A file on disk, which is streamed with ranges and validators. */
export interface FileBody {
  readonly file: string;
}

/** `key` is the name in lower case. */
export type HeaderList = readonly { readonly key: string; readonly name: string; readonly value: string }[];

export type ResponseBody = string | Buffer | Readable | FileBody;

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const NOT_HEADER_TEXT = /[^\t\x20-\x7E\x80-\xFF]/;

/** The response that is being put together. Nothing is sent until the filters are done and the session is saved. */
export class HttpResponse {
  /** @internal */
  body: ResponseBody | undefined;
  /** @internal By lower-case name, each with its name as it was written. */
  headers: Map<string, [name: string, value: string | string[]]> | undefined;

  /** @internal Whether `raw` is to get these headers when the application writes to it. */
  sharesHeaders = false;
  /** @internal The last chance to add one. */
  beforeRawHeaders: (() => void) | undefined;

  private code = 200;
  private type: string | undefined;

  /** @internal */
  constructor(
    private readonly target?: Response,
    /** @internal Headers for every response, unless it has its own of that name. */
    public defaults: HeaderList = [],
  ) {}

  /** Express's response, for writing directly; there is none in a unit test. Set its status and type on it. */
  get raw(): Response | undefined {
    const { target } = this;
    if (!target || target.headersSent || this.sharesHeaders) return target;

    for (const { name, value } of this.defaults) target.setHeader(name, value);
    this.defaults = [];
    this.sharesHeaders = true;

    // Node calls this before the first byte, however that is written.
    const writeHead = target.writeHead.bind(target) as (...args: unknown[]) => Response;
    const writeSharedHead = (...args: unknown[]): Response => {
      if (this.sharesHeaders) this.copyHeaders(target);
      return writeHead(...args);
    };
    target.writeHead = writeSharedHead;
    return target;
  }

  private copyHeaders(target: Response): void {
    this.sharesHeaders = false;
    this.beforeRawHeaders?.();

    for (const [key, [name, value]] of this.headers ?? []) {
      if (key === 'set-cookie' || key === 'vary') target.appendHeader(name, value);
      else target.setHeader(name, value);
    }
  }

  /** @internal Whether the application has begun to write to `raw`, or has piped a stream into it. */
  get isTakenOver(): boolean {
    return this.target !== undefined && (this.target.headersSent || this.target.listenerCount('unpipe') > 0);
  }

  /** It is 200 until something sets it. */
  get status(): number {
    return this.code;
  }

  set status(status: number) {
    if (!Number.isInteger(status) || status < 200 || status > 599) {
      throw new SangrealError('E_INVALID_STATUS', `${status} is not the status of a response.`);
    }
    this.code = status;
  }

  /** Text is sent as UTF-8, unless this names another charset. */
  get contentType(): string | undefined {
    return this.type;
  }

  set contentType(type: string | undefined) {
    this.type = type === undefined ? undefined : checkedValue('Content-Type', type);
  }

  /** A header that has been set, whatever the case of its name. */
  getHeader(name: string): string | string[] | undefined {
    const key = name.toLowerCase();
    return key === 'content-type' ? this.type : this.headers?.get(key)?.[1];
  }

  /** Sets a header. A value with a line break is refused, so that a user's text cannot add another. */
  setHeader(name: string, value: string | number | readonly string[]): this {
    if (!HEADER_NAME.test(name)) throw invalidHeader("A header's name");

    const key = name.toLowerCase();
    const checked = Array.isArray(value) ? value.map((one) => checkedValue(name, one)) : checkedValue(name, value);

    if (key === 'content-type') this.type = String(checked);
    else (this.headers ??= new Map()).set(key, [name, checked]);
    return this;
  }

  /** Adds a value to those that a header has. */
  addHeader(name: string, value: string): this {
    const earlier = this.getHeader(name);
    return this.setHeader(name, earlier === undefined ? value : [earlier, value].flat());
  }

  /** Takes back a header that has been set. */
  removeHeader(name: string): this {
    if (name.toLowerCase() === 'content-type') this.type = undefined;
    this.headers?.delete(name.toLowerCase());
    return this;
  }

  /** Sets a cookie. By default it is for the whole site, hidden from scripts, and `SameSite=Lax`. */
  setCookie(name: string, value: string, options: CookieOptions = {}): this {
    return this.addHeader('Set-Cookie', formatCookie(name, value, options));
  }

  /** @internal Tells caches that the response depends on a header of the request. */
  vary(header: string): void {
    const earlier = this.headers?.get('vary')?.[1];
    if (earlier === undefined) (this.headers ??= new Map()).set('vary', ['Vary', header]);
    else if (!String(earlier).split(/, ?/).includes(header)) this.setHeader('Vary', `${String(earlier)}, ${header}`);
  }

  /** @internal Drops a response that will not be sent, but keeps what is about the visitor, such as cookies. */
  discardContent(): void {
    if (isStream(this.body)) this.body.destroy();
    this.body = this.type = undefined;

    for (const name of this.headers?.keys() ?? []) {
      if (/^(content-(?!security)|location$|etag$|last-modified$|cache-control$)/.test(name)) this.removeHeader(name);
    }
  }
}

export function isStream(value: unknown): value is Readable {
  return typeof (value as Partial<Readable> | null | undefined)?.pipe === 'function';
}

function checkedValue(name: string, value: unknown): string {
  const text = String(value);
  if (NOT_HEADER_TEXT.test(text)) throw invalidHeader(`The header ${name}`);
  return text;
}

function invalidHeader(subject: string): SangrealError {
  return new SangrealError('E_INVALID_HEADER', `${subject} has a character that no header may have.`, {
    hint: 'Encode text from users with encodeURIComponent.',
    fault: 'input',
  });
}
