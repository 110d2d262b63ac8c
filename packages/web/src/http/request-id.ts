import { randomUUID } from 'node:crypto';
import type { HttpRequest } from './http-request';

export const REQUEST_ID_HEADER = 'X-Request-Id';

/** The id that a trusted proxy gave the request, else a new one. */
export function requestIdFor(request: HttpRequest): string {
  const given = request.getHeader(REQUEST_ID_HEADER);
  if (given === undefined || !/^[\w.:=+/-]{1,128}$/.test(given)) return randomUUID();

  const { raw } = request;
  const trusts = raw?.app.get('trust proxy fn') as ((address: unknown, hop: number) => boolean) | undefined;
  return trusts?.(raw?.socket.remoteAddress, 0) ? given : randomUUID();
}
