import { randomBytes } from 'node:crypto';
import type { WebRequest } from '../dispatch/web-request';
import type { MaybePromise } from '../maybe-promise';
import type { Values } from '../params/parameter-tree';
import { restoreBean, stateOfBean } from './bean-state';
import type { PackedRecord } from './pack-model';
import type { SessionCodec } from './session-codec';
import { SessionRecord } from './session-record';

/** What lasts for one visitor. Augment this interface to give your own values their types. */
export interface Session {
  /** Moves the values to a new id, as a login must. */
  regenerate(): void;
  /** Ends the session, as a logout must. What is written afterwards starts a new one. */
  invalidate(): void;
  [name: string]: unknown;
}

/** What lasts for this request and the next. Augment this interface to give your own values their types. */
export interface Flash {
  /** What the next page tells the visitor. Scaffolded pages show it. */
  message?: unknown;
  [name: string]: unknown;
}

/** The part of a flash that the application sees, and the parts that the framework keeps there. */
interface FlashData {
  values?: Values;
  beans?: Values;
  chainModel?: PackedRecord;
}

type Changes = Record<string, string | null>;

// The prefixes of stored keys. They are part of the stored format.
const VALUE = 'value.';
const BEAN = 'bean.';
const FLASH = 'flash.';
const TOKEN = 'token.';

const MOST_TOKENS = 100;
const MOST_FLASHES = 20;

/** Everything that one request keeps in its session. Values are decoded on first use, and only changes are saved. */
export class RequestSession {
  readonly record: SessionRecord;
  /** The model that `chain` hands to the next request. */
  nextChainModel: PackedRecord | undefined;

  private session: Session | undefined;
  private flashValues: Flash | undefined;
  private incoming: FlashData | undefined;
  private readonly flashWrites = new Set<string>();
  private readonly beans = new Map<string, { bean: object; initial: string }>();
  private readonly flashBeans = new Map<string, object>();
  private newTokens: string[] = [];

  constructor(private readonly webRequest: WebRequest) {
    this.record = new SessionRecord(webRequest);

    const sendCookie = (): unknown => this.hasContent && this.record.sendCookieEarly();
    webRequest.response.beforeRawHeaders = sendCookie;
  }

  get values(): Session {
    if (this.session) return this.session;

    const entries = this.record.keys(VALUE).map((key) => [key.slice(VALUE.length), this.decode(key)]);
    return (this.session = Object.defineProperties(Object.fromEntries(entries) as Session, {
      regenerate: { value: () => this.record.retire(true) },
      invalidate: { value: () => this.invalidate() },
    }));
  }

  get flash(): Flash {
    // Writes are watched, because the same message twice in a row is still a new message.
    return (this.flashValues ??= new Proxy<Flash>(
      { ...this.incomingFlash.values },
      {
        set: (values, name, value) => {
          if (typeof name === 'string') this.flashWrites.add(name);
          return Reflect.set(values, name, value);
        },
      },
    ));
  }

  get chainModel(): PackedRecord | undefined {
    return this.incomingFlash.chainModel;
  }

  sessionBean(name: string, create: () => object): object {
    let entry = this.beans.get(name);
    if (!entry) {
      const bean = restoreBean(create(), this.decode(BEAN + name));
      this.beans.set(name, (entry = { bean, initial: this.encodeBean(name, bean) }));
    }
    return entry.bean;
  }

  flashBean(name: string, create: () => object): object {
    if (!this.flashBeans.has(name)) this.flashBeans.set(name, restoreBean(create(), this.incomingFlash.beans?.[name]));
    return this.flashBeans.get(name)!;
  }

  createFormToken(): string {
    const token = randomBytes(18).toString('base64url');
    this.newTokens.push(token);
    return token;
  }

  /** Whether a token was good. It is spent in the store at once, so of two submits together only one succeeds. */
  spendFormToken(token: string): MaybePromise<boolean> {
    if (!this.newTokens.includes(token)) return this.record.take(TOKEN + token);

    this.newTokens = this.newTokens.filter((other) => other !== token);
    return true;
  }

  takeValue(name: string): MaybePromise<boolean> {
    delete this.values[name];
    return this.record.take(VALUE + name);
  }

  /** @param agesFlash false for a request that shows no page, such as a browser's for a missing icon */
  save(agesFlash: boolean): MaybePromise<unknown> {
    const changes: Changes = {};

    if (this.session) this.addValueChanges(changes, this.session);
    for (const [name, { bean, initial }] of this.beans) {
      const text = this.encodeBean(name, bean);
      if (text !== initial) changes[BEAN + name] = text;
    }

    // A monitor that sends only HEAD requests may set one flash after another, and never be shown any.
    const flashes = this.record.keys(FLASH);
    for (const key of agesFlash ? flashes : flashes.slice(0, -MOST_FLASHES)) changes[key] = null;
    this.addNextFlash(changes);
    if (this.newTokens.length > 0) this.addTokens(changes);
    return this.record.save(changes);
  }

  private get hasContent(): boolean {
    const counts = [this.flashWrites.size, this.beans.size, this.flashBeans.size, this.newTokens.length];
    return Object.keys(this.session ?? {}).length > 0 || counts.some((count) => count > 0);
  }

  private invalidate(): void {
    this.record.retire(false);
    this.beans.clear();
    this.newTokens = [];
    for (const name of Object.keys(this.values)) delete this.values[name];
  }

  private get incomingFlash(): FlashData {
    return (this.incoming ??= this.record.keys(FLASH).reduce((all: FlashData, key) => {
      const one = this.decode(key) as FlashData;
      return { ...all, ...one, values: { ...all.values, ...one.values }, beans: { ...all.beans, ...one.beans } };
    }, {}));
  }

  private addValueChanges(changes: Changes, session: Session): void {
    for (const key of this.record.keys(VALUE)) if (session[key.slice(VALUE.length)] === undefined) changes[key] = null;

    for (const [name, value] of Object.entries(session)) {
      const text = value === undefined ? undefined : this.codec.encode(value, `session.${name}`);
      if (text !== undefined && text !== this.record.values[VALUE + name]) changes[VALUE + name] = text;
    }
  }

  private addNextFlash(changes: Changes): void {
    const values = [...this.flashWrites].filter((name) => this.flash[name] !== undefined);
    const beans = [...this.flashBeans].filter(([name]) => !this.incomingFlash.beans?.[name]);
    if (values.length === 0 && beans.length === 0 && !this.nextChainModel) return;

    const next: FlashData = {
      values: Object.fromEntries(values.map((name) => [name, this.flash[name]])),
      ...(beans.length > 0 && { beans: Object.fromEntries(beans.map(([name, bean]) => [name, this.stateOf(bean)])) }),
      ...(this.nextChainModel && { chainModel: this.nextChainModel }),
    };

    // Under a key of its own, it cannot be removed by a request that is clearing an earlier flash.
    changes[FLASH + randomBytes(6).toString('base64url')] = this.codec.encode(next, 'flash');
  }

  private addTokens(changes: Changes): void {
    const { values } = this.record;
    const newestFirst = this.record.keys(TOKEN).sort((a, b) => Number(values[b]) - Number(values[a]));

    for (const key of newestFirst.slice(MOST_TOKENS)) changes[key] = null;
    for (const token of this.newTokens) changes[TOKEN + token] = String(Date.now());
  }

  private decode(key: string): unknown {
    const text = this.record.values[key];
    return text === undefined ? undefined : this.codec.decode(text);
  }

  private encodeBean(name: string, bean: object): string {
    return this.codec.encode(this.stateOf(bean), `The bean "${name}"`);
  }

  private stateOf(bean: object): Values {
    return stateOfBean(bean, this.webRequest.runtime.knownBeans);
  }

  private get codec(): SessionCodec {
    return this.webRequest.runtime.sessionCodec;
  }
}
