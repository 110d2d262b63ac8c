import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { OWN_PATH } from './own-files';

/** Tells open pages when they are out of date. `public/refresh.js` is the other end. */
export class BrowserRefresh {
  private readonly streams = new Set<ServerResponse>();
  private readonly versions = new WeakMap<IncomingMessage, string>();
  // It is random, so that a page also refreshes after a restart.
  private version = randomUUID();

  /** Notes which code answers a request, so that a page that a reload overtakes is refreshed as soon as it loads. */
  stamp(request: IncomingMessage): void {
    this.versions.set(request, this.version);
  }

  /** Adds the script to a page that a browser navigated to. Refreshing the answer to a POST would post it again. */
  readonly addScript = (page: string, request: IncomingMessage, base: string): string => {
    const { accept = '', 'sec-fetch-dest': destination = 'document', ...headers } = request.headers;
    const isAjax = destination !== 'document' || 'hx-request' in headers || 'x-requested-with' in headers;
    if (request.method !== 'GET' || isAjax || !accept.includes('text/html')) return page;

    const version = this.versions.get(request) ?? this.version;
    const script = `<script src="${base}${OWN_PATH}refresh.js" data-version="${version}" defer></script>`;
    const end = [...page.matchAll(/<\/body\s*>/gi)].at(-1)?.index ?? page.length;
    return page.slice(0, end) + script + page.slice(end);
  };

  subscribe(response: ServerResponse): void {
    response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' });
    response.write(`retry: 500\ndata: ${this.version}\n\n`);

    this.streams.add(response);
    response.once('close', () => this.streams.delete(response));
  }

  refresh(): void {
    this.version = randomUUID();
    for (const stream of this.streams) stream.write(`data: ${this.version}\n\n`);
  }

  /** Sends open pages to the server's new port. */
  moveTo(port: number): void {
    for (const stream of this.streams) stream.write(`event: move\ndata: ${port}\n\n`);
    this.close();
  }

  close(): void {
    for (const stream of this.streams) stream.end();
    this.streams.clear();
  }
}
