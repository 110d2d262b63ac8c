import { isIP } from 'node:net';
import os from 'node:os';
import type { Config } from '@sangreal/core';

/**
 * Whether a `Host` header names this server. Any web site can point a domain of its own at 127.0.0.1 and then read
 * the answers as its own (DNS rebinding), so only names that no stranger can register are taken on trust.
 */
export function isAllowedHost(header: string | undefined, listensOn: string, config: Config | undefined): boolean {
  // A browser always sends one.
  if (header === undefined) return true;

  const name = /^(?:\[([\da-f:.]+)\]|([\w.-]+?)\.?)(?::\d*)?$/.exec(header.toLowerCase())?.slice(1).join('');
  if (!name) return false;
  if (isIP(name) !== 0 || !name.includes('.') || /\.(localhost|test)$/.test(name)) return true;

  const urls = [config?.server.serverURL, ...(config?.http.trustedOrigins ?? [])];
  const configured = urls.flatMap((url) => (url && URL.canParse(url) ? new URL(url).hostname : []));
  return [listensOn, os.hostname(), `${os.hostname()}.local`, ...configured].some((own) => own.toLowerCase() === name);
}

export const UNKNOWN_HOST =
  'This development server shows source code, so it answers only to names that it knows. ' +
  'To use this one, add its origin to http.trustedOrigins in app/conf/Config.ts, or set server.serverURL.\n';
