import { createHash, randomBytes } from 'node:crypto';
import type { WebRequest } from '../dispatch/web-request';
import { andThen, type MaybePromise } from '../maybe-promise';
import { withChanges, type SessionChanges, type StoredSession } from './session-store';

const TOUCHED = 'touched';
const NOTHING: StoredSession = {};
const SECRET = /^[\w-]{43}$/;

/** One request's view of its stored session: the text that it loaded, and the cookie that names it. */
export class SessionRecord {
  values: StoredSession = NOTHING;
  private id: string | undefined;
  /** A session that this request has ended, and whether its values move to the next. */
  private retired: { readonly id: string; keepValues: boolean } | undefined;

  /** The cookie's value for a new session. */
  private secret: string | undefined;
  private secretIsSent = false;

  constructor(private readonly webRequest: WebRequest) {}

  /** An id that the store does not know is ignored, so nobody can plant one in a visitor's browser. */
  load(): MaybePromise<void> {
    const secret = this.webRequest.request.cookies[this.settings.cookie.name];
    if (secret === undefined || !SECRET.test(secret)) return;

    const id = hash(secret);
    return andThen(this.store.load(id), (values) => {
      if (values) [this.id, this.values] = [id, values];
    });
  }

  /** The stored keys that start with a prefix. */
  keys(prefix: string): string[] {
    return Object.keys(this.values).filter((key) => key.startsWith(prefix));
  }

  /** Ends the session when the request is saved. With `keepValues`, they move to one with a new id. */
  retire(keepValues: boolean): void {
    if (this.id !== undefined) this.retired = { id: this.id, keepValues };
    this.id = undefined;
    if (keepValues) return;

    this.values = NOTHING;
    if (this.retired) this.retired.keepValues = false;
  }

  take(key: string): MaybePromise<boolean> {
    const id = this.id ?? this.retired?.id;
    return id !== undefined && Object.hasOwn(this.values, key) && this.store.take(id, key);
  }

  /** The headers are leaving before the session is saved, so one that may yet start needs its cookie now. */
  sendCookieEarly(): void {
    if (this.id === undefined) this.sendSecret();
  }

  save(changes: SessionChanges): MaybePromise<unknown> {
    const { id, retired } = this;

    if (retired) {
      this.retired = undefined;
      return andThen(this.store.destroy(retired.id), (latest) => {
        // Another request has logged out meanwhile, and a new id must not undo that.
        if (retired.keepValues && !latest) return undefined;
        return this.start(withChanges(retired.keepValues ? latest! : NOTHING, changes), true);
      });
    }
    if (id === undefined) return this.start(withChanges(NOTHING, changes), false);

    // A request that only reads renews the timeout now and then, not every time.
    const isFresh = Date.now() - Number(this.values[TOUCHED]) < Math.min(60_000, this.timeout / 10);
    if (isFresh && Object.keys(changes).length === 0) return undefined;
    return this.store.update(id, { ...changes, [TOUCHED]: String(Date.now()) }, this.timeout);
  }

  private start(values: StoredSession, replacesCookie: boolean): MaybePromise<void> {
    if (Object.keys(values).every((key) => key === TOUCHED)) return replacesCookie ? this.sendCookie('', 0) : undefined;

    const secret = (this.secret ??= newSecret());
    const created = this.store.create(hash(secret), { ...values, [TOUCHED]: String(Date.now()) }, this.timeout);
    return andThen(created, () => this.sendSecret());
  }

  private sendSecret(): void {
    if (!this.secretIsSent) this.sendCookie((this.secret ??= newSecret()));
    this.secretIsSent = true;
  }

  private sendCookie(value: string, maxAge?: number): void {
    const { request, response, runtime, application } = this.webRequest;
    const { name, sameSite, secure, domain } = this.settings.cookie;
    const isHttps = request.secure || application.config.server.serverURL?.startsWith('https:') === true;

    const path = runtime.links.contextPath || '/';
    response.setCookie(name, value, { maxAge, path, domain, sameSite, secure: secure === 'auto' ? isHttps : secure });
  }

  private get store(): WebRequest['runtime']['sessionStore'] {
    return this.webRequest.runtime.sessionStore;
  }

  private get settings(): WebRequest['application']['config']['session'] {
    return this.webRequest.application.config.session;
  }

  private get timeout(): number {
    return this.settings.timeout * 1000;
  }
}

function newSecret(): string {
  return randomBytes(32).toString('base64url');
}

// Whoever reads the store still cannot make a cookie from it.
function hash(secret: string): string {
  return createHash('sha256').update(secret).digest('base64url');
}
