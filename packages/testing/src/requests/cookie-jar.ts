import { unescape } from 'node:querystring';

interface Cookie {
  readonly name: string;
  readonly value: string;
  readonly path: string;
  readonly expires: number;
}

/** The cookies of one visitor of one site. */
export class CookieJar {
  private cookies: Cookie[] = [];

  /** Keeps or removes a cookie, as its `Set-Cookie` header asks. */
  store(header: string, requestPath: string): void {
    const [[name, value] = ['', ''], ...rest] = header.split(';').map(splitPair);
    const attributes = new Map(rest.map(([key, text]) => [key.toLowerCase(), text]));
    if (name === '') return;

    const asked = attributes.get('path');
    const path = asked?.startsWith('/') ? asked : requestPath.replace(/\/[^/]*$/, '') || '/';
    const maxAge = Number.parseInt(attributes.get('max-age') ?? '');
    const expires = Number.isNaN(maxAge) ? Date.parse(attributes.get('expires') ?? '') : Date.now() + maxAge * 1000;

    this.cookies = this.cookies.filter((cookie) => cookie.name !== name || cookie.path !== path);
    this.cookies.push({ name, value, path, expires: Number.isNaN(expires) ? Infinity : expires });
  }

  /** The `name=value` pairs to send with a request, the longest path first. */
  pairsFor(requestPath: string): string[] {
    return this.live
      .filter(({ path }) => requestPath === path || requestPath.startsWith(path.endsWith('/') ? path : `${path}/`))
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ name, value }) => `${name}=${value}`);
  }

  /** Every value, decoded, by name. */
  get values(): Record<string, string> {
    return Object.fromEntries(this.live.map(({ name, value }) => [name, unescape(value)]));
  }

  clear(): void {
    this.cookies = [];
  }

  private get live(): Cookie[] {
    return this.cookies.filter(({ expires }) => expires > Date.now());
  }
}

function splitPair(text: string): [string, string] {
  const [name = '', ...value] = text.split('=');
  return [name.trim(), value.join('=').trim()];
}
