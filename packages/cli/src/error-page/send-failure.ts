import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import { messageOf, SangrealError, type Config } from '@sangreal/core';
import type { CommandContext } from '../frame/command-context';
import type { BrowserRefresh } from '../reload/browser-refresh';
import { baseOf } from '../reload/development-beans';
import { errorPage } from './error-page';
import { placesOf } from './locate-error';

interface Surroundings {
  readonly context: Pick<CommandContext, 'root' | 'loader'>;
  /** That of the last application that started, if one did. */
  readonly config: Config | undefined;
  readonly browsers: BrowserRefresh;
}

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "default-src 'self'; frame-ancestors 'self'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

/** Answers a request while the application does not load. JSON has the shape of the application's own errors. */
export function sendFailure(
  error: unknown,
  request: IncomingMessage,
  response: ServerResponse,
  { context: { root, loader }, config, browsers }: Surroundings,
): void {
  const sources = [path.join(root, 'package.json'), ...loader.files];
  const send = (type: string, body: string): void =>
    void response.writeHead(500, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body);

  if (wantsJson(request)) {
    const code = error instanceof SangrealError ? error.code : 'E_BOOT_FAILED';
    const { file, line } = placesOf(error, sources)[0] ?? {};
    const errors = [{ field: null, code, message: messageOf(error), file, line }];
    return send('application/json', JSON.stringify({ errors }));
  }

  const base = baseOf(config);
  send('text/html', browsers.addScript(errorPage(error, { root, base, sources }), request, base));
}

function wantsJson({ url = '', headers: { accept = '', 'content-type': sent = '' } }: IncomingMessage): boolean {
  if (/^[^?]*\.json(\?|$)|[?&]format=json(&|$)/.test(url)) return true;
  return !accept.includes('text/html') && /[/+]json\b/.test(`${accept} ${sent}`);
}
