import { HttpError } from './http-error';
import type { HttpRequest } from './http-request';

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);

export function isSafeMethod(method: string): boolean {
  return SAFE_METHODS.has(method);
}

/** Refuses a write that a page of another origin made a browser send. */
export function refuseCrossSiteWrite(request: HttpRequest, trustedOrigins: ReadonlySet<string>): void {
  if (isCrossSiteWrite(request, trustedOrigins)) throw crossSiteError();
}

export function isCrossSiteWrite(request: HttpRequest, trustedOrigins: ReadonlySet<string>): boolean {
  return !isSafeMethod(request.method) && !isOwnRequest(request, trustedOrigins);
}

export function crossSiteError(): HttpError {
  return new HttpError(403, 'A page of another site may not send this request.', { code: 'E_CROSS_SITE_REQUEST' });
}

function isOwnRequest(request: HttpRequest, trustedOrigins: ReadonlySet<string>): boolean {
  const { origin, 'sec-fetch-site': site } = request.headers;
  if (origin !== undefined && trustedOrigins.has(origin)) return true;

  // "same-site" is refused too: a sibling subdomain may belong to somebody else.
  if (site !== undefined) return site === 'same-origin' || site === 'none';

  // Every browser sends one of the two with a write, so this client is no browser and has no visitor's cookies.
  if (origin === undefined) return true;
  return URL.canParse(origin) && new URL(origin).host === request.host?.toLowerCase();
}
