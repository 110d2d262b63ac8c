import fs from 'node:fs';
import type { ServerResponse } from 'node:http';
import path from 'node:path';

/** Where the development server's own endpoints are, under the application's `contextPath`. */
export const OWN_PATH = '/__sangreal/';

// They are files, not inline text, so that they also work under a policy that allows only the site's own.
const TYPES = new Map([
  ['refresh.js', 'text/javascript; charset=utf-8'],
  ['error-page.css', 'text/css; charset=utf-8'],
]);

/** Sends one of the files in this package's `public/`, and returns whether there is one of that name. */
export function sendOwnFile(name: string, response: ServerResponse): boolean {
  const type = TYPES.get(name);
  if (!type) return false;

  response.writeHead(200, { 'Content-Type': type, 'Cache-Control': 'no-cache', 'X-Content-Type-Options': 'nosniff' });
  response.end(fs.readFileSync(path.resolve(__dirname, '../../public', name)));
  return true;
}
