import { SangrealError, type Application } from '@sangreal/core';
import { readInput, WebRequest } from '@sangreal/web';
import { missingAwait } from '../lifecycle/awaited';
import { CookieJar } from './cookie-jar';
import { readAnswer, type Answer } from './test-response';
import { encodeRequest, TestRequest } from './test-request';

type Values = Record<string, unknown>;

/** The test's view of the session or the flash, which stay in the application's real store between requests. */
class Mirror {
  readonly values: Values = {};
  private shown: Values = {};

  /** Gives a request what the test has changed. It is defined and not assigned, or the flash would keep it for two. */
  lendTo(target: Values): void {
    for (const name of Object.keys(this.shown)) if (!(name in this.values)) delete target[name];

    for (const [name, value] of Object.entries(this.values)) {
      if (value === this.shown[name] && !(name in target)) continue;
      Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
    }
  }

  copyFrom(source: Values): void {
    this.shown = { ...source };
    replaceValues(this.values, source);
  }

  clear(): void {
    replaceValues(this.values, {});
  }
}

/** The outcome of a request that was made for its response. */
export interface Exchange extends Answer {
  readonly webRequest: WebRequest;
}

/** Makes requests without a socket, and keeps between them what a browser would. */
export class Visitor {
  // These stay the same objects from test to test, so that a describe block can take them apart.
  readonly params: Values = {};
  readonly request = new TestRequest();
  readonly session = new Mirror();
  readonly flash = new Mirror();

  private readonly jar = new CookieJar();
  private last: Exchange | undefined;
  private running: string | undefined;

  constructor(private readonly application: () => Application) {}

  get exchange(): Exchange {
    if (this.last) return this.last;
    if (this.running) throw missingAwait(this.running);
    throw new SangrealError('E_NO_RESPONSE', 'There is no response yet.', { hint: 'Call an action first.' });
  }

  setParams(values: Values): void {
    replaceValues(this.params, { ...values });
  }

  reset(): void {
    this.setParams({});
    Object.assign(this.request, new TestRequest());
    this.flash.clear();
    this.last = undefined;
  }

  /** Becomes a new visitor. */
  forget(): void {
    this.reset();
    this.running = undefined;
    this.jar.clear();
    this.session.copyFrom({});
    this.flash.copyFrom({});
  }

  /** Runs work inside a request whose response is of no interest. */
  within<T>(work: (webRequest: WebRequest) => T, params: object = {}): Promise<Awaited<T>> {
    return this.run('/', { ...this.params, ...params }, async (webRequest, read) => {
      await read();
      return work(webRequest);
    }) as Promise<Awaited<T>>;
  }

  /** Changes the session in a request of its own, which leaves the flash for the request that follows. */
  async prepare<T>(work: (webRequest: WebRequest) => T): Promise<T> {
    const webRequest = this.createRequest('/', {}, new TestRequest());

    return webRequest.run(async () => {
      await readInput(webRequest);
      const result = work(webRequest);
      await this.save(webRequest, false);
      return result;
    });
  }

  /** Makes a request, and keeps its response. `answer` must first call `read`, which may refuse the body. */
  async send(
    name: string,
    path: string,
    params: object,
    answer: (webRequest: WebRequest, read: () => Promise<void>) => Promise<void>,
  ): Promise<void> {
    if (this.running) throw missingAwait(this.running);

    this.last = undefined;
    this.running = name;
    try {
      this.last = await this.run(path, { ...this.params, ...params }, async (webRequest, read) => {
        await answer(webRequest, read);
        return { webRequest, ...(await readAnswer(webRequest.response)) };
      });
    } finally {
      this.running = undefined;
    }
  }

  private async run<T>(
    path: string,
    params: object,
    work: (webRequest: WebRequest, read: () => Promise<void>) => Promise<T>,
  ): Promise<T> {
    const webRequest = this.createRequest(path, params);

    const read = async (): Promise<void> => {
      try {
        await readInput(webRequest);
      } finally {
        this.session.lendTo(webRequest.session);
        this.flash.lendTo(webRequest.flash);
      }
    };

    try {
      return await webRequest.run(async () => {
        const result = await work(webRequest, read);
        await this.remember(webRequest);
        return result;
      });
    } finally {
      await webRequest.context.end();
    }
  }

  private createRequest(path: string, params: object, request = this.request): WebRequest {
    const application = this.application();
    const source = encodeRequest(request, path, params, application.config);

    const given = Object.entries(request.cookies).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
    const root = `${application.config.server.contextPath}/`.replace(/\/+$/, '/');
    const cookies = [...given, ...this.jar.pairsFor(path === '/' ? root : path), source.headers.cookie].filter(Boolean);
    if (cookies.length > 0) source.headers.cookie = cookies.join('; ');

    const webRequest = WebRequest.detached(application, source);
    if (request.locale !== undefined) webRequest.locale = request.locale;
    Object.assign(webRequest.request.attributes, request.attributes);
    return webRequest;
  }

  private async remember(webRequest: WebRequest): Promise<void> {
    await this.save(webRequest, true);
    this.session.copyFrom(webRequest.session);
    this.flash.copyFrom(webRequest.flash);
    this.request.attributes = webRequest.request.attributes;
  }

  private async save({ request, response, sessionState }: WebRequest, agesFlash: boolean): Promise<void> {
    await sessionState.save(agesFlash);
    for (const header of [response.getHeader('Set-Cookie') ?? []].flat()) this.jar.store(header, request.path);
  }
}

function replaceValues(target: Values, source: Values): void {
  for (const name of Object.keys(target)) delete target[name];
  Object.assign(target, source);
}
