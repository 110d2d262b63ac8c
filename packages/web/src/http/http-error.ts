import { STATUS_CODES } from 'node:http';
import { SangrealError } from '@sangreal/core';
import type { Limits } from '../settings';

export interface HttpErrorOptions {
  code?: `E_${string}`;
  /** Headers for the response, such as `Retry-After`. */
  headers?: Readonly<Record<string, string>>;
  cause?: unknown;
}

/** Ends a request with a status: `throw new HttpError(403, 'This album is private')`. The client sees the message. */
export class HttpError extends SangrealError {
  readonly headers: Readonly<Record<string, string>>;

  constructor(
    readonly status: number,
    message: string = statusText(status),
    options: HttpErrorOptions = {},
  ) {
    super(options.code ?? statusCode(status), message, { cause: options.cause });
    this.headers = options.headers ?? {};
  }
}

export function statusText(status: number): string {
  return STATUS_CODES[status] ?? 'Error';
}

/** 404 is `E_NOT_FOUND`. */
export function statusCode(status: number): `E_${string}` {
  return `E_${statusText(status).toUpperCase().replace(/\W+/g, '_')}`;
}

export function malformed(message: string): HttpError {
  return new HttpError(400, message, { code: 'E_MALFORMED_REQUEST' });
}

export function methodNotAllowed(allowed: Iterable<string>): HttpError {
  const methods = new Set(allowed);
  const allow = [...methods].flatMap((name) => (name === 'GET' && !methods.has('HEAD') ? [name, 'HEAD'] : name));
  return new HttpError(405, `Use ${[...methods].join(' or ')} here.`, { headers: { Allow: allow.join(', ') } });
}

const LIMITS = {
  bodySize: [413, 'The body has more than % bytes'],
  fileSize: [413, 'An upload has more than % bytes'],
  files: [413, 'The request has more than % files'],
  parameters: [400, 'The request has more than % parameters'],
  nesting: [400, 'A parameter is nested more than % levels deep'],
  listIndex: [400, 'A list index is above %'],
} as const;

export function limitExceeded(name: keyof typeof LIMITS, limits: Limits): HttpError {
  const [status, text] = LIMITS[name];
  const message = `${text.replace('%', String(limits[name]))} (limits.${name}).`;
  return new HttpError(status, message, { code: 'E_LIMIT_EXCEEDED' });
}
